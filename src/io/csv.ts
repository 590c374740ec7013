import { exactNumber } from "./text.js";

function csvCell(cell: string | number | null): string {
  if (cell === null) return "";
  if (typeof cell === "number") return exactNumber(cell);
  // A spreadsheet runs a cell that starts like a formula, quoted or not, unless an apostrophe comes first.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^$|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of a CSV file, with its newline. Null, an unknown number, is an empty cell. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}
