import { AXIS_NAMES, type Grid } from "../grid/grid.js";
import { xFastestStride, type NdArray } from "../io/array.js";
import { triple } from "../numerics/block.js";
import { BatchMeans, type Estimate } from "./batch-means.js";
import type { Measurement, Subject, Theory } from "./measurement.js";
import { pairName, type Amplitudes, type Pair } from "./quantities.js";
import { ModeSet, wavevector } from "./wavevectors.js";

/** Each batch is as large as a spectrum, so large grids keep few, and their error bars are rougher. */
export function batchesForModes(modes: number): number {
  return modes > 40_000 ? 8 : 32;
}

/** The wavenumbers of the stored modes, axis by axis. */
export function* wavenumberArrays(grid: Grid): Iterable<[string, NdArray]> {
  const modes = new ModeSet(grid.cells);
  for (const axis of grid.axes) {
    const data = Float64Array.from({ length: modes.counts[axis] }, (_, position) => {
      const { index } = modes.locate(triple((other) => (other === axis ? position : 0)));
      return wavevector(grid, modes.modeAt(index))[axis];
    });
    yield [`wavenumber_${AXIS_NAMES[axis]}`, { data, shape: [data.length], stride: [1] }];
  }
}

/** A static structure factor at every stored mode. */
export class ModeSpectrum implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly averages: BatchMeans;
  private readonly cross: boolean;

  constructor(
    private readonly subject: Subject,
    private readonly amplitudes: Amplitudes,
    private readonly pair: Pair,
  ) {
    const { workspace, kernels } = subject.domain;
    const { length } = amplitudes.modes;
    this.cross = pair[0] !== pair[1];
    this.averages = new BatchMeans(workspace, kernels.algebra, (this.cross ? 2 : 1) * length, batchesForModes(length));
    this.state = { [`modes_${pairName(pair)}`]: this.averages.sums };
  }

  sample(sample: number): void {
    const { length } = this.amplitudes.modes;
    const [a, b] = this.pair.map((quantity) => this.amplitudes.of[quantity]);
    const real = this.averages.open(sample);
    const imaginary = this.cross ? real.byteOffset + 8 * length : 0;
    this.subject.kernels.accumulateProducts({ count: length, cost: 3 }, { real, imaginary, a, b });
  }

  /** The arrays are too large for a summary; see `arrays`. */
  report(): void {}

  /** Error bars are left out until there are enough samples, and theory unless it is known at every mode but k = 0. */
  *arrays(samples: number, theory: Theory): Iterable<[string, NdArray]> {
    const { modes } = this.amplitudes;
    const shape = modes.counts.slice(0, this.subject.domain.grid.dimension);
    function* tabulate(name: string, value: (index: number) => number | null | undefined): Iterable<[string, NdArray]> {
      const data = new Float64Array(modes.length);
      for (let index = 0; index < modes.length; index++) {
        const entry = value(index);
        if (typeof entry !== "number") return;
        data[index] = entry;
      }
      yield [name, { data, shape, stride: xFastestStride(shape) }];
    }
    const name = pairName(this.pair);
    for (const [part, suffix] of (this.cross ? ["", "_imaginary"] : [""]).entries()) {
      const estimate = (index: number): Estimate =>
        this.averages.estimate(samples, (sums) => sums[part * modes.length + index]);
      yield* tabulate(name + suffix, (index) => estimate(index).value);
      yield* tabulate(`${name}${suffix}_error`, (index) => estimate(index).error);
    }
    if (modes.length === 1) return;
    yield* tabulate(`${name}_theory`, (index) =>
      index === 0 ? 0 : theory.structureFactor?.(...this.pair, modes.modeAt(index)),
    );
  }
}
