// Static structure factors averaged over shells of |k|.
import { AXIS_NAMES, type Grid } from "../grid/grid.js";
import type { Triple } from "../numerics/block.js";
import { BatchMeans } from "./batch-means.js";
import type { Findings, Measurement, Subject, Theory } from "./measurement.js";
import { pairName, pairTitle, type Amplitudes, type Pair } from "./quantities.js";
import { ModeSet, wavevector } from "./wavevectors.js";

/** Whether a mode varies along a periodic axis. Those that do not carry the mean profile between the walls. */
export function isFluctuation(grid: Grid, mode: Triple): boolean {
  const closed = grid.axes.every((axis) => !grid.periodic[axis] || grid.cells[axis] === 1);
  return grid.axes.some((axis) => mode[axis] !== 0 && (closed || grid.periodic[axis]));
}

/**
 * Modes grouped by |k|, in steps of the lowest wavenumber. With `heightAxis`, only those that do not vary along it:
 * they make the spectrum of the field averaged over that axis.
 */
export class Shells {
  readonly starts: Int32Array;
  readonly members: Int32Array;
  /** They sum to 1 over each shell. */
  readonly weights: Float64Array;
  private readonly modes: ModeSet;

  constructor(
    { domain: { grid, workspace } }: Subject,
    readonly heightAxis?: number,
  ) {
    const modes = (this.modes = new ModeSet(grid.cells));
    const varying = grid.axes.filter((axis) => axis !== heightAxis && grid.cells[axis] > 1);
    const width = (2 * Math.PI) / Math.max(...varying.map((axis) => grid.size[axis]));
    const byShell = new Map<number, number[]>();
    for (let index = 0; index < modes.length; index++) {
      const mode = modes.modeAt(index);
      if (!isFluctuation(grid, mode) || (heightAxis !== undefined && mode[heightAxis] !== 0)) continue;
      // The small shift keeps a mode that lies on a shell's edge from depending on rounding.
      const shell = Math.round(Math.hypot(...wavevector(grid, mode)) / width + 1e-9);
      if (!byShell.get(shell)?.push(index)) byShell.set(shell, [index]);
    }
    const shells = [...byShell].sort(([a], [b]) => a - b).map(([, members]) => members);
    this.members = workspace.int32(shells.flat());
    this.starts = workspace.int32(shells.length + 1);
    this.weights = workspace.float64(this.members.length);
    for (const [shell, members] of shells.entries()) {
      const counts = members.map((index) => modes.multiplicity(modes.modeAt(index)));
      const total = counts.reduce((sum, count) => sum + count, 0);
      counts.forEach((count, member) => (this.weights[this.starts[shell] + member] = count / total));
      this.starts[shell + 1] = this.starts[shell] + members.length;
    }
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** The mean of a function over each shell; undefined if it is so at any mode. */
  average(value: (mode: Triple) => number | undefined): number[] | undefined {
    const means = new Array<number>(this.count).fill(0);
    for (let shell = 0; shell < this.count; shell++) {
      for (let member = this.starts[shell]; member < this.starts[shell + 1]; member++) {
        const term = value(this.modes.modeAt(this.members[member]));
        if (term === undefined) return undefined;
        means[shell] += this.weights[member] * term;
      }
    }
    return means;
  }
}

export class ShellSpectrum implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly name: string;
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: Subject,
    private readonly amplitudes: Amplitudes,
    private readonly shells: Shells,
    private readonly pair: Pair,
  ) {
    const { workspace, kernels } = subject.domain;
    this.name = `${shells.heightAxis === undefined ? "structure_factor" : "height_averaged"}_${pairName(pair)}`;
    this.averages = new BatchMeans(workspace, kernels.algebra, shells.count);
    this.state = { [this.name]: this.averages.sums };
  }

  sample(sample: number): void {
    const { starts, members, weights, count } = this.shells;
    const [a, b] = this.pair.map((quantity) => this.amplitudes.of[quantity]);
    this.subject.kernels.averageShells(
      { count, cost: (3 * members.length) / Math.max(count, 1) },
      { sums: this.averages.open(sample), starts, members, weights, a, b },
    );
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const { shells, pair } = this;
    const points = shells.average((mode) => Math.hypot(...wavevector(this.subject.domain.grid, mode))) ?? [];
    const averaged = shells.heightAxis === undefined ? "" : `, averaged over ${AXIS_NAMES[shells.heightAxis]}`;
    findings.addCurve(
      this.name,
      {
        title: `Structure factor of ${pairTitle(pair)}${averaged}`,
        axis: "wavenumber",
        scale: pair[0] === pair[1] ? "logarithmic" : "linear",
        points,
      },
      points.map((_, shell) => this.averages.estimate(samples, (sums) => sums[shell])),
      shells.average((mode) => theory.structureFactor?.(...pair, mode)),
    );
  }
}
