// What has no limit as the step shrinks, and so cannot be judged against a shorter step.
import type { BaseScenario } from "../schema/tables.js";

/** The step of a lattice sets its speed of sound, so a shorter one is another fluid. */
export const stepSetsFluid = ({ model }: BaseScenario): boolean => model === "lattice-boltzmann";

/** Mass noise gives a low Mach velocity a part along k whose variance goes as 1/Δt. Only the implicit step keeps it. */
export function mayBeWhite(scenario: BaseScenario, quantity: string): boolean {
  const { model, noise, scheme } = scenario as BaseScenario & {
    noise?: { mass?: number };
    scheme?: { integrator: string };
  };
  if (model !== "low-mach" || !noise?.mass || !scheme?.integrator.startsWith("implicit")) return false;
  return /^(velocity_|momentum_|longitudinal)/.test(quantity);
}
