// Where the lines of a transform lie, and the ways to read and write their entries. Two real lines travel as the real
// and imaginary parts of one complex line.
import { gatherPair, loadPair, scatterPair, storePair } from "../simd/lanes";

/** Entry j of line l of sheet s is at start + j entryStep + l lineStep + s sheetStep. All are in bytes. */
@unmanaged
export class Lines {
  start: usize;
  entryStep: u32;
  lineStep: u32;
  sheetStep: u32;
  /** From a real part to its imaginary part. With 0, a real line without a partner stands for both. */
  gap: u32;
}

/** The methods of a class that has no fields, chosen at compile time. @inline */
export function the<T>(): T {
  return changetype<T>(0);
}

/** Complex numbers whose parts are neighbours. */
@unmanaged
export class Packed {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  @inline read(address: usize, _gap: usize): v128 {
    return loadPair(address);
  }

  @inline write(address: usize, _gap: usize, z: v128): void {
    storePair(address, z);
  }
}

/** Complex numbers whose parts lie `gap` apart. */
@unmanaged
export class Split {
  @inline read(address: usize, gap: usize): v128 {
    return gatherPair(address, gap);
  }

  @inline write(address: usize, gap: usize, z: v128): void {
    scatterPair(address, gap, z);
  }
}
