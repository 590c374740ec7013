// Between an amount per volume and the same per mass: momentum and velocity, or partial density and mass fraction.
// On a face the density is the mean of the two cells, or that of the one cell at a boundary.
import { copyIntoGhosts } from "./boundary.js";
import type { Field } from "./field.js";

function convert(kernel: "divideByMean" | "multiplyByMean", result: Field, values: Field, density: Field): void {
  const { grid, kernels } = result.domain;
  const axis = result.staggering.indexOf(true);
  if (axis >= 0) copyIntoGhosts(density);
  const addresses = { result: result.start, values: values.start, density: density.start };
  kernels.grid[kernel](grid.pairs(2), { ...addresses, stride: axis < 0 ? 0 : 8 * grid.strides[axis] });
}

/** The ghosts of the density and of the result are overwritten. */
export function perMass(result: Field, perVolume: Field, density: Field): void {
  convert("divideByMean", result, perVolume, density);
}

/** Likewise. */
export function perVolume(result: Field, perMass: Field, density: Field): void {
  convert("multiplyByMean", result, perMass, density);
}
