// The time averages beside theory, in the report's own figures.
import { curveFigure } from "../src/report/curve.js";
import { htmlTable, markup } from "../src/report/html.js";
import { formatCount } from "../src/report/numbers.js";
import { byKind, scalarTable } from "../src/report/tables.js";
import type { BaseScenario } from "../src/simulation/schema/tables.js";
import type { Summary } from "../src/simulation/summary.js";
import { byId, offer, render, setOptions, setText } from "./dom.js";

export class Measurements {
  private readonly choice = byId("curve-name", HTMLSelectElement);
  private analysis: BaseScenario["analysis"];
  private observables: Summary["observables"] = {};

  constructor() {
    this.choice.addEventListener("change", () => this.drawCurve());
  }

  start({ analysis }: BaseScenario): void {
    this.analysis = analysis;
    this.show({ observables: {}, samples: 0, warnings: [] });
  }

  show({ observables, samples, warnings }: Pick<Summary, "observables" | "samples" | "warnings">): void {
    this.observables = observables;
    const theoryFirst = Object.entries(observables).sort(
      ([, a], [, b]) => Number(a.theory === undefined) - Number(b.theory === undefined),
    );
    const curves = theoryFirst.filter(([, { kind }]) => kind === "curve");
    setOptions(
      this.choice,
      curves.map(([name, { title }]) => [name, title]),
    );
    offer(this.choice, curves.length > 1);
    this.drawCurve();

    const { scalars } = byKind(Object.fromEntries(theoryFirst));
    const table = scalars.length > 0 && htmlTable(scalarTable(scalars));
    const note = samples > 0 && `Averages over ${formatCount(samples, "sample")}. Errors are one standard error, σ.`;
    setText(byId("waiting", HTMLElement), samples > 0 ? "" : this.explainAbsence());
    render(byId("scalars", HTMLElement), markup`${table}<p class="note">${note}</p>`);
    render(byId("warnings", HTMLElement), markup`${warnings.map((warning) => markup`<li>${warning}</li>`)}`);
  }

  private explainAbsence(): string {
    if (!this.analysis) return "This scenario takes no averages. An [analysis] table asks for them.";
    return `Averages and spectra appear after step ${this.analysis.skip}.`;
  }

  private drawCurve(): void {
    const curve = this.observables[this.choice.value];
    render(byId("curve", HTMLElement), curve?.kind === "curve" && curveFigure(curve, { numbers: false }));
  }
}
