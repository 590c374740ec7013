import { velocityNames } from "../../analysis/wavevectors.js";
import { thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { prescribe } from "../../simulation/input-files.js";
import { initialiseMassFraction } from "../../simulation/schema/solute.js";
import type { IncompressibleModel } from "./model.js";
import { fluidParameters, STREAMS } from "./parameters.js";
import type { Solute } from "./solute.js";

type Label = Omit<NoiseLabel, "stream">;

/** A projection that changes the velocity by more than this share of its largest value is worth a warning. */
const NOTABLE_CHANGE = 0.02;

export function initialiseVelocity(
  { domain, scenario, files, momentum, inspector }: IncompressibleModel,
  label: Label,
): string[] {
  const { velocity, next: given, solver } = momentum;
  const largest = (): number => Math.max(...given.map((component) => inspector.largestMagnitude(component)));
  velocityNames(domain.grid).forEach((name, axis) => {
    const value = scenario.initial.velocity?.[axis] ?? 0;
    Prescribed.onField(given[axis], prescribe(`initial.velocity[${axis}]`, value, files, name)).setTime(0);
    velocity[axis].data.set(given[axis].data);
  });
  const speed = largest();
  solver.solve(velocity, 0, given);
  given.forEach((component, axis) => component.combine(1, component, -1, velocity[axis]));
  const change = largest() / speed;

  const variance = (scenario.noise.initial * fluidParameters(scenario).equipartition) / domain.grid.cellVolume;
  if (variance > 0) {
    velocity.forEach((component, axis) =>
      thermalise(component, { ...label, stream: STREAMS.initialVelocity + axis }, () => variance),
    );
    solver.solve(velocity, 0, given);
  }
  return change > NOTABLE_CHANGE
    ? [
        `initial.velocity has a divergence or crosses a wall; projecting it changed it by up to ${Math.round(100 * change)}%.`,
      ]
    : [];
}

export function initialiseSolute({ domain, scenario, files }: IncompressibleModel, solute: Solute, label: Label): void {
  const { massFraction, parameters } = solute;
  const { noise } = scenario;
  initialiseMassFraction(scenario, files, massFraction, solute.boundary);
  const variance = (noise.initial * parameters.molecularVolume) / domain.grid.cellVolume;
  if (variance > 0)
    thermalise(massFraction, { ...label, stream: STREAMS.initialSolute }, (c) => variance * Math.max(0, c * (1 - c)));
}
