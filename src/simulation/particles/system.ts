import type { AnalysisKernels } from "../../../build/kernels/analysis.js";
import { Profile } from "../../analysis/moments.js";
import { ParticleAnalysis, type ParticleAnalysisPlan } from "../../analysis/particles/analysis.js";
import type { ParticleTheory } from "../../analysis/particles/subject.js";
import { Field } from "../../grid/field.js";
import { FieldInspector, joinHashes } from "../../grid/inspect.js";
import type { ParticleArray, ParticleLayout } from "../../particles/layout.js";
import { InputError, naming } from "../../runtime/errors.js";
import type { InputFiles } from "../input-files.js";
import type { Plan } from "../plan.js";
import { System } from "../system.js";
import type { ParticleDomain, ParticleModel } from "./model.js";
import { requireInside, startingPositions } from "./positions.js";
import type { ParticleScenario } from "./schema.js";

export interface ParticlePlan<Scenario extends ParticleScenario = ParticleScenario> extends Plan {
  scenario: Scenario;
  particles: ParticleLayout;
  analysis: ParticleAnalysisPlan | undefined;
}

/** A model of particles and its analysis. */
export class ParticleSystem extends System {
  readonly analysis: ParticleAnalysis | undefined;
  private readonly inspector: FieldInspector | undefined;
  /** Room for a hash or a flag. */
  private readonly word: Int32Array;
  /** Whether the averages take in the derived fields. */
  private readonly samplesGrid: boolean;

  constructor(
    override readonly plan: ParticlePlan,
    files: InputFiles,
    private readonly domain: ParticleDomain,
    readonly model: ParticleModel,
    analysisKernels: AnalysisKernels,
  ) {
    super(plan, files, domain.workspace);
    const { workspace, layout, grid } = domain;
    const { derived, conduction } = model;
    this.word = workspace.int32(2);
    this.inspector = grid && new FieldInspector({ ...domain, grid });
    const profiles = (plan.analysis?.profileAxes ?? []).flatMap((axis) =>
      derived
        ? Object.keys(derived.fields).map((name) => new Profile({ ...derived, kernels: analysisKernels }, name, axis))
        : [],
    );
    this.samplesGrid = profiles.length > 0;
    const subject = {
      ...domain,
      positions: model.state.positions.data,
      starts: workspace.int32(layout.starts),
      conduction,
    };
    this.analysis =
      plan.analysis && new ParticleAnalysis(subject, plan.analysis, [...profiles, ...(model.measurements?.() ?? [])]);
  }

  override initialise(): string[] {
    this.model.state.positions.write(startingPositions(this.domain, this.plan.scenario, this.files));
    return super.initialise();
  }

  fields(names = this.plan.fieldNames): Readonly<Record<string, Field | ParticleArray>> {
    const { state, derived } = this.model;
    if (names.some((name) => !(name in state))) derived?.refresh();
    return { ...state, ...derived?.fields };
  }

  shownFields(): Record<string, Field> {
    const entries = Object.entries(this.fields());
    return Object.fromEntries(entries.filter((entry): entry is [string, Field] => entry[1] instanceof Field));
  }

  assign(name: string, values: Float64Array): void {
    const { state } = this.model;
    if (!(name in state))
      throw new InputError(
        `${name} follows from the state, and cannot be set; set ${Object.keys(state).join(" or ")}.`,
      );
    if (name === "positions") naming(name, () => requireInside(this.domain.layout, values));
    state[name].write(values);
  }

  observe(accumulate: boolean): Record<string, number> | undefined {
    if (accumulate && this.samplesGrid) this.model.derived?.refresh();
    return this.analysis?.observe(accumulate);
  }

  theory(): ParticleTheory {
    return this.model.theory();
  }

  hash(): string {
    const hashes = new BigUint64Array(this.word.buffer, this.word.byteOffset, 1);
    const hashOf = (array: Field | ParticleArray): bigint => {
      if (array instanceof Field) return BigInt(`0x${this.inspector?.hash([array])}`);
      const plane = { field: array.data, count: array.length, rows: 1, rowStride: 0, planeStride: 0, hashes };
      this.domain.kernels.grid.hashPlanes({ count: 1, cost: 0 }, plane);
      return hashes[0];
    };
    return joinHashes(Object.values(this.model.state).map(hashOf));
  }

  findNonFinite(): string | undefined {
    for (const [name, array] of Object.entries(this.model.state)) {
      const place = array instanceof Field ? this.inspector?.nonFinitePlace(array) : this.nonFinitePlace(array);
      if (place) return `${name} is not finite ${place}`;
    }
    return undefined;
  }

  private nonFinitePlace({ data, width }: ParticleArray): string | undefined {
    const flag = this.word.fill(0);
    this.domain.kernels.fft.flagNonFinite({ count: data.length, cost: 0.3 }, { flag, values: data });
    if (flag[0] === 0) return undefined;
    return `for particle ${Math.floor(data.findIndex((value) => !Number.isFinite(value)) / width)}`;
  }
}
