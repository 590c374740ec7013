// The shapes (.vertex) and configurations (.clones) of rigid multiblobs: a count, and then a line for each. # starts a comment.
import { Lines, wordsOf } from "./lines.js";

export interface VertexFile {
  /** [x0, y0, z0, x1, …] */
  blobs: Float64Array;
  /** Half the spacing, if that follows the count. */
  blobRadius?: number;
}

export interface ClonesFile {
  positions: Float64Array;
  /** Quaternions, scalar first. */
  orientations: Float64Array;
}

interface Counted {
  /** What follows the count, and its line. */
  rest: number[];
  line: number;
  rows: number[][];
}

function readCounted(lines: Lines, noun: string, columns: string[], mostBesideCount: number): Counted {
  const [head, ...filled] = lines.all
    .map((text, line) => ({ line, words: wordsOf(text.split("#")[0]) }))
    .filter(({ words }) => words.length > 0);
  if (head === undefined || head.words.length > 1 + mostBesideCount)
    throw lines.fault(head?.line ?? 0, `The file must start with its number of ${noun}.`);
  const count = lines.integer(head.line, head.words[0]);
  if (count !== filled.length)
    throw lines.fault(head.line, `It announces ${count} ${noun}, and ${filled.length} follow.`);
  const rows = filled.map(({ line, words }) => {
    if (words.length !== columns.length)
      throw lines.fault(line, `It has ${words.length} entries; it must have ${columns.join(", ")}.`);
    return words.map((word) => lines.number(line, word));
  });
  return { rest: head.words.slice(1).map((word) => lines.number(head.line, word)), line: head.line, rows };
}

export function readVertex(source: string | Uint8Array, fileName = "The vertex file"): VertexFile {
  const lines = new Lines(source, fileName);
  const { rest, line, rows } = readCounted(lines, "blobs", ["x", "y", "z"], 1);
  if (rest[0] <= 0) throw lines.fault(line, `The spacing of the blobs is ${rest[0]}; it must be positive.`);
  return { blobs: Float64Array.from(rows.flat()), ...(rest.length > 0 && { blobRadius: rest[0] / 2 }) };
}

export function readClones(source: string | Uint8Array, fileName = "The clones file"): ClonesFile {
  const { rows } = readCounted(new Lines(source, fileName), "bodies", ["x", "y", "z", "q0", "q1", "q2", "q3"], 0);
  const columns = (from: number, to: number): Float64Array =>
    Float64Array.from(rows.flatMap((row) => row.slice(from, to)));
  return { positions: columns(0, 3), orientations: columns(3, 7) };
}
