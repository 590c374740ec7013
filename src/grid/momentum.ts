// The terms of the momentum equation for any density and viscosity (Donev et al. 2014, section IV):
//
//   ∂(ρv)/∂t + ∇π = −∇·(ρ v vᵀ) + L_η v + ∇·Σ + ρ g + f,      L_η v = ∇·[η (∇v + ∇vᵀ)]
//
// with ⟨Σ_ab²⟩ = 2η k_BT (1 + δ_ab)/(ΔV Δt). The noise takes the same η as the dissipation, on walls too.
import type { ShearWeights } from "../../build/kernels/grid.js";
import { clearWallFaces, faceTable, NOISE_WEIGHT, type Boundary, type WallKind } from "./boundary.js";
import { factorAndFields, type FaceCoefficient } from "./differences.js";
import type { Domain } from "./domain.js";
import { Field, starts, wrap } from "./field.js";
import type { Grid } from "./grid.js";
import type { WallKinds } from "./modes.js";
import { stressStaggerings, type NoiseTerm } from "./runge-kutta.js";

/** Fields need their ghosts, as `averageToFaces` and `copyIntoGhosts` leave them. */
export interface Fluid {
  density: FaceCoefficient;
  /** On cells. On a wall it is the mean of a cell and its ghost. */
  viscosity: number | Field;
}

/** Fields on faces, or their addresses with 0 for an absent component. */
export interface FaceSource {
  fields: readonly (Field | number)[];
  weight: number;
}

/** The weight of each term in a sum; 0 if absent. */
export interface MomentumTerms {
  /** Forces, or earlier sums. Only the first may be the result. */
  sources?: readonly FaceSource[];
  /** On ρv. */
  inertia?: number;
  /** On −∇·(ρ v vᵀ). */
  advection?: number;
  /** On L_η v. */
  viscous?: number;
  /** On ρ, by axis. */
  gravity?: readonly number[];
  /** One or two terms, whose normals are laid out by `stressStaggerings`. */
  noise?: readonly NoiseTerm[];
  /** On the noise: `stressAmplitude` gives ∇·Σ. */
  stochastic?: number;
  /** On v, and on L_η v for η = 1 between the operator's reference walls. */
  uniform?: { inertia: number; viscous: number };
}

/** √(2 k_BT/(ΔV Δt)) */
export function stressAmplitude(grid: Grid, thermalEnergy: number, timeStep: number): number {
  return Math.sqrt((2 * thermalEnergy) / (grid.cellVolume * timeStep));
}

/** The fields that an operator allocates. */
export function momentumFields({ dimension }: Grid): number {
  return (dimension * (dimension + 1)) / 2;
}

/** A free-slip wall has no shear stress at all, even where fluid crosses it. */
const SHEAR_WEIGHT: Record<WallKind, number> = { value: 1, gradient: 0 };

export class MomentumOperator {
  private readonly stress: Field[];
  private readonly weights: ShearWeights[];

  /** `boundaries` holds the conditions on each component of the velocity. */
  constructor(
    private readonly domain: Domain,
    readonly boundaries: readonly Boundary[],
    referenceWalls: WallKinds = boundaries[0].kinds,
  ) {
    const { grid } = domain;
    this.stress = Object.values(stressStaggerings(grid)).map((staggering) => new Field(domain, staggering));
    const table = (axis: number, weight: Record<WallKind, number>, walls: WallKinds): Float64Array => {
      const kinds = walls[axis];
      return faceTable(this.stress[0], axis, 1, kinds && [weight[kinds[0]], weight[kinds[1]]]);
    };
    const ones = faceTable(this.stress[0], 0, 1);
    this.weights = [
      ...grid.axes.map((axis) => ({
        viscous: table(axis, SHEAR_WEIGHT, boundaries[0].kinds),
        uniform: table(axis, SHEAR_WEIGHT, referenceWalls),
        noise: table(axis, NOISE_WEIGHT, boundaries[0].kinds),
      })),
      { viscous: ones, uniform: ones, noise: ones },
    ];
  }

  /** Keeps the normal velocity on walls. Without a time, the walls are at rest. */
  fillGhosts(velocity: readonly Field[], time?: number): void {
    velocity.forEach((component, axis) => this.boundaries[axis].fillWallGhosts(component, time));
    wrap(velocity, this.domain.grid.halo);
  }

  /** The velocity needs its ghosts, and is not the result. The result is 0 on walls. */
  sum(result: readonly Field[], velocity: readonly Field[], fluid: Fluid, terms: MomentumTerms): void {
    const { grid, kernels } = this.domain;
    const { sources = [], inertia = 0, advection = 0, gravity = [], uniform } = terms;
    const [scale, density] = factorAndFields(fluid.density);
    const stressed = this.formStress(velocity, fluid, terms);
    const passes = 1 + sources.length + 2 * Number(stressed) + (advection ? 2 * grid.dimension : 0);
    kernels.grid.sumMomentumTerms(grid.rows(0.7 * passes * grid.dimension), {
      mesh: grid.mesh,
      terms: {
        result: starts(result),
        sources: sources.map(({ fields, weight }) => ({
          fields: fields.map((field) => (typeof field === "number" ? field : field.start)),
          weight,
        })),
        velocity: starts(velocity),
        density,
        inertia: scale * inertia,
        uniformInertia: uniform?.inertia ?? 0,
        gravity: grid.axes.map((axis) => scale * (gravity[axis] ?? 0)),
        stress: stressed ? starts(this.stress) : [],
        advection: scale * advection,
      },
    });
    result.forEach(clearWallFaces);
  }

  /** Whether there is a stress to form. */
  private formStress(velocity: readonly Field[], { viscosity }: Fluid, terms: MomentumTerms): boolean {
    const { grid, kernels } = this.domain;
    const { viscous = 0, stochastic = 0 } = terms;
    const uniform = terms.uniform?.viscous ?? 0;
    const [first, second] = stochastic === 0 ? [] : (terms.noise ?? []);
    if (viscous === 0 && uniform === 0 && !first) return false;
    const noise = first ? [first, second ?? { ...first, weight: 0 }] : [];
    const count = grid.axes.slice(1).reduce((rows, axis) => rows * (grid.cells[axis] + 1), 1);
    kernels.grid.formStress(
      { count, cost: (first ? 3 : 1.5) * this.stress.length * grid.cells[0] },
      {
        mesh: grid.mesh,
        terms: {
          stress: starts(this.stress),
          velocity: starts(velocity),
          viscosity: typeof viscosity === "number" ? 0 : viscosity.start,
          viscosityScale: typeof viscosity === "number" ? viscosity : 1,
          viscous,
          uniform,
          stochastic,
          noise: noise.map(({ normals, weight }) => ({ normals: starts(normals), weight })),
          weights: this.weights,
        },
      },
    );
    return true;
  }
}
