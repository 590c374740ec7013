import type * as z from "zod";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";

type Issue = z.core.$ZodIssue;

function keyOf(path: readonly PropertyKey[]): string {
  return path
    .map((part, index) => (typeof part === "number" ? `[${part}]` : `${index > 0 ? "." : ""}${String(part)}`))
    .join("");
}

/** An unknown key comes first: a misspelt one also shows as a missing one. */
function foremost(issues: Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code !== "invalid_union") return issue;
  // A fault inside an alternative of the right type says more than the list of alternatives.
  const faults = issue.errors.filter((errors) =>
    errors.every(({ code, path }) => path.length > 0 || code === "unrecognized_keys"),
  );
  if (faults.length === 0) return issue;
  const inner = foremost(faults.reduce((best, next) => (next.length < best.length ? next : best)));
  return { ...inner, path: [...issue.path, ...inner.path] };
}

/** The scenario with its defaults, or one message that names the key, the value and the mend. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, scenario: unknown): z.output<Schema> {
  const result = schema.safeParse(scenario);
  if (result.success) return result.data;
  const issue = foremost(result.error.issues);
  const key = keyOf(issue.path);
  const value = issue.path.reduce(
    (parent, part) => (parent as Record<PropertyKey, unknown> | undefined)?.[part],
    scenario,
  );
  if (ArrayBuffer.isView(value)) {
    throw new InputError(
      `${key} is ${quote(value)}, but a scenario is plain data; pass arrays through setField or options.files.`,
    );
  }
  if (issue.code === "unrecognized_keys") {
    throw new InputError(`Unknown key ${quote(keyOf([...issue.path, issue.keys[0]]))}. ${issue.message}`);
  }
  if (issue.code === "custom") throw new InputError(`${key}: ${issue.message}`);
  throw new InputError(`${key} is ${value === undefined ? "missing" : quote(value)}; it must be ${issue.message}.`);
}

/** A copy that shares nothing with the caller's object or the schema's defaults, and holds no undefined. */
export function filledIn<Scenario>(schema: z.ZodType<Scenario>, scenario: unknown): Scenario {
  return JSON.parse(JSON.stringify(parseWith(schema, scenario))) as Scenario;
}
