// fluctus validate
import { formatNumber } from "../report/numbers.js";
import { formatTable } from "../report/text.js";
import { validate } from "../validation/validate.js";

export async function validateCommand(
  topic: string | undefined,
  { full, json, threads }: { full?: boolean; json?: boolean; threads?: number },
): Promise<void> {
  const rows = await validate(topic, { full, threads, onCase: (name) => console.error(`${name} ...`) });
  const failed = rows.filter(({ passed }) => !passed).length;
  if (failed > 0) process.exitCode = 1;
  if (json) return console.log(JSON.stringify(rows, null, 2));
  const lines = rows.map(({ passed, topic, name, measured, expected, tolerance }) => [
    passed ? "ok" : "FAILED",
    topic,
    name,
    formatNumber(measured, expected === 0 ? 2 : 7),
    formatNumber(expected, 7),
    formatNumber(tolerance, 2),
  ]);
  console.log(formatTable([["", "topic", "case", "measured", "expected", "tolerance"], ...lines]));
  console.log(`\n${rows.length - failed} passed, ${failed} failed`);
}
