// ∂u/∂t + a·∇u = μ ∇²u + √(2μS) ∇·W, on cells (Donev et al. 2010, section 5).
import type { Difference, ScalarKernels } from "../../../build/kernels/scalar.js";
import type { Theory } from "../../analysis/measurement.js";
import { halfPhases } from "../../analysis/wavevectors.js";
import { Boundary, NOISE_WEIGHT, scaleSide, type WallCondition } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, Field, wrap } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn } from "../../grid/grid.js";
import { RealModeFunctions, type ModeFunctions } from "../../grid/mode-functions.js";
import { NoiseSet, thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { FIRST_INITIAL_STREAM } from "../../grid/runge-kutta.js";
import { StagedField } from "../../grid/staged-field.js";
import { triple, type Triple } from "../../numerics/block.js";
import type { Complex } from "../../numerics/integrators/filters.js";
import { stagesOf, type Rates, type Stage } from "../../numerics/integrators/stages.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { advectiveStability, cellNumber, courantNumber } from "../../simulation/advective-stability.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { FourierFunctions } from "./fourier-functions.js";
import { FIELD, type Scenario } from "./schema.js";
import { advectionSymbol, dampingSymbol, stencilsOf, type Stencil, type Stencils } from "./stencils.js";
import { equilibriumTheory } from "./theory.js";

export function stagesFor({ scheme, scalar }: Scenario): Stage[] {
  return stagesOf(scheme, scheme.implicitAdvection || !scalar.velocity?.some((speed) => speed !== 0));
}

function wallCondition({ boundaries }: Scenario, files: InputFiles, axis: number, side: number): WallCondition {
  const { key, value = "no-flux" } = wallSetting(boundaries, axis, side, FIELD);
  return value === "no-flux" ? { kind: "gradient" } : { kind: "value", data: prescribe(key, value, files, FIELD) };
}

const scaled = ({ start: field }: Field, [near, far]: Stencil, factor: number): Difference => ({
  field,
  near: near * factor,
  far: far * factor,
});

export class AdvectionDiffusionModel extends StagedField implements Model {
  readonly state: Record<string, Field>;
  readonly failureAdvice = "Shorten time.step.";
  readonly stencils: Stencils;
  readonly velocity: Triple;
  protected readonly functions: ModeFunctions;
  private readonly boundary: Boundary;
  private readonly fluxes: Field[];

  constructor(
    readonly domain: Domain,
    private readonly kernels: ScalarKernels,
    readonly scenario: Scenario,
    readonly files: InputFiles,
    readonly noise = new NoiseSet(domain),
  ) {
    const { grid } = domain;
    const { scalar, scheme } = scenario;
    super(new Field(domain), stagesFor(scenario), noise, {
      staggerings: Object.fromEntries(grid.axes.map((axis) => [`flux_${AXIS_NAMES[axis]}`, staggeredOn(axis)])),
      amplitude: scalar.diffusivity * scalar.structureFactor * scenario.noise.mass,
    });
    this.state = { [FIELD]: this.field };
    this.stencils = stencilsOf(scenario);
    this.velocity = triple((axis) => scalar.velocity?.[axis] ?? 0);
    this.boundary = new Boundary(this.field, (axis, side) => wallCondition(scenario, files, axis, side));
    this.fluxes = faceFields(domain);
    const decay = (axis: number, wavenumber: number): number =>
      this.diffusionNumber(axis) * dampingSymbol(this.stencils, wavenumber * grid.spacing[axis]);
    this.functions = scheme.implicitAdvection
      ? new FourierFunctions(domain, kernels, (mode) => this.symbol(mode), this.stages)
      : new RealModeFunctions(this.field, this.boundary.kinds, decay, this.stages);
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { initial, noise, scalar } = this.scenario;
    Prescribed.onField(this.field, prescribe(`initial.${FIELD}`, initial.concentration, this.files, FIELD)).setTime(0);
    const variance = (noise.initial * scalar.structureFactor) / this.domain.grid.cellVolume;
    if (variance > 0) thermalise(this.field, { ...label, stream: FIRST_INITIAL_STREAM }, () => variance);
    return [];
  }

  takeStage(stage: Stage, start: Field, input: Field, result: Field, time: number): void {
    const { grid } = this.domain;
    const { stencils, scenario, boundary } = this;
    const { step } = scenario.time;
    boundary.fillGhosts(input, time + stage.delay * step);
    for (const axis of grid.axes) this.formFlux(stage, start, input, axis);
    wrap(this.fluxes, 2);
    const carried = ({ linear, explicit }: Rates, axis: number): number =>
      (-(scenario.scheme.implicitAdvection ? linear : explicit) * this.velocity[axis] * step) / grid.spacing[axis];
    this.kernels.advanceScalar(grid.rows(2 * grid.dimension), {
      mesh: grid.mesh,
      result: result.start,
      start: start.start,
      input: input.start,
      kept: stage.kept,
      axes: grid.axes.map((axis) => ({
        divergence: scaled(this.fluxes[axis], stencils.divergence, 1),
        startAdvection: scaled(start, stencils.advection, carried(stage.start, axis)),
        inputAdvection: scaled(input, stencils.advection, carried(stage.input, axis)),
      })),
    });
    if (stage.implicit === 0) return;
    boundary.addWallTerms(result, stage.implicit * scenario.scalar.diffusivity * step, time + stage.reach * step);
    this.functions.solve(stage.implicit, result);
  }

  assess(): Assessment {
    const { stencils, stages, scenario } = this;
    const { grid } = this.domain;
    const { step, steps } = scenario.time;
    const speeds = triple((axis) => Math.abs(this.velocity[axis]));
    const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
    const diffusivity = Math.max(...grid.axes.map((axis) => this.diffusivity(axis)));
    const transport = { speeds, thermal: 0, diffusivity };
    return {
      ...advectiveStability(grid, [transport], step, steps, {
        stages,
        courantLimit: Infinity,
        damping: (phase) => dampingSymbol(stencils, 2 * Math.sin(phase / 2)),
        frequency: (phase) => advectionSymbol(stencils, phase),
        linearAdvection: scenario.scheme.implicitAdvection,
      }),
      diagnostics: {
        advectiveCfl: courantNumber(grid, transport, step),
        diffusiveCfl: (diffusivity * step) / finest ** 2,
        cellPecletNumber: cellNumber(grid, transport),
        cellVolume: grid.cellVolume,
      },
    };
  }

  theory(): Theory {
    return equilibriumTheory(this);
  }

  /** μ, and along the flow any artificial part. */
  private diffusivity(axis: number): number {
    const { scalar, scheme, time } = this.scenario;
    return (
      scalar.diffusivity +
      (scheme.artificialDiffusion ? (this.velocity[axis] * this.velocity[axis] * time.step) / 2 : 0)
    );
  }

  private diffusionNumber(axis: number): number {
    const spacing = this.domain.grid.spacing[axis];
    return (this.diffusivity(axis) * this.scenario.time.step) / (spacing * spacing);
  }

  /** −LΔt, advection included. */
  private symbol(mode: Triple): Complex {
    const { grid, kernels } = this.domain;
    const phases = halfPhases(grid, mode);
    const sum = (term: (axis: number) => number): number => grid.axes.reduce((total, axis) => total + term(axis), 0);
    const courant = (axis: number): number => (this.velocity[axis] * this.scenario.time.step) / grid.spacing[axis];
    return [
      sum((axis) => this.diffusionNumber(axis) * dampingSymbol(this.stencils, 2 * kernels.formula.sin(phases[axis]))),
      sum((axis) => courant(axis) * advectionSymbol(this.stencils, 2 * phases[axis], kernels.formula.sin)),
    ];
  }

  /** What diffusion and the noise carry down an axis in a stage, as a change of the concentration. */
  private formFlux(stage: Stage, start: Field, input: Field, axis: number): void {
    const { grid } = this.domain;
    const { scalar, noise, time } = this.scenario;
    const [flux, { gradient }, number] = [this.fluxes[axis], this.stencils, this.diffusionNumber(axis)];
    const variance = (2 * scalar.diffusivity * scalar.structureFactor * noise.mass * time.step) / grid.cellVolume;
    this.kernels.randomFluxes(grid.pairs(1.5), {
      flux: flux.start,
      noise: this.noiseOf(stage, Math.sqrt(variance) / grid.spacing[axis]),
      axis,
    });
    this.boundary.kinds[axis]?.forEach((kind, side) => scaleSide(flux, axis, side, NOISE_WEIGHT[kind]));
    this.kernels.addGradients(grid.pairs(3), {
      flux: flux.start,
      stride: 8 * grid.strides[axis],
      start: scaled(start, gradient, stage.start.linear * number),
      input: scaled(input, gradient, stage.input.linear * number),
    });
  }
}
