// AssemblyScript, compiled by probe.ts: kernels that show how the pool runs them.

/** Adds 1 to visits[index]. */
export function visit(begin: i32, end: i32, visits: usize): void {
  for (let i = begin; i < end; i++) atomic.add<i32>(visits + 4 * i, 1);
}

/** Waits until `threads` chunks have started, which forces each onto a thread of its own. */
function meet(arrivals: usize, threads: i32): void {
  atomic.add<i32>(arrivals, 1);
  // Not atomic.wait: Node 20's baseline compiler loses the values of locals across it.
  while (atomic.load<i32>(arrivals) < threads);
}

/** One index a thread. All mark their scratch, meet, and report its address if the mark is still whole. */
export function markScratch(
  begin: i32,
  end: i32,
  scratch: usize,
  bytes: i32,
  arrivals: usize,
  threads: i32,
  report: usize,
): void {
  memory.fill(scratch, end as u8, bytes);
  meet(arrivals, threads);
  for (let i = 0; i < bytes; i++) if (load<u8>(scratch + i) != (end as u8)) return;
  store<f64>(report + 8 * begin, scratch as f64);
}

/** One index a thread, the caller having index 0. */
export function trap(begin: i32, end: i32, arrivals: usize, threads: i32, victim: i32): void {
  meet(arrivals, threads);
  if (begin <= victim && victim < end) unreachable();
}

/** Counts up for ever. */
export function spin(begin: i32, end: i32, counter: usize): void {
  while (begin < end) atomic.add<i32>(counter, 1);
}
