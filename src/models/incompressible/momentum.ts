// ρ (∂v/∂t + v·∇v) + ∇π = η ∇²v + ∇·Σ + f,  ∇·v = 0,  with ⟨Σ_ab²⟩ = 2η k_BT (1 + δ_ab)/(ΔV Δt).
import type { IncompressibleKernels, NoiseFlux } from "../../../build/kernels/incompressible.js";
import { Boundary, faceTable, noiseWeights } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, starts, type Field } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Staggering } from "../../grid/grid.js";
import type { NoiseSet } from "../../grid/noise.js";
import { createStokesSolver } from "../../grid/stokes/choose.js";
import type { StokesSolver } from "../../grid/stokes/solver.js";
import { BodyForce } from "../../simulation/body-force.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { velocityCondition, velocityWalls } from "../../simulation/schema/flow.js";
import { fluidParameters, STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";

export class Momentum {
  readonly velocity: Field[];
  /** The right-hand side, and after a solve the velocity at the end of the step. */
  readonly next: Field[];
  readonly boundaries: Boundary[];
  readonly solver: StokesSolver;
  /** Of the last solve. */
  iterations = 0;
  private readonly force: BodyForce;
  private readonly stress: NoiseFlux[];
  private readonly stressAmplitude: number;
  private readonly kinematicViscosity: number;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: IncompressibleKernels,
    private readonly scenario: Scenario,
    files: InputFiles,
    noise: NoiseSet,
  ) {
    const { grid } = domain;
    const { fluid, time, scheme, forces } = scenario;
    const { kinematicViscosity, equipartition } = fluidParameters(scenario);
    this.kinematicViscosity = kinematicViscosity;
    this.velocity = faceFields(domain);
    this.next = faceFields(domain);
    this.boundaries = this.velocity.map(
      (field, component) =>
        new Boundary(field, (axis, side) => velocityCondition(scenario, files, component, axis, side)),
    );
    this.solver = createStokesSolver(domain, velocityWalls(scenario, grid), scheme.tolerance);
    this.force = new BodyForce(domain, forces.body, files, time.step / 2);
    const variance = (2 * kinematicViscosity * equipartition * scenario.noise.momentum) / (grid.cellVolume * time.step);
    this.stressAmplitude = fluid.density * Math.sqrt(variance);
    this.stress = this.layOutStress(noise);
  }

  fillGhosts(velocity: readonly Field[], time: number): void {
    velocity.forEach((component, axis) => this.boundaries[axis].fillGhosts(component, time));
  }

  /**
   * next = v + ½νΔt L v + Δt (D Σ + f)/ρ, with f at mid-step. Given `predicted`, next also gets ½Δt A(v), and
   * `predicted` is next + ½Δt A(v).
   */
  explicitTerms(time: number, predicted: readonly Field[] = []): void {
    const { grid } = this.domain;
    const { stress, stressAmplitude, kinematicViscosity } = this;
    const timeStep = this.scenario.time.step;
    this.force.setTime(time + timeStep / 2);
    this.fillGhosts(this.velocity, time);
    this.kernels.predictMomentum(grid.rows(1.5 * grid.dimension * grid.dimension), {
      mesh: grid.mesh,
      terms: {
        velocity: starts(this.velocity),
        force: this.force.starts,
        stress,
        base: starts(this.next),
        predicted: starts(predicted),
        timeStep,
        density: this.scenario.fluid.density,
        kinematicViscosity,
        stressAmplitude,
      },
    });
  }

  /** next += ½Δt A(predicted), whose ghosts must be filled. */
  addCorrection(predicted: readonly Field[]): void {
    const { grid } = this.domain;
    this.kernels.correctMomentum(grid.rows(0.7 * grid.dimension * grid.dimension), {
      mesh: grid.mesh,
      predicted: starts(predicted),
      base: starts(this.next),
      timeStep: this.scenario.time.step,
    });
  }

  /** Turns a right-hand side into the velocity at `endTime`: (I − ½νΔt L) v + G p = right-hand side, D v = 0. */
  solve(fields: readonly Field[], endTime: number): void {
    const a = 0.5 * this.kinematicViscosity * this.scenario.time.step;
    fields.forEach((component, axis) => this.boundaries[axis].addWallTerms(component, a, endTime));
    this.iterations = this.solver.solve(fields, a, this.velocity).iterations;
  }

  /** Makes `next` the velocity. */
  accept(): void {
    this.velocity.forEach((component, axis) => component.swap(this.next[axis]));
  }

  /** Σ_aa lives on cells and Σ_ab on edges. Its trace is a pressure, so none is taken out. */
  private layOutStress(noise: NoiseSet): NoiseFlux[] {
    const { axes } = this.domain.grid;
    const symmetric = this.scenario.scheme.stress === "symmetric";
    const entries = axes.flatMap((a) => axes.map((b) => [a, b]));
    const nameOf = (a: number, b: number): string =>
      symmetric && a > b ? nameOf(b, a) : `stress_${AXIS_NAMES[a]}${AXIS_NAMES[b]}`;
    const staggerings = entries.map(([a, b]): [string, Staggering] => [
      nameOf(a, b),
      a === b ? staggeredOn() : staggeredOn(a, b),
    ]);
    const normals = noise.add(STREAMS.stress, Object.fromEntries(staggerings), this.stressAmplitude);
    return entries.map(([a, b]) =>
      a === b
        ? {
            normals: normals[nameOf(a, a)].layer(a, -1),
            weights: faceTable(this.velocity[a], a, symmetric ? Math.SQRT2 : 1),
          }
        : { normals: normals[nameOf(a, b)].start, weights: noiseWeights(this.velocity[a], this.boundaries[a], b) },
    );
  }
}
