/** The same list is in src/numerics/fft/planner.ts. */
export enum StageKind {
  Pass,
  Select,
  Multiply,
  Fold,
  Unfold,
  Untangle,
  Tangle,
}

/** One step of a transform, from one set of lines to another. Each kind's function says which fields it reads. */
@unmanaged
export class Stage {
  kind: i32;
  /** The range of the stage's own index. */
  count: i32;
  /** Of the exponent. */
  sign: i32;
  table: usize;
  /** The length of the lines that the stage reads. */
  length: i32;
  radix: i32;
  /** Bytes through the table from entry to entry, and from line to line. */
  entryStep: u32;
  lineStep: u32;
  scale: f64;
}
