import { TILES_OFFSET } from "../../../assembly/fft/constants.js";
import type { Stage, Sweep } from "../../../build/kernels/fft.js";
import { groupsOf, place, type LineGroup, type LineSet, type Steps } from "./line-set.js";
import { COMPLEX_BYTES, longestLine, type Planner, type Recipe } from "./planner.js";

/** With 32 lines, the legs of a butterfly in a tile fall in one set of the cache. */
const MOST_TILE_LINES = 22;
/** Lines that lie side by side must be taken many at a time to use whole runs of memory, even past the first cache. */
const TILE_BYTES = { contiguous: 18_000, sideBySide: 400_000 };
const CACHE_WAY_BYTES = 4096;

function tileLinesFor(lines: number, length: number, { source, target }: LineSet): number {
  const bytes = TILE_BYTES[Math.max(source.entryStep, target.entryStep) > COMPLEX_BYTES ? "sideBySide" : "contiguous"];
  const most = Math.max(1, Math.min(MOST_TILE_LINES, Math.floor(bytes / (length * COMPLEX_BYTES))));
  return Math.ceil(lines / Math.ceil(lines / most));
}

/**
 * Whether a pass would write many legs to one set of the cache. It is then faster to finish in the tile and copy that
 * row by row, as long as the tile is small.
 */
function crowdsCache({ radix, count, length }: Stage, { entryStep, lineStep }: Steps): boolean {
  return radix >= 8 && length <= 128 && lineStep < entryStep && (count * entryStep) % CACHE_WAY_BYTES === 0;
}

/** Runs a recipe on a few lines at a time, in cache. Threads share the tiles. */
export class TiledLines {
  /** Rough nanoseconds for a sheet. */
  readonly cost: number;
  readonly scratchBytes: number;
  readonly sweeps: (Sweep & LineGroup)[];

  constructor(
    private readonly planner: Planner,
    recipe: Recipe,
    readonly set: LineSet,
  ) {
    const length = longestLine(recipe);
    const stages = recipe.flatMap((step) => ("kind" in step ? step : planner.passes(step.length, step.sign)));
    const last = stages[stages.length - 1];
    if (crowdsCache(last, set.target)) stages.push(planner.select(last.length, last.length, (k) => [k, 1]));
    this.sweeps = groupsOf(set).map((group) => {
      const tileLines = tileLinesFor(group.lines, length, set);
      return { ...group, stages, tileLines, tileBytes: 64 * Math.ceil((tileLines * length * COMPLEX_BYTES) / 64) };
    });
    const [{ lines, tileBytes }] = this.sweeps;
    this.scratchBytes = TILES_OFFSET + 2 * tileBytes;
    this.cost = lines * stages.reduce((sum, { cost }) => sum + cost, 0);
  }

  sweepsBetween(source: number, target: number): Sweep[] {
    place(this.sweeps, this.set, source, target);
    return this.sweeps;
  }

  run(source: number, target: number): void {
    const parts = Math.ceil(this.sweeps[0].lines / this.sweeps[0].tileLines);
    const work = { count: this.set.sheets * parts, cost: this.cost / parts, scratchBytes: this.scratchBytes };
    this.planner.kernels.sweepSheets(work, { parts, sweeps: this.sweepsBetween(source, target) });
  }
}
