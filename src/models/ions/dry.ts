// Dry diffusion: the part of an ion's mobility that lies below the grid's scale, and acts on that ion alone.
import type { Slit } from "../../../build/kernels/discos.js";
import type { ParticleNoise } from "../../particles/noise.js";
import type { IonDomain } from "./kernels.js";
import { mobilitiesOf, STREAMS, thermalEnergyOf } from "./parameters.js";
import type { Scenario } from "./schema.js";

export function slitOf({ grid }: IonDomain): Slit {
  const [axis = -1] = grid.walledAxes;
  return { axis, width: grid.size[axis] ?? 0 };
}

export class DryDiffusion {
  /** For each component of each ion. */
  private readonly mobilities: Float64Array;
  private readonly normals: Float32Array;
  private readonly thermalEnergy: number;
  /** Between walls. */
  private readonly hindered: { totals: Float64Array; slopes: Float64Array; wet: number; friction: number } | undefined;

  constructor(
    private readonly domain: IonDomain,
    private readonly scenario: Scenario,
    noise: ParticleNoise,
  ) {
    const { workspace, layout, grid } = domain;
    const { totals, wet } = mobilitiesOf(scenario, grid);
    const own = layout.perParticle((_, index) => totals[index]);
    this.mobilities = workspace.float64(3 * layout.count);
    this.mobilities.forEach((_, at) => (this.mobilities[at] = Math.max(0, own[Math.floor(at / 3)] - wet)));
    this.normals = noise.add("dry", STREAMS.dry, layout.count, 3);
    this.thermalEnergy = scenario.noise.mass * thermalEnergyOf(scenario);
    if (grid.walledAxes.length === 0) return;
    const friction = 6 * Math.PI * scenario.fluid.viscosity;
    this.hindered = { totals: workspace.float64(own), slopes: workspace.float64(3 * layout.count), wet, friction };
  }

  setPositions(positions: Float64Array): void {
    const { domain, hindered, mobilities } = this;
    if (!hindered) return;
    const work = { count: domain.layout.count, cost: 25 };
    domain.kernels.discos.hinderAtWalls(work, { slit: slitOf(domain), positions, mobilities, ...hindered });
  }

  /** Adds any of μF, the noise √(2μ k_BT/Δt) W and the drift k_BT ∇·μ. */
  add(velocities: Float64Array, terms: { forces?: Float64Array; noise?: boolean; drift?: boolean }): void {
    const { mobilities, thermalEnergy } = this;
    this.domain.kernels.discos.addDryVelocity(
      { count: Math.ceil(mobilities.length / 2), cost: 3 },
      {
        mobilities,
        forces: terms.forces ?? 0,
        normals: terms.noise ? this.normals : 0,
        variance: (2 * thermalEnergy) / this.scenario.time.step,
        slopes: (terms.drift && this.hindered?.slopes) || 0,
        driftWeight: thermalEnergy,
        velocities,
      },
    );
  }
}
