// The same bits in every engine, and what a page's headers do to the package.
import { describe, expect } from "vitest";
import { createSimulation } from "../../src/index.js";
import { models } from "../../src/models/registry.js";
import { findModel, mergeScenario, planScenario } from "../../src/simulation/plan.js";
import { serve, testInChromium } from "../support/browser.js";
import { examples } from "../support/examples.js";
import { testInFirefox } from "../support/firefox.js";

async function smallestExample(model) {
  const definition = await findModel(models, { model });
  const size = (scenario) => planScenario(definition, scenario).memoryBytes;
  const own = Object.values(examples).filter((scenario) => scenario.model === model);
  return own.reduce((smallest, next) => (size(next) < size(smallest) ? next : smallest));
}

/** The smallest examples leave the pool idle, and this does not. */
const pooled = mergeScenario(examples["gradflex-3d"], { time: { steps: 3 } });
const scenarios = { pooled };
// That every registered model has an example is the concern of test/models/every-model.test.ts.
for (const model of new Set(Object.values(examples).map(({ model }) => model))) {
  scenarios[model] = mergeScenario(await smallestExample(model), { time: { steps: 10 } });
}

const hashes = {};
for (const [name, scenario] of Object.entries(scenarios)) {
  const simulation = await createSimulation(scenario, { threads: 1 });
  hashes[name] = (await simulation.run()).stateHash;
  simulation.dispose();
}

const outcome = (names, threads, singleThreadReason = null) =>
  Object.fromEntries(names.map((name) => [name, { stateHash: hashes[name], threads, singleThreadReason }]));
const inBoth = (result) => ({ index: result, worker: result });
const text = JSON.stringify;

/**
 * Visits pages one after another, each with its own headers, and gives the value of each one's expression with the
 * directives that it violated.
 */
async function visit(open, pages) {
  const results = [];
  let [next, finish] = [null, null];
  const finished = new Promise((resolve) => (finish = resolve));
  const onPost = (body) => results.push(JSON.parse(body)) === pages.length && finish(results);
  for (const { expression, ...options } of pages.toReversed()) {
    const script = `
      import { interrupt, runAll } from "/test/browser/exercises.js";
      const violations = new Set();
      addEventListener("securitypolicyviolation", (event) => violations.add(event.effectiveDirective));
      const value = await (async () => ${expression})().catch(String);
      await new Promise((resolve) => setTimeout(resolve, 50));
      await fetch("/", { method: "POST", body: JSON.stringify({ value, violations: [...violations] }) });
      ${next ? `location.href = "${next}";` : ""}`;
    const files = { "/index.html": `<script type="module" src="page.js"></script>`, "/page.js": script };
    next = (await serve(".", { ...options, files, onPost })).url;
  }
  return Promise.race([finished, open(next).then(() => finished)]);
}

describe.each([
  ["Chromium", testInChromium],
  ["Firefox", testInFirefox],
])("%s", (_, testInBrowser) => {
  testInBrowser("every model gives Node's bits, with and without isolation", async (open) => {
    const expression = `[await runAll(${text(scenarios)}, { threads: 2 }), await interrupt(${text(pooled)})]`;
    const [isolated, plain] = await visit(open, [{ expression, isolated: true }, { expression }]);
    const [names, interrupted] = [Object.keys(scenarios), { reason: "enough", same: true }];
    expect(isolated.value).toEqual([inBoth(outcome(names, 2)), interrupted]);
    expect(plain.value).toEqual([inBoth(outcome(names, 1, "The page is not cross-origin isolated.")), interrupted]);
  });

  testInBrowser("a Content-Security-Policy gives the same bits or a clear error", async (open) => {
    const page = (policy, assets) => ({
      isolated: true,
      headers: { "Content-Security-Policy": `default-src 'self'; ${policy}` },
      expression: `runAll(${text({ pooled })}, ${text({ threads: 2, assets })})`,
    });
    const wasm = "script-src 'self' 'wasm-unsafe-eval'";
    const [served, blobs, noBlobs, noWasm, missing] = await visit(open, [
      page(wasm, "build/assets"),
      page(`${wasm}; worker-src blob:`),
      page(wasm),
      page("worker-src blob:"),
      page(wasm, "nowhere"),
    ]);
    for (const result of [served, blobs])
      expect(result).toEqual({ value: inBoth(outcome(["pooled"], 2)), violations: [] });
    expect(noBlobs.value).toEqual({
      index: outcome(["pooled"], 1, expect.stringMatching(/could not start.*options\.assets/)),
      worker: { pooled: expect.stringMatching(/^RunError: .*could not start.*options\.assets/) },
    });
    expect(noWasm.value).toEqual(inBoth({ pooled: expect.stringMatching(/^RunError: .*'wasm-unsafe-eval'/) }));
    expect(missing.value).toEqual(inBoth({ pooled: expect.stringMatching(/^RunError: .*\/nowhere\/.* did not load/) }));
  });
});
