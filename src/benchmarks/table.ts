import { formatDuration } from "../report/numbers.js";
import { formatTable } from "../report/text.js";
import type { BenchmarkRow } from "./harness.js";

/** The rows as plain text, with their notes below. */
export function formatBenchmarks(rows: readonly BenchmarkRow[]): string {
  const cells = [
    ["case", "threads", "time", "peer", "its time", "ratio", "target", "met"],
    ...rows.map((row) => [
      row.name,
      String(row.threads),
      formatDuration(row.seconds),
      row.peer ?? "",
      row.peerSeconds === null ? "" : formatDuration(row.peerSeconds),
      row.ratio?.toFixed(2) ?? "",
      String(row.target ?? ""),
      row.met === null ? "" : row.met ? "yes" : "no",
    ]),
  ];
  const legend = `The ratio is the peer's time over ours; peers run on one thread. Engine: ${rows[0].engine}.`;
  const notes = rows.flatMap(({ name, note }) => (note === null ? [] : `${name}: ${note}`));
  return [formatTable(cells), "", legend, ...notes].join("\n");
}
