// ∂c/∂t + ∇·[(v − v_s) c] + v·∇c̄ = χ ∇²c + ∇·Ψ/ρ,  with ⟨Ψ²⟩ = 2χρM c(1 − c)/(ΔV Δt).
import type { IncompressibleKernels, SoluteAxis } from "../../../build/kernels/incompressible.js";
import { Boundary, noiseWeights } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { Field } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn } from "../../grid/grid.js";
import { HelmholtzSolver } from "../../grid/helmholtz.js";
import type { NoiseSet } from "../../grid/noise.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { driftTable, soluteCondition, type SoluteParameters } from "../../simulation/schema/solute.js";
import { STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";

export class Solute {
  readonly massFraction: Field;
  readonly boundary: Boundary;
  private readonly predicted: Field;
  private readonly next: Field;
  private readonly solver: HelmholtzSolver;
  private readonly axes: Omit<SoluteAxis, "velocity" | "predictedVelocity">[];
  private readonly fluxAmplitude: number;
  private readonly timeStep: number;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: IncompressibleKernels,
    scenario: Scenario,
    readonly parameters: SoluteParameters,
    files: InputFiles,
    noise: NoiseSet,
  ) {
    const { grid } = domain;
    const { diffusivity, molecularVolume, imposedGradient } = parameters;
    const field = (this.massFraction = new Field(domain));
    this.timeStep = scenario.time.step;
    this.predicted = new Field(domain);
    this.next = new Field(domain);
    this.boundary = new Boundary(field, (axis, side) => soluteCondition(scenario, files, axis, side));
    this.solver = new HelmholtzSolver(domain, this.boundary.kinds);
    this.fluxAmplitude = Math.sqrt(
      (2 * diffusivity * molecularVolume * scenario.noise.mass) / (grid.cellVolume * this.timeStep),
    );
    const staggerings = grid.axes.map((axis) => [`mass_flux_${AXIS_NAMES[axis]}`, staggeredOn(axis)] as const);
    const normals = Object.values(noise.add(STREAMS.massFlux, Object.fromEntries(staggerings), this.fluxAmplitude));
    this.axes = grid.axes.map((axis) => ({
      drift: driftTable(scenario, field, axis),
      imposedGradient: imposedGradient[axis],
      noise: { normals: normals[axis].start, weights: noiseWeights(field, this.boundary, axis) },
    }));
  }

  /** Predictor and corrector, carried by the velocity at the start and at the end of the step; both with ghosts. */
  step(time: number, velocity: readonly Field[], endVelocity: readonly Field[]): void {
    const { massFraction, predicted, next, boundary } = this;
    const endTime = time + this.timeStep;
    boundary.fillGhosts(massFraction, time);
    this.explicitTerms(predicted, massFraction, velocity, velocity);
    this.solve(predicted, endTime);
    boundary.fillGhosts(predicted, endTime);
    this.explicitTerms(next, predicted, velocity, endVelocity);
    this.solve(next, endTime);
    massFraction.swap(next);
  }

  /** result = c + ½χΔt L c + Δt D Ψ/ρ + Δt times the mean of the advective terms at c and at `predicted`. */
  explicitTerms(result: Field, predicted: Field, velocity: readonly Field[], endVelocity: readonly Field[]): void {
    const { grid } = this.domain;
    const { fluxAmplitude, timeStep } = this;
    this.kernels.advanceSolute(
      { ...grid.rows(3.5 * grid.dimension), scratchBytes: 4 * 8 * (grid.cells[0] + 4) },
      {
        mesh: grid.mesh,
        terms: {
          axes: this.axes.map(({ drift, imposedGradient, noise }, axis) => ({
            velocity: velocity[axis].start,
            predictedVelocity: endVelocity[axis].start,
            drift,
            imposedGradient,
            noise,
          })),
          massFraction: this.massFraction.start,
          predicted: predicted.start,
          result: result.start,
          timeStep,
          diffusivity: this.parameters.diffusivity,
          fluxAmplitude,
        },
      },
    );
  }

  private solve(field: Field, endTime: number): void {
    const a = 0.5 * this.parameters.diffusivity * this.timeStep;
    this.boundary.addWallTerms(field, a, endTime);
    this.solver.solve(field, a);
  }
}
