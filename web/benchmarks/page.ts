// The benchmark page. Its rows are those of `fluctus bench --json`.
import type { BenchmarkRow } from "../../src/benchmarks/harness.js";
import { benchmarkCases, selectCases } from "../../src/benchmarks/registry.js";
import { markup } from "../../src/report/html.js";
import { formatCount, formatDuration } from "../../src/report/numbers.js";
import { messageOf } from "../../src/runtime/errors.js";
import { OUTLIVE_MILLISECONDS, processorCount, singleThreadReason, startThread } from "../../src/runtime/platform.js";
import { VERSION } from "../../src/simulation/version.js";
import { byId, download, render, setOptions, setText } from "../dom.js";
import { ASSETS, explainOneThread } from "../threads.js";
import { engineOf } from "./engine.js";
import type { CaseAnswer, CaseRequest } from "./worker.js";

const engine = engineOf(navigator.userAgent);
const [run, save] = ["run", "save"].map((id) => byId(id, HTMLButtonElement));
const [status, failure, json] = ["status", "failure", "json"].map((id) => byId(id, HTMLElement));
const choice = byId("cases", HTMLSelectElement);
const progress = byId("progress", HTMLProgressElement);

/** The latest of each case. */
const results = new Map<string, BenchmarkRow[]>();
let running: AbortController | undefined;

function showResults(): void {
  const rows = benchmarkCases.map(({ name, title }) => {
    const [one, two] = [0, 1].map((index) => results.get(name)?.at(index));
    const times = [one, two].map((row) => (row ? formatDuration(row.seconds) : "-"));
    const cells = [...times, two?.ratio?.toFixed(2) ?? "-"].map((cell) => markup`<td>${cell}</td>`);
    return markup`<tr><td>${name}<span class="note">${title}</span></td>${cells}</tr>`;
  });
  const head = ["Case", "One thread", "Two threads", "Gain"].map((title) => markup`<th scope="col">${title}</th>`);
  render(byId("results", HTMLElement), markup`<table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>`);
  setText(json, `${JSON.stringify([...results.values()].flat(), null, 2)}\n`);
  save.disabled = results.size === 0;
}

/** A case has a worker to itself, since only ending that can stop it. */
async function timeCase(request: CaseRequest, signal: AbortSignal): Promise<CaseAnswer> {
  const worker = await startThread(new URL("benchmark-worker.js", ASSETS));
  return new Promise<CaseAnswer>((resolve) => {
    signal.onabort = () => resolve({ rows: [] });
    if (signal.aborted) resolve({ rows: [] });
    worker.listen((answer) => resolve(answer as CaseAnswer));
    worker.onFailure((failure) => resolve({ failure }));
    worker.post(request);
  }).finally(() => setTimeout(() => worker.terminate(), signal.aborted ? 0 : OUTLIVE_MILLISECONDS));
}

async function runChosen(signal: AbortSignal): Promise<void> {
  const cases = selectCases(choice.value || undefined);
  const failures: string[] = [];
  progress.max = cases.length;
  for (const [index, { name }] of cases.entries()) {
    progress.value = index;
    setText(status, `Timing ${name}, ${index + 1} of ${cases.length}`);
    const answer = await timeCase({ name, engine, assets: ASSETS }, signal);
    if (signal.aborted) return setText(status, "Stopped");
    if ("rows" in answer) results.set(name, answer.rows);
    else failures.push(`${name}: ${answer.failure}`);
    setText(failure, failures.join("\n"));
    showResults();
  }
  progress.value = cases.length;
  setText(status, "Done");
}

run.addEventListener("click", () => {
  if (running) return running.abort();
  running = new AbortController();
  setText(run, "Stop");
  runChosen(running.signal)
    .catch((error: unknown) => setText(failure, messageOf(error)))
    .finally(() => {
      running = undefined;
      setText(run, "Run");
    });
});
save.addEventListener("click", () => download("benchmarks.json", json.textContent));

setOptions(choice, [["", "All cases"], ...benchmarkCases.map(({ name }): [string, string] => [name, name])]);
setText(byId("engine", HTMLElement), `${engine} · ${formatCount(processorCount(), "processor")}`);
setText(byId("version", HTMLElement), `fluctus ${VERSION}`);
explainOneThread(singleThreadReason());
showResults();
