// A model whose state lies on a grid, as the simulation layer runs it.
import { analysisFamily } from "../../build/kernels/analysis.js";
import { Analysis, analysisMemory, type AnalysisPlan } from "../analysis/analysis.js";
import type { Subject, Theory } from "../analysis/measurement.js";
import { LayerMoments } from "../analysis/moments.js";
import type { Observable } from "../analysis/observable.js";
import { loadDomainKernels } from "../grid/domain.js";
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import { FieldInspector } from "../grid/inspect.js";
import type { NdArray } from "../io/array.js";
import { quote } from "../runtime/checks.js";
import type { InputFiles } from "./input-files.js";
import { requireMemory } from "./memory.js";
import type { Model, ModelDefinition, SystemDefinition } from "./model.js";
import type { Plan } from "./plan.js";
import { analysisPlan } from "./schema/analysis-plan.js";
import { gridOf } from "./schema/geometry.js";
import { filledIn, parseWith } from "./schema/parse.js";
import type { CommonScenario } from "./schema/tables.js";
import { System } from "./system.js";

export interface GridPlan extends Plan {
  scenario: CommonScenario;
  grid: Grid;
  analysis: AnalysisPlan | undefined;
}

export class GridSystem extends System {
  readonly analysis: Analysis | undefined;
  private readonly inspector: FieldInspector;
  private readonly moments: LayerMoments;

  constructor(
    override readonly plan: GridPlan,
    files: InputFiles,
    readonly model: Model,
    readonly subject: Subject,
  ) {
    super(plan, files, subject.domain.workspace);
    this.analysis = plan.analysis && new Analysis(subject, plan.analysis);
    this.inspector = new FieldInspector(subject.domain);
    this.moments = new LayerMoments(subject);
  }

  fields(): Readonly<Record<string, Field>> {
    this.model.derived?.refresh();
    return this.subject.fields;
  }

  shownFields(): Record<string, Field> {
    const shown = this.model.derived?.shown;
    return Object.fromEntries(Object.entries(this.fields()).filter(([name]) => shown?.includes(name) ?? true));
  }

  assign(name: string, values: Float64Array): void {
    const { derived, state } = this.model;
    if (derived) derived.assign(name, values);
    else state[name].write(values);
  }

  observe(accumulate: boolean): Record<string, number> | undefined {
    this.model.derived?.refresh();
    const row = this.analysis?.observe(accumulate);
    for (const [name, observable] of Object.entries(this.model.observables?.() ?? {}))
      if (row && observable.kind === "scalar") row[name] = observable.value;
    return row;
  }

  override presentObservables(): Record<string, Observable> {
    if (!this.model.observables) return {};
    this.model.derived?.refresh();
    const all = Object.entries(this.model.observables());
    return Object.fromEntries(all.filter(([, { kind, value }]) => kind === "curve" || Number.isFinite(value)));
  }

  theory(): Theory {
    const means = Object.entries(this.fields()).map(
      ([name, field]) => [name, this.moments.overall(field).mean] as const,
    );
    return this.model.theory(Object.fromEntries(means));
  }

  override spectra(): Iterable<[string, NdArray]> {
    return this.analysis?.spectra(this.theory()) ?? [];
  }

  hash(): string {
    return this.inspector.hash(Object.values(this.model.state));
  }

  findNonFinite(): string | undefined {
    if (this.inspector.allFinite(Object.values(this.model.state))) return undefined;
    for (const [name, field] of Object.entries(this.model.state)) {
      const place = this.inspector.nonFinitePlace(field);
      if (place) return `${name} is not finite ${place}`;
    }
    return undefined;
  }
}

export function gridModel(model: ModelDefinition): SystemDefinition {
  const definition: SystemDefinition<GridPlan> = {
    schema: model.schema,
    plan(given) {
      const filled = filledIn(model.schema, given);
      const grid = gridOf(filled, model.halo);
      if (grid.dimension < 3) filled.grid.depth ??= 1;
      model.complete(filled, grid);
      // Parsing again puts the keys just filled in where they belong.
      const scenario = parseWith(model.schema, filled);
      const fieldNames = model.fieldNames(scenario, grid);
      const analysis = analysisPlan(scenario, grid, fieldNames);
      const memoryBytes =
        model.memory(scenario, grid) + (analysis ? analysisMemory(grid, fieldNames.length, analysis) : 0);
      const plan = { definition, scenario, fieldNames, grid, analysis, memoryBytes };
      requireMemory(
        plan,
        `grid.cells is ${quote(scenario.grid.cells)}`,
        `fewer cells${analysis ? " or fewer spectra" : ""}`,
      );
      return plan;
    },
    async load(shared) {
      const builder = await model.load(shared);
      const [domainKernels, kernels] = [await loadDomainKernels(shared), await shared.load(analysisFamily)];
      return {
        build(plan, files, workspace) {
          const domain = { grid: plan.grid, workspace, kernels: domainKernels };
          const built = builder.build(plan.scenario, domain, files);
          return new GridSystem(plan, files, built, { domain, fields: built.derived?.fields ?? built.state, kernels });
        },
      };
    },
  };
  return definition;
}
