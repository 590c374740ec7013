import { runCase, type BenchmarkHost, type BenchmarkRow } from "../benchmarks/harness.js";
import { selectCases } from "../benchmarks/registry.js";
import { formatBenchmarks } from "../benchmarks/table.js";
import { Peers } from "./peers.js";

/** fluctus bench [NAME] [--json]. A missed target is a result, not a failure. */
export async function benchCommand(name: string | undefined, options: { json?: boolean }): Promise<void> {
  const cases = selectCases(name);
  const peers = new Peers();
  const engine = `Node ${process.versions.node}, V8 ${process.versions.v8}`;
  const host: BenchmarkHost = { engine, openPeer: (peer) => peers.open(peer) };
  const rows: BenchmarkRow[] = [];
  try {
    for (const [index, benchmark] of cases.entries()) {
      console.error(`[${index + 1}/${cases.length}] ${benchmark.name}: ${benchmark.title}`);
      rows.push(...(await runCase(benchmark, host)));
    }
  } finally {
    await peers.dispose();
  }
  console.log(options.json ? JSON.stringify(rows, null, 2) : formatBenchmarks(rows));
}
