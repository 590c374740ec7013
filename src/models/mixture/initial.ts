import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { thermaliseComposition } from "../../physics/mixture/thermalise.js";
import { initialiseComposition } from "../../simulation/schema/liquid.js";
import type { MixtureModel } from "./model.js";
import { STREAMS } from "./streams.js";

export function initialise(model: MixtureModel, label: Omit<NoiseLabel, "stream">): string[] {
  const { scenario, liquid, files, massFractions, flow, fluxes } = model;
  initialiseComposition(scenario, liquid, files, massFractions);
  // A liquid without ions somewhere is refused here, not at the first step.
  if (fluxes.electric) fluxes.findPotential(massFractions, 0);
  const factor = scenario.noise.initialMass ?? scenario.noise.initial;
  if (factor > 0)
    thermaliseComposition(
      massFractions,
      (w) => model.pointAt(w),
      { ...label, stream: STREAMS.initialComposition },
      factor,
    );
  return flow?.initialise(model, { ...label, stream: STREAMS.initialVelocity }) ?? [];
}
