import { existsSync, truncateSync } from "node:fs";
import { csvLine } from "../io/csv.js";
import { appendDurably, readInput, writing } from "./files.js";

const NEWLINE = 10;
const FLUSH_MILLISECONDS = 2000;
const ROWS_IN_REPORT = 2000;

/** series.csv: a row for each sample, whose first column is the step. */
export class SeriesFile {
  private pending = "";
  private hasHeader = false;
  private flushed = performance.now();

  /** Drops the rows after `steps`, and any torn row, which a killed run leaves behind its last checkpoint. */
  constructor(
    private readonly path: string,
    steps: number,
  ) {
    if (!existsSync(path)) return;
    const bytes = readInput(path);
    let end = bytes.lastIndexOf(NEWLINE) + 1;
    while (end > bytes.indexOf(NEWLINE) + 1) {
      const start = bytes.lastIndexOf(NEWLINE, end - 2) + 1;
      if (Number.parseInt(bytes.toString("latin1", start, end)) <= steps) break;
      end = start;
    }
    writing(path, () => truncateSync(path, end));
    this.hasHeader = end > 0;
  }

  add(row: Record<string, number>): void {
    if (!this.hasHeader) this.pending += csvLine(Object.keys(row));
    this.hasHeader = true;
    this.pending += csvLine(Object.values(row));
    if (performance.now() - this.flushed > FLUSH_MILLISECONDS) this.flush();
  }

  flush(): void {
    if (this.pending !== "") appendDurably(this.path, this.pending);
    this.pending = "";
    this.flushed = performance.now();
  }

  /** Evenly spaced rows, few enough to plot. */
  thinned(): { columns: string[]; rows: number[][] } | undefined {
    if (!existsSync(this.path)) return undefined;
    const bytes = readInput(this.path);
    const lineAt = (start: number): string[] => bytes.toString("utf8", start, bytes.indexOf(NEWLINE, start)).split(",");
    const gap = Math.floor(bytes.length / ROWS_IN_REPORT);
    const rows: number[][] = [];
    for (
      let start = bytes.indexOf(NEWLINE) + 1;
      start > 0 && start < bytes.length;
      start = bytes.indexOf(NEWLINE, start + gap) + 1
    ) {
      rows.push(lineAt(start).map(Number));
    }
    return rows.length > 1 ? { columns: lineAt(0), rows } : undefined;
  }
}
