import { expect, test } from "vitest";
import { topics } from "../../src/validation/validate.js";
import { sandbox } from "../support/cli.js";

test.each(Object.keys(topics))("validate %s passes", (topic) => {
  const rows = JSON.parse(sandbox().fluctus("validate", topic, "--threads", "1", "--json").stdout);
  expect(rows.length).toBeGreaterThan(0);
  expect(Object.keys(rows[0])).toEqual(["topic", "name", "source", "measured", "expected", "tolerance", "passed"]);
  expect(rows.filter(({ passed }) => !passed)).toEqual([]);
});
