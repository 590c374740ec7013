import { bjerrumLength, debyeLength, idealConductivity } from "../../physics/electrolyte.js";
import type { Assessment } from "../../simulation/model.js";
import { chargeOf, ionStability } from "../../simulation/particles/ions.js";
import type { IonModel } from "./model.js";
import { leapOf, mobilitiesOf } from "./parameters.js";
import { movingElectrolyte } from "./theory.js";

/** The distance to the nearest ion, over the mean spacing (equation 75). */
const NEAREST = 0.55;

/**
 * How much faster two opposite charges at a distance close in than if all diffusion were wet (equations 72 to 74). Their
 * coupling is Rotne, Prager and Yamakawa's, for spheres of the wet radius.
 */
function approachError(radius: number, wetRadius: number, r: number): number {
  const coupling = (a: number): number => (r > 2 * a ? 1.5 / r - (a * a) / r ** 3 : (1 - (3 * r) / (16 * a)) / a);
  return (1 / radius - coupling(wetRadius)) / (1 / radius - coupling(radius)) - 1;
}

function warningsOf({ scenario, domain, tallies }: IonModel): string[] {
  const { scheme, steric, species } = scenario;
  const { layout, grid } = domain;
  const [{ net, gross }, walled] = [chargeOf(layout), grid.walledAxes.length > 0];
  const points = species.filter(({ diameter }) => !steric || diameter === 0).map(({ charge }) => charge);
  const corrects = scheme.electrostatics === "p3m" || scheme.electrostatics === "gaussian";
  const leap = `${leapOf(scenario, grid).toPrecision(3)}, ${steric ? "the largest diameter" : "a cell"}`;
  return [
    tallies[0] > 0 &&
      `${tallies[0]} of the ions' moves ${tallies[0] > 1 ? "were" : "was"} longer than ${leap}. Such leaps inflate displacements; shorten time.step${steric ? " or raise steric.innerCutoff" : ""}.`,
    !walled &&
      scheme.electrostatics !== "off" &&
      Math.abs(net) > 1e-9 * gross &&
      `The ions have a net charge of ${net.toPrecision(3)}, which a uniform background cancels.`,
    corrects &&
      Math.min(...points) < 0 &&
      Math.max(...points) > 0 &&
      "Opposite point charges fall into each other; add [steric] and give the species diameters.",
    walled &&
      scheme.integrator !== "fixman" &&
      (!scheme.thermalDrift || (scheme.hydrodynamics && scheme.integrator === "euler")) &&
      "Without the whole thermal drift, ions gather at the walls more than they should.",
  ].filter((warning) => warning !== false);
}

export function assess(model: IonModel, time: number): Assessment {
  const { scenario, domain } = model;
  const { scheme, fluid } = scenario;
  const { layout, grid } = domain;
  const { step } = scenario.time;
  const electrolyte = movingElectrolyte(scenario, domain);
  const { thermalEnergy } = electrolyte;
  const species = electrolyte.species.filter(({ numberDensity }) => numberDensity > 0);
  const { totals, wet } = mobilitiesOf(scenario, grid);
  const { relaxationTime, largestStableStep, instability } = ionStability(
    electrolyte,
    scheme.electrostatics !== "off",
    step,
  );
  const field = Math.hypot(...model.forces.appliedField(time));
  const nearest = NEAREST * Math.cbrt(layout.volume / layout.count);
  const radiusOf = (mobility: number): number => 1 / (6 * Math.PI * fluid.viscosity * mobility);
  return {
    diagnostics: {
      ...Object.fromEntries(totals.map((total, index) => [`wetFraction_${index}`, Math.min(1, wet / total)])),
      wetRadius: radiusOf(wet),
      nearestIonDistance: nearest,
      approachSpeedError: approachError(
        totals.reduce((sum, total) => sum + radiusOf(total), 0) / totals.length,
        radiusOf(wet),
        nearest,
      ),
      debyeLength: debyeLength(electrolyte),
      bjerrumLength: bjerrumLength(electrolyte),
      idealConductivity: idealConductivity(electrolyte),
      chargeRelaxationTime: relaxationTime,
      brownianStep: Math.sqrt(2 * step * Math.max(...species.map(({ diffusivity }) => diffusivity))),
      driftStep:
        (step * field * Math.max(...species.map((ion) => Math.abs(ion.charge) * ion.diffusivity))) / thermalEnergy,
      largestStableStep,
    },
    instability,
    warnings: warningsOf(model),
  };
}
