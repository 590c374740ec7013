// Python, as an outside judge of the files that we read and write.
import { spawnSync } from "node:child_process";
import { test } from "vitest";

const INTERPRETERS = ["python3", "python", "/usr/bin/python3"];

/** Runs a script with `input` set to the given value, and returns the JSON form of its variable `output`. */
export type RunPython = (script: string, input?: unknown) => ReturnType<typeof JSON.parse>;

const found = new Map<string, string | undefined>();

function interpreterWith(module: string) {
  if (!found.has(module)) {
    const probe = `import importlib.util, sys; sys.exit(importlib.util.find_spec("${module}") is None)`;
    found.set(
      module,
      INTERPRETERS.find((interpreter) => spawnSync(interpreter, ["-c", probe]).status === 0),
    );
  }
  return found.get(module);
}

function run(interpreter: string, script: string, input: unknown = null) {
  const program = `import json, sys\ninput = json.load(sys.stdin)\noutput = None\n${script}\nprint(json.dumps(output))`;
  const result = spawnSync(interpreter, ["-c", program], {
    input: JSON.stringify(input),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (result.status !== 0) throw new Error(`Python failed: ${result.error ?? result.stderr}`);
  return JSON.parse(result.stdout);
}

/** A test that needs a Python module. Without one it is skipped, or fails if FLUCTUS_REQUIRE_PYTHON is set. */
export function testWithPython(module: string, name: string, body: (python: RunPython) => void | Promise<void>) {
  const interpreter = interpreterWith(module);
  test.skipIf(!interpreter && !process.env.FLUCTUS_REQUIRE_PYTHON)(`${name} (needs Python with ${module})`, () => {
    if (!interpreter) throw new Error(`FLUCTUS_REQUIRE_PYTHON is set, and no Python has ${module}.`);
    return body((script, input) => run(interpreter, script, input));
  });
}
