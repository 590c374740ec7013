import { middleDivisor } from "./factors.js";
import { complexSet, groupsOf, place, type LineGroup, type LineSet, type PlacedLines } from "./line-set.js";
import { COMPLEX_BYTES, longestLine, type CostedStage, type Planner, type Recipe, type Sign } from "./planner.js";
import { TiledLines } from "./tiled-lines.js";

const LONGEST_IN_TILE = 16384;

/** From one line to another that does not overlap it. */
type Job = (source: PlacedLines, target: PlacedLines) => void;

function stageJob(planner: Planner, stage: CostedStage): Job {
  const work = { count: stage.count, cost: (2 * stage.cost) / stage.count };
  return (source, target) => planner.kernels.sweepLongLine(work, { stage, source, target });
}

/** A line as the columns of a matrix, whose entries and columns are the given numbers of entries apart. */
function asColumns(line: PlacedLines, down: number, across: number): PlacedLines {
  return { ...line, entryStep: down * line.entryStep, lineStep: across * line.entryStep };
}

/**
 * The FFT of length a b (Bailey, 1990): the b columns of a matrix are transformed, multiplied by exp(2πiσ k l / a b)
 * for entry k of column l, and written as rows; then the a columns of that matrix are transformed.
 */
function fourStepJobs(planner: Planner, length: number, sign: Sign): Job[] {
  const a = middleDivisor(length);
  const b = length / a;
  const power = (i: number): number => Math.floor(i / a) * (i % a);
  const table = planner.shared(`four-step ${length}`, () => planner.roots(length, length, power));
  const twiddle = { ...planner.multiply(a, a, table, sign), lineStep: a * COMPLEX_BYTES };
  const job = (recipe: Recipe, columns: number, down: number, across: number): Job => {
    const lines = new TiledLines(planner, recipe, complexSet(columns, columns * COMPLEX_BYTES, COMPLEX_BYTES));
    return (source, target) => {
      lines.sweeps[0].source = asColumns(source, columns, 1);
      lines.sweeps[0].target = asColumns(target, down, across);
      lines.run(source.start, target.start);
    };
  };
  return [job([{ length: a, sign }, twiddle], b, 1, a), job([{ length: b, sign }], a, a, 1)];
}

/** Runs a recipe on one line at a time, between two buffers. Threads share each step. */
export class LongLines {
  private readonly groups: LineGroup[];
  private readonly jobs: Job[];
  private readonly buffers: PlacedLines[];

  constructor(
    planner: Planner,
    recipe: Recipe,
    private readonly set: LineSet,
  ) {
    this.groups = groupsOf(set);
    this.jobs = recipe.flatMap((step) =>
      "kind" in step ? stageJob(planner, step) : fourStepJobs(planner, step.length, step.sign),
    );
    // Rounded up, so that the two directions of a real transform, which differ by an entry, share their buffers.
    const size = 2 * (longestLine(recipe) | 1);
    this.buffers = this.jobs.slice(1, 3).map((_, index) => {
      const start = planner.shared(`line ${index} ${size}`, () => planner.workspace.float64(size)).byteOffset;
      return { start, entryStep: COMPLEX_BYTES, lineStep: 0, sheetStep: 0, gap: 8 };
    });
  }

  run(source: number, target: number): void {
    place(this.groups, this.set, source, target);
    for (const group of this.groups) {
      for (let sheet = 0; sheet < this.set.sheets; sheet++) {
        for (let line = 0; line < group.lines; line++) {
          const lineOf = (all: PlacedLines): PlacedLines => ({
            ...all,
            start: all.start + sheet * all.sheetStep + line * all.lineStep,
          });
          this.runLine(lineOf(group.source), lineOf(group.target));
        }
      }
    }
  }

  private runLine(source: PlacedLines, target: PlacedLines): void {
    const { jobs, buffers } = this;
    for (const [index, job] of jobs.entries()) {
      job(index === 0 ? source : buffers[(index - 1) % 2], index === jobs.length - 1 ? target : buffers[index % 2]);
    }
  }
}

export function planLines(planner: Planner, recipe: Recipe, set: LineSet): TiledLines | LongLines {
  return new (longestLine(recipe) > LONGEST_IN_TILE ? LongLines : TiledLines)(planner, recipe, set);
}
