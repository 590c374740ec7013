/** One step of a transform, from one set of lines to another. */
@unmanaged
export class Stage {
  /** A StageKind. */
  kind: i32;
  /** The range of the stage's own index. */
  count: i32;
  /** Of the exponent. */
  sign: i32;
  table: usize;
  /** The length of the lines that the stage reads. */
  length: i32;
  radix: i32;
  /** The product of the radices of the earlier passes. */
  span: i32;
  /** The matrix of a radix that has no butterfly of its own. */
  roots: usize;
  /** Bytes through the table from entry to entry, and from line to line. */
  entryStep: u32;
  lineStep: u32;
  scale: f64;
}
