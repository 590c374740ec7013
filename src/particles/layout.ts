// What particles a system has and where they live, and the arrays that hold a few numbers for each.
import { lastFastestStride } from "../io/array.js";
import { product, triple, type Triple } from "../numerics/block.js";
import type { Workspace } from "../runtime/workspace.js";
import { framedBox, type FramedBox } from "./box.js";

export interface Species {
  name: string;
  count: number;
  charge?: number;
  /** For pictures, trajectories and random placement. A state array `radii` takes its place in the first two. */
  radius?: number;
}

export interface ParticleSpec {
  /** Two or three sides, from the origin. */
  size: readonly number[];
  /** An axis that is not periodic ends in walls, unless it is `open`. */
  periodic: readonly boolean[];
  /** Axes that particles may leave, whose size only frames pictures and profiles. */
  open?: readonly boolean[];
  species: readonly Species[];
}

/** Particles are numbered species by species. Positions always have three coordinates, with z = 0 in 2D. */
export class ParticleLayout {
  readonly dimension: number;
  readonly axes: readonly number[];
  /** 1 beyond the dimension. */
  readonly size: Triple;
  readonly periodic: Triple<boolean>;
  readonly periodicAxes: readonly number[];
  readonly walledAxes: readonly number[];
  readonly volume: number;
  readonly species: readonly Species[];
  /** The first particle of each species, and then the count. */
  readonly starts: readonly number[];
  readonly count: number;

  constructor({ size, periodic, open = [], species }: ParticleSpec) {
    this.dimension = size.length;
    this.axes = size.map((_, axis) => axis);
    this.size = triple((axis) => size[axis] ?? 1);
    this.periodic = triple((axis) => axis < size.length && periodic[axis]);
    this.periodicAxes = this.axes.filter((axis) => periodic[axis]);
    this.walledAxes = this.axes.filter((axis) => !periodic[axis] && !open[axis]);
    this.volume = product(size);
    this.species = species;
    this.starts = species.reduce((starts, { count }, index) => [...starts, starts[index] + count], [0]);
    this.count = this.starts[species.length];
  }

  get isCharged(): boolean {
    return this.species.some(({ charge, count }) => charge && count > 0);
  }

  /** A property of the species, for each particle. */
  perParticle(property: (species: Species, index: number) => number): Float64Array {
    const values = new Float64Array(this.count);
    const { starts } = this;
    this.species.forEach((species, index) => values.fill(property(species, index), starts[index], starts[index + 1]));
    return values;
  }

  /** For a cell list. Along an axis that is not periodic, a gap keeps the images beyond the cutoff. */
  searchBox(cutoff: number): FramedBox {
    const side = (axis: number): number =>
      (axis < this.dimension ? this.size[axis] : 0) + (this.periodic[axis] ? 0 : 1.01 * cutoff);
    return framedBox(triple((index) => triple((axis) => (axis === index ? side(axis) : 0))));
  }
}

/** `width` numbers for each particle, one particle after another, in the shared memory. */
export class ParticleArray {
  readonly data: Float64Array;
  /** [count, width], or [count] for a width of 1. */
  readonly shape: number[];

  constructor(
    workspace: Workspace,
    count: number,
    readonly width: number,
  ) {
    this.data = workspace.float64(count * width);
    this.shape = width > 1 ? [count, width] : [count];
  }

  get length(): number {
    return this.data.length;
  }

  get stride(): number[] {
    return lastFastestStride(this.shape);
  }

  read(): Float64Array {
    return new Float64Array(this.data);
  }

  write(values: Float64Array): void {
    this.data.set(values);
  }
}
