// A mode is three whole numbers m, with k = 2π m/L. A stored spectrum holds 0 ≤ mx ≤ nx/2, x fastest; the other modes
// are complex conjugates.
import { AXIS_NAMES, type Grid } from "../grid/grid.js";
import { positionOf, product, triple, type Triple } from "../numerics/block.js";
import { halved } from "../numerics/fft/plans.js";

/** The modes of a real box of entries. */
export class ModeSet {
  readonly counts: Triple;
  readonly length: number;

  constructor(private readonly entries: Triple) {
    this.counts = halved(entries);
    this.length = product(this.counts);
  }

  /** With −n/2 < m ≤ n/2. */
  modeAt(index: number): Triple {
    const position = positionOf(index, this.counts);
    return triple((axis) => position[axis] - (2 * position[axis] > this.entries[axis] ? this.entries[axis] : 0));
  }

  /** Where a mode, or else its conjugate, is stored. */
  locate(mode: Triple): { index: number; conjugate: boolean } {
    const { entries, counts } = this;
    const wrapped = (sign: number): Triple =>
      triple((axis) => (((sign * mode[axis]) % entries[axis]) + entries[axis]) % entries[axis]);
    const conjugate = wrapped(1)[0] >= counts[0];
    const [i, j, k] = wrapped(conjugate ? -1 : 1);
    return { index: i + counts[0] * (j + counts[1] * k), conjugate };
  }

  /** How many modes of the full spectrum a stored one stands for. */
  multiplicity([mx]: Triple): number {
    return mx === 0 || 2 * mx === this.entries[0] ? 1 : 2;
  }
}

/** k Δ/2 on each axis. */
export function halfPhases({ cells }: Grid, mode: Triple): Triple {
  return triple((axis) => (Math.PI * mode[axis]) / cells[axis]);
}

export function wavevector({ size }: Grid, mode: Triple): Triple {
  return triple((axis) => (2 * Math.PI * mode[axis]) / size[axis]);
}

/** k̃ = (2/Δ) sin(k Δ/2), which the staggered differences see in place of k. */
export function effectiveWavevector(grid: Grid, mode: Triple): Triple {
  const phases = halfPhases(grid, mode);
  return triple((axis) => (2 / grid.spacing[axis]) * Math.sin(phases[axis]));
}

export function velocityNames({ axes }: Grid): string[] {
  return axes.map((axis) => `velocity_${AXIS_NAMES[axis]}`);
}

export function momentumNames({ axes }: Grid): string[] {
  return axes.map((axis) => `momentum_${AXIS_NAMES[axis]}`);
}

/** The velocity's parts along and across k̃. */
export function polarisedNames({ dimension }: Grid): string[] {
  return ["longitudinal", "vortical_0", "vortical_1"].slice(0, dimension);
}

/** The unit vector along which a quantity takes the velocity, or undefined if it is no part of the velocity. */
export function polarisation(name: string, [kx, ky, kz]: Triple): Triple | undefined {
  const unit = (vector: Triple, otherwise: Triple): Triple => {
    const length = Math.hypot(...vector);
    return length === 0 ? otherwise : triple((axis) => vector[axis] / length);
  };
  if (name === "longitudinal") return unit([kx, ky, kz], [0, 0, 0]);
  if (name === "vortical_0") return unit([-ky, kx, 0], [0, 1, 0]);
  if (name === "vortical_1") return unit([kx * kz, ky * kz, -kx * kx - ky * ky], [1, 0, 0]);
  return /^velocity_[xyz]$/.test(name) ? triple((axis) => Number(name.endsWith(AXIS_NAMES[axis]))) : undefined;
}
