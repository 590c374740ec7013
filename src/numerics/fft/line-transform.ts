// Runs a recipe on many lines: in tiles where the lines fit, and otherwise one line at a time with all threads.
import { TILES_OFFSET } from "../../../assembly/fft/constants.js";
import type { Lines, Sweep } from "../../../build/kernels/fft.js";
import { middleDivisor } from "./factors.js";
import { COMPLEX_BYTES, type CostedStage, type Planner, type Sign } from "./planner.js";

/** What happens to a line: stages, and FFTs of lengths that have radices. */
export type Recipe = (CostedStage | { length: number; sign: Sign; kind?: undefined })[];

/** Steps in bytes. */
export type Steps = Omit<Lines, "start" | "gap">;

export interface LineSet {
  /** Real lines are transformed two at a time, sharing rounding errors, unless they are unrelated. */
  content: "complex" | "real" | "unrelated real";
  lines: number;
  sheets: number;
  source: Steps;
  target: Steps;
}

type PlacedLines = Lines & { start: number };
type PlacedSweep = Sweep & { source: PlacedLines; target: PlacedLines };

/** Complex lines: all those of a set, or the real line that is left over. */
interface Group {
  firstLine: number;
  sweep: PlacedSweep;
}

const LONGEST_IN_TILE = 16384;

/**
 * Lines that lie side by side are taken many at a time, to use whole runs of memory. Counts that are not powers of two
 * keep a butterfly's legs in different sets of the cache.
 */
function tileLinesFor(lines: number, length: number, { source, target }: LineSet): number {
  const sideBySide = Math.max(source.entryStep, target.entryStep) > COMPLEX_BYTES;
  const [most, bytes] = sideBySide ? [22, 400_000] : [22, 18_000];
  const tiles = Math.ceil(lines / Math.max(1, Math.min(most, Math.floor(bytes / (length * COMPLEX_BYTES)))));
  return Math.ceil(lines / tiles);
}

function groupsOf(set: LineSet, stages: CostedStage[], length: number): Group[] {
  const group = (firstLine: number, lines: number, width: number, gapOf: (steps: Steps) => number): Group => {
    const side = (steps: Steps): PlacedLines => ({
      ...steps,
      start: 0,
      lineStep: width * steps.lineStep,
      gap: gapOf(steps),
    });
    const tileLines = tileLinesFor(lines, length, set);
    const tileBytes = 64 * Math.ceil((tileLines * length * COMPLEX_BYTES) / 64);
    return {
      firstLine,
      sweep: { stages, source: side(set.source), target: side(set.target), lines, tileLines, tileBytes },
    };
  };
  if (set.content === "complex") return [group(0, set.lines, 1, () => 8)];
  const pairs = set.content === "real" ? Math.floor(set.lines / 2) : 0;
  const groups = [group(0, pairs, 2, (steps) => steps.lineStep), group(2 * pairs, set.lines - 2 * pairs, 1, () => 0)];
  return groups.filter(({ sweep }) => sweep.lines > 0);
}

type LongStep = (source: PlacedLines, target: PlacedLines) => void;

export class LineTransform {
  /** Rough nanoseconds for a sheet. */
  readonly cost: number;
  readonly scratchBytes: number;
  /** Up to date after `place`. */
  readonly sweeps: PlacedSweep[];
  private readonly groups: Group[];
  private readonly parts: number;
  private readonly longSteps: LongStep[] | undefined;
  private readonly longBuffers: PlacedLines[] = [];

  constructor(
    private readonly planner: Planner,
    recipe: Recipe,
    readonly set: LineSet,
  ) {
    const length = Math.max(...recipe.map((step) => Math.max(step.length, step.kind === undefined ? 0 : step.count)));
    const stages =
      length > LONGEST_IN_TILE
        ? []
        : recipe.flatMap((step) => (step.kind === undefined ? planner.passes(step.length, step.sign) : step));
    this.groups = groupsOf(set, stages, length);
    this.sweeps = this.groups.map(({ sweep }) => sweep);
    const [{ lines, tileLines, tileBytes }] = this.sweeps;
    this.parts = Math.ceil(lines / tileLines);
    this.scratchBytes = TILES_OFFSET + 2 * tileBytes;
    this.cost = lines * stages.reduce((sum, { cost }) => sum + cost, 0);
    if (length <= LONGEST_IN_TILE) return;
    this.longSteps = recipe.flatMap((step) =>
      step.kind === undefined ? this.fourStep(step.length, step.sign) : this.longStage(step),
    );
    for (let index = 0; index < Math.min(2, this.longSteps.length - 1); index++) {
      // One entry more than the line, so that the forward and backward real transforms share their buffers.
      const size = 2 * ((length | 1) + 1);
      const start = planner.shared(`line ${index} ${size}`, () => planner.workspace.float64(size)).byteOffset;
      this.longBuffers.push({ start, entryStep: COMPLEX_BYTES, lineStep: 0, sheetStep: 0, gap: 8 });
    }
  }

  get fitsInTiles(): boolean {
    return this.longSteps === undefined;
  }

  /** Points the sweeps at the arrays, which are the same or do not overlap. */
  place(source: number, target: number): void {
    for (const { firstLine, sweep } of this.groups) {
      sweep.source.start = source + firstLine * this.set.source.lineStep;
      sweep.target.start = target + firstLine * this.set.target.lineStep;
    }
  }

  run(source: number, target: number): void {
    this.place(source, target);
    const { parts, sweeps, scratchBytes, longSteps } = this;
    if (longSteps) return sweeps.forEach((sweep) => this.runLong(longSteps, sweep));
    const work = { count: this.set.sheets * parts, cost: this.cost / parts, scratchBytes };
    this.planner.kernels.sweepSheets(work, { parts, sweeps });
  }

  private runLong(steps: LongStep[], sweep: PlacedSweep): void {
    for (let sheet = 0; sheet < this.set.sheets; sheet++) {
      for (let line = 0; line < sweep.lines; line++) {
        const lineOf = (all: PlacedLines): PlacedLines => ({
          ...all,
          start: all.start + sheet * all.sheetStep + line * all.lineStep,
        });
        let source = lineOf(sweep.source);
        for (const [index, step] of steps.entries()) {
          const target = index === steps.length - 1 ? lineOf(sweep.target) : this.longBuffers[index % 2];
          step(source, target);
          source = target;
        }
      }
    }
  }

  private longStage(stage: CostedStage): LongStep {
    const work = { count: stage.count, cost: (2 * stage.cost) / stage.count };
    return (source, target) => this.planner.kernels.sweepLongLine(work, { stage, source, target });
  }

  /**
   * A line of length a b as a matrix (Bailey, 1990): the b columns are transformed, multiplied by exp(2πiσ k l / a b)
   * for entry k of column l, and written as rows; then the a columns of that matrix are transformed.
   */
  private fourStep(length: number, sign: Sign): LongStep[] {
    const { planner } = this;
    const a = middleDivisor(length);
    const b = length / a;
    const table = planner.shared(`four-step ${length}`, () =>
      planner.roots(length, length, (i) => Math.floor(i / a) * (i % a)),
    );
    const twiddle = { ...planner.multiply(a, a, table, sign), lineStep: a * COMPLEX_BYTES };
    const step = (recipe: Recipe, lines: number, transposes: boolean): LongStep => {
      const steps = { entryStep: lines * COMPLEX_BYTES, lineStep: COMPLEX_BYTES, sheetStep: 0 };
      const columns = new LineTransform(planner, recipe, {
        content: "complex",
        lines,
        sheets: 1,
        source: steps,
        target: steps,
      });
      const [sweep] = columns.sweeps;
      const view = (line: PlacedLines, entries: number, between: number): PlacedLines => ({
        ...line,
        entryStep: entries * line.entryStep,
        lineStep: between * line.entryStep,
      });
      return (source, target) => {
        sweep.source = view(source, lines, 1);
        sweep.target = transposes ? view(target, 1, a) : view(target, lines, 1);
        columns.run(source.start, target.start);
      };
    };
    return [step([{ length: a, sign }, twiddle], b, true), step([{ length: b, sign }], a, false)];
  }
}
