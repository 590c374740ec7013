// The driver reads this file too.

/** The most entries in a strip; even. */
export const STRIP_LENGTH = 512;
/** A row of scratch: a strip, its last face and the spill of an odd one. */
export const ROW_BYTES = 8 * (STRIP_LENGTH + 8);
