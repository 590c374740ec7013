// A sweep takes lines through a list of stages, a few lines at a time. The first stage reads the source and the last
// writes the target; in between, the lines pass between two tiles in cache, where entry j of every line forms row j.
// Each line's arithmetic is the same whatever tile it falls in.
import { DOUBLE, PAIR } from "../simd/lanes";
import { DESCRIPTION_BYTES, StageKind, TILES_OFFSET } from "./constants";
import { fold, tangle, unfold, untangle } from "./folds";
import { Lines, Packed, Split } from "./lines";
import { pass } from "./passes";
import { multiply, selectEntries } from "./pointwise";
import { Stage } from "./stage";

@unmanaged
export class Sweep {
  stages: StaticArray<Stage>;
  source: Lines;
  target: Lines;
  /** In a sheet, and in a tile. */
  lines: i32;
  tileLines: i32;
  tileBytes: u32;
}

/** A fold or untangling reads only from a tile, and its reverse writes only to one. */
function applyAs<In, Out>(
  begin: i32,
  end: i32,
  stage: Stage,
  source: Lines,
  target: Lines,
  lines: i32,
  firstLine: i32,
): void {
  const kind = stage.kind;
  if (kind == StageKind.Pass) pass<In, Out>(stage, source, target, lines);
  else if (kind == StageKind.Fold) fold<Out>(begin, end, stage, source, target, lines);
  else if (kind == StageKind.Unfold) unfold<In>(begin, end, stage, source, target, lines);
  else if (kind == StageKind.Untangle) untangle(begin, end, stage, source, target, lines);
  else if (kind == StageKind.Tangle) tangle(begin, end, stage, source, target, lines);
  else if (kind == StageKind.Select) selectEntries<In, Out>(begin, end, stage, source, target, lines);
  else multiply<In, Out>(begin, end, stage, source, target, lines, firstLine);
}

/** One side of a stage is always a tile or another packed array. */
function apply(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32, firstLine: i32): void {
  if (source.gap != DOUBLE) applyAs<Split, Packed>(begin, end, stage, source, target, lines, firstLine);
  else if (target.gap != DOUBLE) applyAs<Packed, Split>(begin, end, stage, source, target, lines, firstLine);
  else applyAs<Packed, Packed>(begin, end, stage, source, target, lines, firstLine);
}

/** @inline */
function describe(at: usize, start: usize, entryStep: usize, lineStep: usize, gap: usize): Lines {
  const lines = changetype<Lines>(at);
  lines.start = start;
  lines.entryStep = entryStep as u32;
  lines.lineStep = lineStep as u32;
  lines.gap = gap as u32;
  return lines;
}

/** @inline */
function describePart(at: usize, all: Lines, sheet: i32, firstLine: i32): Lines {
  return describe(
    at,
    all.start + sheet * all.sheetStep + firstLine * all.lineStep,
    all.entryStep,
    all.lineStep,
    all.gap,
  );
}

function sweepTile(scratch: usize, sweep: Sweep, sheet: i32, firstLine: i32): void {
  const lines = min(sweep.tileLines, sweep.lines - firstLine);
  const last = sweep.stages.length - 1;
  let source = describePart(scratch + 2 * DESCRIPTION_BYTES, sweep.source, sheet, firstLine);
  for (let index = 0; index <= last; index++) {
    const stage = sweep.stages[index];
    const tile = index & 1;
    const target =
      index == last
        ? describePart(scratch + 3 * DESCRIPTION_BYTES, sweep.target, sheet, firstLine)
        : describe(
            scratch + tile * DESCRIPTION_BYTES,
            scratch + TILES_OFFSET + tile * sweep.tileBytes,
            lines * PAIR,
            PAIR,
            DOUBLE,
          );
    apply(0, stage.count, stage, source, target, lines, firstLine);
    source = target;
  }
}

/** The index runs over `parts` shares of each sheet's tiles. Sweeps that depend on each other need one part. */
export function sweepSheets(begin: i32, end: i32, scratch: usize, parts: i32, sweeps: StaticArray<Sweep>): void {
  for (let index = begin; index < end; index++) {
    const part = (index % parts) as i64;
    for (let which = 0; which < sweeps.length; which++) {
      const sweep = sweeps[which];
      const tiles = ((sweep.lines + sweep.tileLines - 1) / sweep.tileLines) as i64;
      const stop = (((part + 1) * tiles) / parts) as i32;
      for (let tile = ((part * tiles) / parts) as i32; tile < stop; tile++) {
        sweepTile(scratch, sweep, index / parts, tile * sweep.tileLines);
      }
    }
  }
}

/** One stage, other than a pass, on one line that is too long for a tile. The index is the stage's own. */
export function sweepLongLine(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines): void {
  apply(begin, end, stage, source, target, 1, 0);
}
