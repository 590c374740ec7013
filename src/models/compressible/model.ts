import type { Theory } from "../../analysis/measurement.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { NoiseSet } from "../../grid/noise.js";
import { RungeKutta } from "../../grid/runge-kutta.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { assess } from "./assessment.js";
import { createState, GasFields, partsOf } from "./fields.js";
import { Gas } from "./gas.js";
import { addFluctuations, evaluateInitial } from "./initial.js";
import type { Scenario } from "./schema.js";
import type { Kernels, SpatialScheme } from "./scheme.js";
import { Sides } from "./sides.js";
import { equilibriumTheory } from "./theory.js";

export class CompressibleModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: GasFields;
  readonly noise: NoiseSet;
  readonly failureAdvice =
    "A density or a temperature may have turned negative; shorten time.step, or use cells that hold more molecules.";
  readonly gas: Gas;
  readonly sides: Sides;
  readonly inspector: FieldInspector;
  readonly integrator: RungeKutta;
  private readonly momentum: Field[];

  constructor(
    readonly domain: Domain,
    kernels: Kernels,
    readonly scenario: Scenario,
    private readonly files: InputFiles,
    readonly scheme: SpatialScheme,
  ) {
    const gas = (this.gas = new Gas(domain.workspace, kernels.gas, scenario));
    this.state = createState(domain, gas.masses.length, (axis) => scheme.momentumAt(axis));
    const conserved = Object.values(this.state);
    this.momentum = partsOf(conserved).momentum;
    this.noise = new NoiseSet(domain);
    const takeStage = scheme.prepare(domain, kernels, scenario, gas, conserved);
    const sources = scheme.noiseSources(scenario, domain.grid);
    this.integrator = new RungeKutta(conserved, scenario.time.step, scenario.scheme, this.noise, sources, (work) => {
      this.sides.fillGhosts(work.input, work.time);
      takeStage(work);
    });
    this.derived = new GasFields(kernels.gas, gas, this.state, (staggering) => this.integrator.lend(staggering));
    this.sides = new Sides(kernels.gas, scenario, files, gas, this.derived);
    this.inspector = new FieldInspector(domain);
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { scenario, gas, derived } = this;
    evaluateInitial(scenario, this.files, gas, derived);
    if (scenario.noise.initial > 0) addFluctuations(scenario.noise.initial, gas, derived, label);
    this.sides.close(derived.velocity);
    derived.conserve();
    return [];
  }

  step(time: number): void {
    this.sides.close(this.momentum);
    this.integrator.step(time);
  }

  assess(time: number): Assessment {
    return assess(this, time);
  }

  theory(means: Record<string, number>): Theory {
    return equilibriumTheory(this, means);
  }
}
