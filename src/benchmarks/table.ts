import type { BenchmarkRow } from "./harness.js";

function formatSeconds(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${Number((scale * seconds).toPrecision(3))} ${unit}`;
}

/** The rows as plain text, with their notes below. */
export function formatTable(rows: readonly BenchmarkRow[]): string {
  const cells = [
    ["case", "threads", "time", "peer", "its time", "ratio", "target", "met"],
    ...rows.map((row) => [
      row.name,
      String(row.threads),
      formatSeconds(row.seconds),
      row.peer ?? "",
      row.peerSeconds === null ? "" : formatSeconds(row.peerSeconds),
      row.ratio?.toFixed(2) ?? "",
      String(row.target ?? ""),
      row.met === null ? "" : row.met ? "yes" : "no",
    ]),
  ];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  const lines = cells.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  const legend = `The ratio is the peer's time over ours; peers run on one thread. Engine: ${rows[0].engine}.`;
  const notes = rows.flatMap(({ name, note }) => (note === null ? [] : `${name}: ${note}`));
  return [...lines, "", legend, ...notes].join("\n");
}
