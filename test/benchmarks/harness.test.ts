import { afterEach, expect, it, vi } from "vitest";
import { bestTimes, runCase } from "../../src/benchmarks/harness.js";
import { kernelCases } from "../../src/benchmarks/kernel-cases.js";
import { benchmarkCases, selectCases } from "../../src/benchmarks/registry.js";
import { formatBenchmarks } from "../../src/benchmarks/table.js";
import { Peers } from "../../src/cli/peers.js";

afterEach(() => vi.restoreAllMocks());

/** A case that takes 8 ms of a false clock on one thread and 5 ms on two. */
function falseCase(fields) {
  let clock = 0;
  vi.spyOn(performance, "now").mockImplementation(() => clock);
  const dispose = vi.fn();
  const setUp = async (threads) => ({ run: () => (clock += threads === 1 ? 8 : 5), dispose });
  return { name: "toy", title: "A toy", setUp, dispose, ...fields };
}

const hostWith = (seconds) => ({
  engine: "test",
  openPeer: async () => (seconds ? { time: async (count) => count * seconds, dispose() {} } : "No compiler."),
});
const fftw = { name: "FFTW", program: "fftw", size: 8 };

it("interleaves at least five turns and keeps the best of each", async () => {
  const turns = [];
  const timer = (name, times) => ({ time: async (count) => (turns.push(name), count * times.shift()) });
  expect(await bestTimes([timer("a", [1, 9, 8, 3, 7, 9]), timer("b", [1, 6, 6, 6, 6, 4])])).toEqual([3, 4]);
  expect(turns.join("")).toBe("ab".repeat(6));
});

it("compares one thread with the peer, and two threads with one", async () => {
  const benchmark = falseCase({ peer: fftw, target: 2, twoThreadTarget: 1.7 });
  const rows = await runCase(benchmark, hostWith(0.02));
  expect(rows).toMatchObject([
    { threads: 1, seconds: expect.closeTo(0.008, 9), peer: "FFTW", ratio: expect.closeTo(2.5), met: true },
    { threads: 2, seconds: expect.closeTo(0.005, 9), peer: "one thread", ratio: expect.closeTo(1.6), met: false },
  ]);
  expect(benchmark.dispose).toHaveBeenCalledTimes(2);
  expect(formatBenchmarks(rows)).toMatch(
    /toy +1 +8 ms +FFTW +20 ms +2.50 +2 +yes\n +toy +2 +5 ms +one thread +8 ms +1.60 +1.7 +no/,
  );
});

it("scales a published time by FFTW's, and says so", async () => {
  const benchmark = falseCase({ peer: { name: "Other", seconds: 2 }, note: "It iterates." });
  const [row] = await runCase(benchmark, hostWith(1.2e-3));
  expect(row).toMatchObject({ peer: "Other (published, scaled)", peerSeconds: expect.closeTo(3), met: null });
  expect(row.note).toMatch(/not run here.*scaled by 1.50.*It iterates/);
});

it.each([fftw, { name: "Other", seconds: 2 }])("gives no verdict when $name cannot be timed", async (peer) => {
  const rows = await runCase(falseCase({ peer, target: 2 }), { ...hostWith(), singleThreadReason: "Not isolated." });
  expect(rows).toMatchObject([{ peer: `${peer.name} (absent)`, peerSeconds: null, ratio: null, met: null }]);
  expect(rows[0].note).toContain("No compiler.");
});

it("selects cases by name or family", () => {
  expect(selectCases(undefined)).toEqual(benchmarkCases);
  expect(selectCases("fft-64").map(({ name }) => name)).toEqual(["fft-64"]);
  expect(selectCases("fft-line").map(({ name }) => name)).toEqual(["fft-line-1024", "fft-line-1048576"]);
  expect(() => selectCases("fft-65")).toThrow(/Did you mean "fft-64"/);
});

it.each(kernelCases)("sets up and runs $name until it is disposed", async ({ setUp }) => {
  const contender = await setUp(1);
  contender.run();
  contender.dispose();
  expect(() => contender.run()).toThrow(/disposed/);
});

it("reports a peer as absent when there is no compiler", async () => {
  vi.stubEnv("PATH", "");
  const peers = new Peers();
  const opened = await peers.open(fftw);
  vi.unstubAllEnvs();
  await peers.dispose();
  expect(opened).toMatch(/did not compile; it needs cc and FFTW/);
});
