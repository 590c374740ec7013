// fluctus convert
import { writeFileSync } from "node:fs";
import { formatConversion } from "../fhdex/convert.js";
import { InputError } from "../runtime/errors.js";
import { reasonFor } from "./files.js";
import { loadFhdex, type Overrides } from "./scenario-file.js";

export function convertCommand(file: string, options: Overrides & { out?: string; overwrite?: boolean }): void {
  const text = formatConversion(loadFhdex(file, options));
  const { out, overwrite } = options;
  if (out === undefined) return void process.stdout.write(text);
  try {
    writeFileSync(out, text, { flag: overwrite ? "w" : "wx" });
  } catch (error) {
    const mend =
      (error as NodeJS.ErrnoException).code === "EEXIST" ? " Choose another --out, or pass --overwrite." : "";
    throw new InputError(`Cannot write ${out}: ${reasonFor(error)}.${mend}`);
  }
  console.log(`Wrote ${out}. Run it with: fluctus run ${out}`);
}
