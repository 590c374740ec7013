// The fixed start of the shared memory:
//
//   0             null page, one family wide
//   FAMILY_BYTES  constant data of each kernel family
//   STATIC_BYTES  the records of the kernel call in progress
//   HEAP_START    allocations

export const PAGE_BYTES = 1 << 16;
export const MAXIMUM_PAGES = 1 << 16;
export const FAMILY_BYTES = 1 << 15;
export const STATIC_BYTES = 1 << 20;
export const HEAP_START = STATIC_BYTES + PAGE_BYTES;
