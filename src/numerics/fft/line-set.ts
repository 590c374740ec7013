// The lines of a transform, and how real ones are paired into the complex lines that kernels take.
import type { Lines } from "../../../build/kernels/fft.js";

/** In bytes. */
export type Steps = Omit<Lines, "start" | "gap">;
export type PlacedLines = Lines & { start: number };

export interface LineSet {
  /** Real lines are transformed two at a time, sharing rounding errors, unless they are unrelated. */
  content: "complex" | "real" | "unrelated real";
  lines: number;
  sheets: number;
  source: Steps;
  target: Steps;
}

/** Complex lines that are evenly spaced, from line `firstLine` of their set. */
export interface LineGroup {
  firstLine: number;
  lines: number;
  source: PlacedLines;
  target: PlacedLines;
}

/** One sheet of complex lines. */
export function complexSet(lines: number, entryStep: number, lineStep: number): LineSet {
  const steps = { entryStep, lineStep, sheetStep: 0 };
  return { content: "complex", lines, sheets: 1, source: steps, target: steps };
}

/** The complex lines of a set; or its pairs of real lines, and then those without a partner. */
export function groupsOf(set: LineSet): LineGroup[] {
  const group = (firstLine: number, lines: number, width: number, gapOf: (steps: Steps) => number): LineGroup => {
    const side = (steps: Steps): PlacedLines => ({
      ...steps,
      start: 0,
      lineStep: width * steps.lineStep,
      gap: gapOf(steps),
    });
    return { firstLine, lines, source: side(set.source), target: side(set.target) };
  };
  if (set.content === "complex") return [group(0, set.lines, 1, () => 8)];
  const pairs = set.content === "real" ? Math.floor(set.lines / 2) : 0;
  const groups = [group(0, pairs, 2, (steps) => steps.lineStep), group(2 * pairs, set.lines - 2 * pairs, 1, () => 0)];
  return groups.filter(({ lines }) => lines > 0);
}

/** Points the groups at the arrays, which are the same or do not overlap. */
export function place(groups: readonly LineGroup[], set: LineSet, source: number, target: number): void {
  for (const group of groups) {
    group.source.start = source + group.firstLine * set.source.lineStep;
    group.target.start = target + group.firstLine * set.target.lineStep;
  }
}
