// ∂u/∂t + c u ∂u/∂x = ν ∂²u/∂x² + √(2νε) ∂Z/∂x (Delong et al. 2013). u lives on faces, so a fixed end is an entry of its
// own, a whole cell from the first unknown, and every cell carries the same noise.
import type { BurgersTerm, ScalarKernels } from "../../../build/kernels/scalar.js";
import type { Theory } from "../../analysis/measurement.js";
import type { Domain } from "../../grid/domain.js";
import { Field, wrap } from "../../grid/field.js";
import { staggeredOn } from "../../grid/grid.js";
import { FieldInspector } from "../../grid/inspect.js";
import { RealModeFunctions, type ModeFunctions } from "../../grid/mode-functions.js";
import { freeWalls } from "../../grid/modes.js";
import { NoiseSet, thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { FIRST_INITIAL_STREAM } from "../../grid/runge-kutta.js";
import { StagedField } from "../../grid/staged-field.js";
import { stagesOf, type Rates, type Stage } from "../../numerics/integrators/stages.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { boltzmannOf } from "../../physics/units.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { velocityCondition } from "../../simulation/schema/flow.js";
import { assess } from "./assessment.js";
import type { Scenario } from "./schema.js";
import { equilibriumTheory } from "./theory.js";

export const stagesFor = ({ scheme, fluid }: Scenario): Stage[] => stagesOf(scheme, fluid.nonlinearity === 0);

export class BurgersModel extends StagedField implements Model {
  readonly state: Record<string, Field>;
  readonly failureAdvice =
    "Explicit advection has blown up; shorten time.step. See the limit in the manual's page on Burgers.";
  readonly inspector: FieldInspector;
  readonly kinematicViscosity: number;
  /** k_BT/ρ */
  readonly equipartition: number;
  /** The values at the two ends; empty if the grid is periodic. */
  readonly ends: Prescribed[];
  protected readonly functions: ModeFunctions;

  constructor(
    readonly domain: Domain,
    private readonly kernels: ScalarKernels,
    readonly scenario: Scenario,
    private readonly files: InputFiles,
    readonly noise = new NoiseSet(domain),
  ) {
    const { fluid, time } = scenario;
    const amplitude = fluid.viscosity * fluid.temperature * scenario.noise.momentum;
    super(new Field(domain, staggeredOn(0)), stagesFor(scenario), noise, {
      staggerings: { stress_xx: staggeredOn() },
      amplitude,
    });
    this.state = { velocity_x: this.field };
    this.inspector = new FieldInspector(domain);
    this.kinematicViscosity = fluid.viscosity / fluid.density;
    this.equipartition = (boltzmannOf(scenario) * fluid.temperature) / fluid.density;
    this.ends = (domain.grid.periodic[0] ? [] : [0, 1]).map((side) =>
      Prescribed.onWall(
        this.field,
        0,
        side,
        velocityCondition(scenario, files, 0, 0, side).data ?? { key: "", value: 0 },
      ),
    );
    const decay = (_: number, wavenumber: number): number =>
      this.kinematicViscosity * time.step * wavenumber * wavenumber;
    this.functions = new RealModeFunctions(this.field, freeWalls(domain), decay, this.stages);
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { field, scenario } = this;
    Prescribed.onField(
      field,
      prescribe("initial.velocity[0]", scenario.initial.velocity?.[0] ?? 0, this.files, "velocity_x"),
    ).setTime(0);
    const variance = (scenario.noise.initial * this.equipartition) / this.domain.grid.cellVolume;
    if (variance > 0) thermalise(field, { ...label, stream: FIRST_INITIAL_STREAM }, () => variance);
    this.setEnds(field, 0);
    return [];
  }

  takeStage(stage: Stage, start: Field, input: Field, result: Field, time: number): void {
    const { grid } = this.domain;
    const { fluid, scheme, noise } = this.scenario;
    const { step } = this.scenario.time;
    const [spacing] = grid.spacing;
    const viscous = (this.kinematicViscosity * step) / (spacing * spacing);
    const term = ({ start: velocity }: Field, { linear, explicit }: Rates): BurgersTerm => ({
      velocity,
      viscous: linear * viscous,
      advective: (explicit * fluid.nonlinearity * step) / spacing,
    });
    this.setEnds(input, time + stage.delay * step);
    this.kernels.burgersStage(
      { count: Math.ceil(grid.cells[0] / 2), cost: 6 },
      {
        result: result.start,
        start: term(start, stage.start),
        input: term(input, stage.input),
        kept: stage.kept,
        hamiltonian: scheme.advection === "hamiltonian",
        noise: this.noiseOf(stage, Math.sqrt((2 * viscous * this.equipartition * noise.momentum) / grid.cellVolume)),
      },
    );
    this.setEnds(result, time + stage.reach * step);
    if (stage.implicit === 0) return;
    this.ends.forEach(
      ({ values: [value] }, side) =>
        (result.data[grid.origin + (side ? grid.cells[0] - 1 : 1)] += stage.implicit * viscous * value),
    );
    this.functions.solve(stage.implicit, result);
    this.setEnds(result, time + stage.reach * step);
  }

  override step(time: number): void {
    super.step(time);
    this.setEnds(this.field, time + this.scenario.time.step);
  }

  assess(time: number): Assessment {
    return assess(this, time);
  }

  theory(means: Record<string, number>): Theory {
    return equilibriumTheory(this, means.velocity_x);
  }

  private setEnds(field: Field, time: number): void {
    const { origin, cells } = this.domain.grid;
    wrap([field]);
    this.ends.forEach((end, side) => {
      end.setTime(time);
      field.data[origin + side * cells[0]] = end.values[0];
    });
  }
}
