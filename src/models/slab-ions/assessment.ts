import { bjerrumLength, debyeLength } from "../../physics/electrolyte.js";
import type { Assessment } from "../../simulation/model.js";
import { chargeOf, ionStability } from "../../simulation/particles/ions.js";
import type { SlabIonModel } from "./model.js";
import { wallsOf, type Scenario } from "./schema.js";

/** A longer move passes through an ion, or without a core through a good part of the box. */
export function leapOf({ steric, species, box }: Scenario): number {
  return steric ? Math.max(...species.map(({ diameter }) => diameter)) : Math.min(...box.size) / 2;
}

function warningsOf({ scenario, domain, tallies, coulomb }: SlabIonModel, brownianStep: number): string[] {
  const { scheme, steric, species, fluid } = scenario;
  const { net, gross } = chargeOf(domain.layout);
  const walls = wallsOf(scenario);
  const bare = species.filter(({ diameter }) => !steric || diameter === 0).map(({ charge }) => charge);
  const points = coulomb && scheme.chargeWidth === 0 ? bare.filter((charge) => charge !== 0) : [];
  const attracts = walls.some(
    (wall) => wall.potential.value !== undefined || (wall.permittivity.value ?? 0) > fluid.permittivity,
  );
  return [
    tallies[2] > 0 &&
      `${tallies[2]} of the ions' moves ${tallies[2] > 1 ? "were" : "was"} longer than ${leapOf(scenario).toPrecision(3)}. Shorten time.step, or set scheme.displacementCap.`,
    (scheme.displacementCap ?? Infinity) < 3 * brownianStep &&
      `scheme.displacementCap is under three Brownian steps of ${brownianStep.toPrecision(3)}, so it slows diffusion; raise it, or shorten time.step.`,
    coulomb !== undefined &&
      walls.length === 0 &&
      Math.abs(net) > 1e-9 * gross &&
      `The ions have a net charge of ${net.toPrecision(3)}, which a uniform background cancels.`,
    points.length > 0 &&
      (attracts || (Math.min(...points) < 0 && Math.max(...points) > 0)) &&
      "Point charges fall into opposite charges or images; add [steric] and give the species diameters.",
  ].filter((warning) => warning !== false);
}

export function assess(model: SlabIonModel): Assessment {
  const { scenario, electrolyte, coulomb, tallies } = model;
  const { step } = scenario.time;
  const { relaxationTime, largestStableStep, instability } = ionStability(electrolyte, coulomb !== undefined, step);
  const brownianStep = Math.sqrt(2 * step * Math.max(...electrolyte.species.map(({ diffusivity }) => diffusivity)));
  return {
    diagnostics: {
      debyeLength: debyeLength(electrolyte),
      bjerrumLength: bjerrumLength(electrolyte),
      chargeRelaxationTime: relaxationTime,
      brownianStep,
      largestStableStep,
      coulombCutoff: coulomb?.parameters.cutoff ?? NaN,
      redrawnMoves: tallies[0],
      cappedMoves: tallies[1],
    },
    instability,
    warnings: warningsOf(model, brownianStep),
  };
}
