// Runs the cases off the page's thread, where the pool may sleep as it does in Node.
import { runCase, type BenchmarkHost, type BenchmarkRow } from "../../src/benchmarks/harness.js";
import { benchmarkCases } from "../../src/benchmarks/registry.js";
import { messageOf } from "../../src/runtime/errors.js";
import { serveParent, singleThreadReason } from "../../src/runtime/platform.js";

export interface CaseRequest {
  name: string;
  engine: string;
  assets: string;
}

export type CaseAnswer = { rows: BenchmarkRow[] } | { failure: string };

async function answer({ name, engine, assets }: CaseRequest): Promise<CaseAnswer> {
  const host: BenchmarkHost = {
    engine,
    assets,
    singleThreadReason: singleThreadReason(),
    openPeer: () => Promise.resolve("Peers are timed only by fluctus bench."),
  };
  const [benchmark] = benchmarkCases.filter((each) => each.name === name);
  try {
    return { rows: await runCase(benchmark, host) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

const post = serveParent((request) => void answer(request as CaseRequest).then((reply) => post(reply)));
