import { velocityNames } from "../../analysis/wavevectors.js";
import { thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { thermaliseComposition } from "../../physics/mixture/thermalise.js";
import { prescribe } from "../../simulation/input-files.js";
import { initialiseComposition } from "../../simulation/schema/liquid.js";
import { setPartialDensities } from "./fields.js";
import type { LowMachModel } from "./model.js";
import { STREAMS } from "./scheme.js";

/** A mixture that is not uniform starts to flow at once, since diffusion makes it swell or shrink. */
export function initialise(model: LowMachModel, label: Omit<NoiseLabel, "stream">): void {
  const { medium, scheme, files } = model;
  const { problem, liquid, massFractions, density, domain } = medium;
  const { initial, initialMass = initial } = problem.noise;
  initialiseComposition(problem, liquid, files, massFractions);
  if (initialMass > 0)
    thermaliseComposition(
      massFractions,
      (w) => model.pointAt(w),
      { ...label, stream: STREAMS.initialComposition },
      initialMass,
    );
  setPartialDensities(model);
  medium.compose(scheme.partialDensities, 0);

  velocityNames(domain.grid).forEach((name, axis) => {
    const given = prescribe(`initial.velocity[${axis}]`, problem.initial.velocity?.[axis] ?? 0, files, name);
    Prescribed.onField(scheme.velocity[axis], given).setTime(0);
  });
  medium.momentumOf(scheme.momentum, scheme.velocity);
  const equipartition = (initial * liquid.thermalEnergy) / domain.grid.cellVolume;
  for (const [axis, component] of equipartition > 0 ? scheme.momentum.entries() : []) {
    const variance = (_: number, at: number): number =>
      equipartition * (typeof density === "number" ? density : density[axis].data[at]);
    thermalise(component, { ...label, stream: STREAMS.initialVelocity + axis }, variance);
  }
  scheme.project(0);
}
