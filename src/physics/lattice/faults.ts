import type { Domain } from "../../grid/domain.js";
import { RunError } from "../../runtime/errors.js";

/** Where a collision found a site broken down: `noteFaults` in assembly/lattice/site.ts. */
export class Faults {
  readonly rows: Int32Array;

  constructor(private readonly domain: Domain) {
    this.rows = domain.workspace.int32(domain.grid.rows(0).count + 1);
  }

  requireNone(symptom: string, advice: string): void {
    const { rows } = this;
    if (rows[rows.length - 1] === 0) return;
    const { cells, dimension } = this.domain.grid;
    const row = rows.findIndex(Boolean);
    const cell = [rows[row] - 1, row % cells[1], Math.floor(row / cells[1])].slice(0, dimension);
    rows.fill(0);
    throw new RunError(`${symptom} in cell [${cell.join(", ")}]. ${advice}`);
  }
}
