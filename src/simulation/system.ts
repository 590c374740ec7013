import { analysisFamily, type AnalysisKernels } from "../../build/kernels/analysis.js";
import { Analysis } from "../analysis/analysis.js";
import type { Subject, Theory } from "../analysis/measurement.js";
import { LayerMoments } from "../analysis/moments.js";
import { loadDomainKernels, type DomainKernels } from "../grid/domain.js";
import type { Field } from "../grid/field.js";
import { FieldInspector } from "../grid/inspect.js";
import { InputError } from "../runtime/errors.js";
import { Workspace } from "../runtime/workspace.js";
import type { InputFiles } from "./input-files.js";
import type { Assessment, Model, ModelBuilder, ModelDefinition } from "./model.js";
import type { Plan } from "./plan.js";

/** All that must be awaited before a model can be built. */
export interface Toolkit {
  workspace: Workspace;
  builder: ModelBuilder;
  domainKernels: DomainKernels;
  analysisKernels: AnalysisKernels;
}

export async function loadToolkit(workspace: Workspace, definition: ModelDefinition): Promise<Toolkit> {
  return {
    workspace,
    builder: await definition.load(workspace),
    domainKernels: await loadDomainKernels(workspace),
    analysisKernels: await workspace.load(analysisFamily),
  };
}

/** Three digits, rounded down, so that the figure shown is itself stable. */
function roundedDown(value: number): number {
  const nearest = Number(value.toPrecision(3));
  return nearest <= value ? nearest : Number((value * 0.995).toPrecision(3));
}

export function describeInstability({ instability }: Assessment, step: number): string | undefined {
  if (!instability) return undefined;
  return `time.step is ${step}, which is unstable: ${instability.reason}. The largest stable step is ${roundedDown(instability.largestStableStep)}.`;
}

/** A model and its analysis for one set of parameters, in memory of their own. */
export class System {
  readonly model: Model;
  readonly subject: Subject;
  readonly analysis: Analysis | undefined;
  readonly inspector: FieldInspector;
  private readonly workspace: Workspace;
  private readonly moments: LayerMoments;

  constructor(
    toolkit: Toolkit,
    readonly plan: Plan,
    readonly files: InputFiles,
  ) {
    const workspace = (this.workspace = Workspace.open({ runtime: toolkit.workspace.runtime }));
    try {
      const domain = { grid: plan.grid, workspace, kernels: toolkit.domainKernels };
      this.model = toolkit.builder.build(plan.scenario, domain, files);
      this.subject = {
        domain,
        fields: this.model.derived?.fields ?? this.model.state,
        kernels: toolkit.analysisKernels,
      };
      this.analysis = plan.analysis && new Analysis(this.subject, plan.analysis);
      this.inspector = new FieldInspector(domain);
      this.moments = new LayerMoments(this.subject);
    } catch (error) {
      workspace.dispose();
      throw error;
    }
  }

  /** Runs `prepare`, and releases the system if that fails. */
  prepared(prepare: (system: System) => void): this {
    try {
      prepare(this);
      return this;
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Every field, brought up to date. */
  fields(): Readonly<Record<string, Field>> {
    this.model.derived?.refresh();
    return this.subject.fields;
  }

  /** Those for pictures and snapshots. */
  shownFields(): Record<string, Field> {
    const shown = this.model.derived?.shown;
    return Object.fromEntries(Object.entries(this.fields()).filter(([name]) => shown?.includes(name) ?? true));
  }

  theory(): Theory {
    const means = Object.entries(this.fields()).map(
      ([name, field]) => [name, this.moments.overall(field).mean] as const,
    );
    return this.model.theory(Object.fromEntries(means));
  }

  requireStable(time: number): void {
    const { step, allowUnstable } = this.plan.scenario.time;
    const problem = allowUnstable ? undefined : describeInstability(this.model.assess(time), step);
    if (problem) throw new InputError(`${problem} To run all the same, set time.allowUnstable = true.`);
  }

  dispose(): void {
    this.workspace.dispose();
  }
}
