// The solvent: −η∇²v + ∇p = S F + √(2η k_BT/(ΔV Δt)) ∇·Z + thermal drift,  ∇·v = 0  (Ladiges et al. 2021, equation 50).
import type { NoiseFlux } from "../../../build/kernels/discos.js";
import { faceTable, MIRROR, NOISE_WEIGHT } from "../../grid/boundary.js";
import { faceFields, type Field } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Grid } from "../../grid/grid.js";
import { stressAmplitude } from "../../grid/momentum.js";
import type { NoiseSet } from "../../grid/noise.js";
import { stressStaggerings } from "../../grid/runge-kutta.js";
import { SteadyStokes } from "../../grid/stokes/steady.js";
import type { ParticleNoise } from "../../particles/noise.js";
import { Coupling, nodesLength, POINT_BYTES } from "./coupling.js";
import { KERNELS, windowNamed, type IonDomain } from "./kernels.js";
import { STREAMS, thermalEnergyOf } from "./parameters.js";
import type { Scenario } from "./schema.js";

/** δ of the random finite difference, in cells. */
const DIFFERENCE_STEP = 1e-4;
const NO_SLIP = [MIRROR.value, MIRROR.value];

function takesDifference({ scheme, noise }: Scenario): boolean {
  return scheme.thermalDrift && scheme.integrator !== "fixman" && noise.momentum > 0;
}

export function solventMemory(scenario: Scenario, grid: Grid, count: number): number {
  const nodes = nodesLength(grid, KERNELS[scenario.scheme.fluidKernel].support);
  const difference = takesDifference(scenario) ? 6 * POINT_BYTES + 108 : 0;
  return 48 * grid.paddedLength + 8 * nodes + (3 * POINT_BYTES + 24 + difference) * count;
}

export class Solvent {
  /** Of the last solve. */
  readonly velocity: Field[];
  private readonly stokes: SteadyStokes;
  private readonly couplings: Coupling[];
  private readonly components: Float64Array[];
  private readonly stress: NoiseFlux[][];
  private readonly amplitude: number;
  /** Two points for each ion, and their loads. */
  private readonly difference:
    | { normals: Float32Array; strength: number; points: Float64Array; loads: Float64Array[]; couplings: Coupling[] }
    | undefined;

  constructor(
    private readonly domain: IonDomain,
    scenario: Scenario,
    gridNoise: NoiseSet,
    noise: ParticleNoise,
  ) {
    const { grid, workspace, layout } = domain;
    const { count } = layout;
    const window = windowNamed(domain, scenario.scheme.fluidKernel);
    const nodes = workspace.float64(nodesLength(grid, window.support));
    const couple = (points: number): Coupling[] =>
      grid.axes.map((axis) => new Coupling(domain, window, staggeredOn(axis), points, nodes));
    const thermalEnergy = scenario.noise.momentum * thermalEnergyOf(scenario);
    this.velocity = faceFields(domain);
    this.stokes = new SteadyStokes(domain, scenario.fluid.viscosity);
    this.couplings = couple(count);
    this.components = grid.axes.map(() => workspace.float64(count));
    this.amplitude = stressAmplitude(grid, scenario.fluid.viscosity * thermalEnergy, scenario.time.step);
    this.stress = this.layOutStress(gridNoise);
    if (!takesDifference(scenario)) return;
    this.difference = {
      normals: noise.add("difference", STREAMS.difference, count, 3),
      strength: thermalEnergy,
      points: workspace.float64(6 * count),
      loads: grid.axes.map(() => workspace.float64(2 * count)),
      couplings: couple(2 * count),
    };
  }

  /** Where `solve` spreads forces from, and `interpolate` looks. */
  setPositions(positions: Float64Array): void {
    for (const coupling of this.couplings) coupling.setPoints(positions);
  }

  /** The flow that forces drive, with the random stress if `noisy`. */
  solve(forces: Float64Array, noisy = false): void {
    const { components, domain } = this;
    domain.kernels.discos.interleave(
      { count: domain.layout.count, cost: 2 },
      { components, vectors: forces, apart: true },
    );
    this.solveFor(this.couplings, components, noisy);
  }

  /** With the random stress, and half of the thermal drift if there is a random finite difference. */
  solveThermal(positions: Float64Array, forces: Float64Array): void {
    const { difference } = this;
    if (!difference) return this.solve(forces, true);
    const { grid, kernels, layout } = this.domain;
    const delta = DIFFERENCE_STEP * grid.spacing[0];
    kernels.discos.straddle({ count: layout.count, cost: 6 }, { ...difference, positions, forces, delta });
    for (const coupling of difference.couplings) coupling.setPoints(difference.points);
    this.solveFor(difference.couplings, difference.loads, true);
  }

  /** Overwrites the velocities with J v. */
  interpolate(velocities: Float64Array): void {
    const { components, domain } = this;
    this.couplings.forEach((coupling, axis) => coupling.interpolate(this.velocity[axis], components[axis], NO_SLIP));
    domain.kernels.discos.interleave(
      { count: domain.layout.count, cost: 2 },
      { components, vectors: velocities, apart: false },
    );
  }

  private solveFor(couplings: Coupling[], loads: Float64Array[], noisy: boolean): void {
    const { grid, kernels } = this.domain;
    const { forceScale } = this.stokes;
    for (const [axis, field] of this.velocity.entries()) {
      couplings[axis].spread(loads[axis], field, forceScale / grid.cellVolume, NO_SLIP);
      if (!noisy || this.amplitude === 0) continue;
      const stress = { fluxes: this.stress[axis], amplitude: forceScale * this.amplitude };
      kernels.discos.addRandomStress(grid.rows(1.5), { mesh: grid.mesh, force: field.start, ...stress });
    }
    this.stokes.solve(this.velocity);
  }

  /** Z is symmetric. Z_aa lies on cells, with variance 2, and Z_ab on edges, with variance 1, or 2 on a wall. */
  private layOutStress(noise: NoiseSet): NoiseFlux[][] {
    const { axes, periodic } = this.domain.grid;
    const normals = noise.add(STREAMS.stress, stressStaggerings(this.domain.grid), this.amplitude);
    const onWalls = [NOISE_WEIGHT.value, NOISE_WEIGHT.value] as const;
    return this.velocity.map((field, a) =>
      axes.map((b) => {
        const stress = normals[`stress_${AXIS_NAMES[Math.min(a, b)]}${AXIS_NAMES[Math.max(a, b)]}`];
        return a === b
          ? { normals: stress.layer(a, -1), weights: faceTable(field, a, Math.SQRT2) }
          : { normals: stress.start, weights: faceTable(field, b, 1, periodic[b] ? undefined : onWalls) };
      }),
    );
  }
}
