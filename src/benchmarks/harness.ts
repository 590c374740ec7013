// Times a case beside its peer. Contenders take turns and the best turn of each counts, since a machine's speed drifts.

export interface Contender {
  run(): void;
  dispose(): void;
}

/** A program that the host may be able to run: `size` is the edge of a cube, or the length of an array. */
export interface MeasuredPeer {
  name: string;
  program: "fftw" | "mt19937" | "fft.js" | "lammps" | "rpy";
  size: number;
}

/** A program that is not at hand, with its time on the machine where the yardstick took YARDSTICK_SECONDS. */
export interface PublishedPeer {
  name: string;
  seconds: number;
}

/** Another of our own solvers, on one thread. */
export type OwnPeer = Pick<BenchmarkCase, "name" | "setUp">;

export interface BenchmarkCase {
  name: string;
  /** What one run does. */
  title: string;
  setUp(threads: number, assets?: string): Promise<Contender>;
  peer?: MeasuredPeer | PublishedPeer | OwnPeer;
  /** The least ratio of the peer's time to ours, on one thread. */
  target?: number;
  /** The least ratio of our time on one thread to that on two. */
  twoThreadTarget?: number;
  note?: string;
}

export interface BenchmarkRow {
  name: string;
  title: string;
  threads: number;
  /** For one run. */
  seconds: number;
  /** The peer of two threads is one thread. */
  peer: string | null;
  peerSeconds: number | null;
  /** peerSeconds / seconds. */
  ratio: number | null;
  target: number | null;
  met: boolean | null;
  engine: string;
  note: string | null;
}

export interface Timer {
  /** The seconds that `count` runs take. */
  time(count: number): Promise<number>;
  dispose(): void;
}

export interface BenchmarkHost {
  engine: string;
  /** As `options.assets`. */
  assets?: string;
  /** Why two threads cannot be timed, if they cannot. */
  singleThreadReason?: string;
  /** A timer for the peer, or the reason why it is absent. */
  openPeer(peer: MeasuredPeer): Promise<Timer | string>;
}

const YARDSTICK: MeasuredPeer = { name: "FFTW", program: "fftw", size: 64 };
const YARDSTICK_SECONDS = 0.8e-3;

const WARM_UP_SECONDS = 0.25;
const TURN_SECONDS = 0.04;
/** Rounds go on until both of these are reached. */
const LEAST_ROUNDS = 5;
const LEAST_SECONDS = 5;

export function timerOf(contender: Contender): Timer {
  return {
    time(count) {
      const start = performance.now();
      for (let run = 0; run < count; run++) contender.run();
      return Promise.resolve((performance.now() - start) / 1000);
    },
    dispose: () => contender.dispose(),
  };
}

/** Warms a contender up, and returns how many runs fill a turn. */
async function warmUp(timer: Timer): Promise<number> {
  let count = 1;
  for (let spent = 0; spent < WARM_UP_SECONDS;) {
    const seconds = await timer.time(count);
    spent += seconds;
    count = Math.min(10 * count, Math.ceil((count * TURN_SECONDS) / seconds));
  }
  return count;
}

/** The seconds of one run of each. */
export async function bestTimes(timers: readonly Timer[]): Promise<number[]> {
  const counts: number[] = [];
  for (const timer of timers) counts.push(await warmUp(timer));
  const best = timers.map(() => Infinity);
  for (let round = 0, spent = 0; round < LEAST_ROUNDS || spent < LEAST_SECONDS; round++) {
    for (const [index, timer] of timers.entries()) {
      const seconds = await timer.time(counts[index]);
      spent += seconds;
      best[index] = Math.min(best[index], seconds / counts[index]);
    }
  }
  return best;
}

interface Comparison {
  peer?: string;
  peerSeconds?: number;
  target?: number;
  notes: (string | undefined)[];
}

/** `timed` is the time of the peer or its yardstick, or the reason why there is none. */
function compareWithPeer({ peer, target, note }: BenchmarkCase, timed: number | string | undefined): Comparison {
  if (!peer) return { notes: [note] };
  if (!("seconds" in peer)) {
    if (typeof timed === "number") return { peer: peer.name, peerSeconds: timed, target, notes: [note] };
    return { peer: `${peer.name} (absent)`, target, notes: [timed, note] };
  }
  const published = `${peer.name} is not run here. Its published ${peer.seconds} s`;
  if (typeof timed !== "number") {
    return {
      peer: `${peer.name} (absent)`,
      target,
      notes: [`${published} cannot be scaled without FFTW.`, timed, note],
    };
  }
  const factor = timed / YARDSTICK_SECONDS;
  const scaling = `${published} is scaled by ${factor.toFixed(2)}, FFTW's time for 64³ here over ${1000 * YARDSTICK_SECONDS} ms.`;
  return {
    peer: `${peer.name} (published, scaled)`,
    peerSeconds: factor * peer.seconds,
    target,
    notes: [scaling, note],
  };
}

/** A row for one thread and, where the host has them, one for two. */
export async function runCase(benchmark: BenchmarkCase, host: BenchmarkHost): Promise<BenchmarkRow[]> {
  const { name, title, peer } = benchmark;
  const row = (threads: number, seconds: number, comparison: Comparison): BenchmarkRow => {
    const { peer = null, peerSeconds = null, target = null, notes } = comparison;
    const ratio = peerSeconds === null ? null : peerSeconds / seconds;
    const met = ratio === null || target === null ? null : ratio >= target;
    const note = notes.filter((text) => text !== undefined).join(" ") || null;
    return { name, title, threads, seconds, peer, peerSeconds, ratio, target, met, engine: host.engine, note };
  };
  const threadCounts = host.singleThreadReason === undefined ? [1, 2] : [1];
  const timers: Timer[] = [];
  try {
    for (const threads of threadCounts) timers.push(timerOf(await benchmark.setUp(threads, host.assets)));
    const opened =
      peer && "setUp" in peer
        ? timerOf(await peer.setUp(1, host.assets))
        : peer && (await host.openPeer("program" in peer ? peer : YARDSTICK));
    if (typeof opened === "object") timers.push(opened);
    const times = await bestTimes(timers);
    const rows = [row(1, times[0], compareWithPeer(benchmark, typeof opened === "object" ? times.at(-1) : opened))];
    const oneThread = { peer: "one thread", peerSeconds: times[0], target: benchmark.twoThreadTarget, notes: [] };
    return threadCounts.length > 1 ? [...rows, row(2, times[1], oneThread)] : rows;
  } finally {
    for (const timer of timers) timer.dispose();
  }
}
