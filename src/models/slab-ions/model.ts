// Brownian ions without hydrodynamics, between dielectric walls or in a periodic box (Maxian et al. 2021).
import type { ParticleTheory } from "../../analysis/particles/subject.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { combine } from "../../numerics/vectors.js";
import type { ParticleNoise } from "../../particles/noise.js";
import { PairForces } from "../../particles/pair-forces.js";
import type { Electrolyte } from "../../physics/electrolyte.js";
import type { Assessment } from "../../simulation/model.js";
import { electrolyteOf } from "../../simulation/particles/ions.js";
import type { ParticleModel } from "../../simulation/particles/model.js";
import { assess, leapOf } from "./assessment.js";
import { CoulombForces, type SlabDomain } from "./coulomb.js";
import type { Scenario } from "./schema.js";
import { TwoNoiseStep } from "./step.js";
import { slabTheory } from "./theory.js";

export class SlabIonModel implements ParticleModel {
  readonly state: TwoNoiseStep["state"];
  readonly noise: ParticleNoise;
  readonly tallies: Float64Array;
  readonly failureAdvice = "Two ions came too close. Shorten time.step, or add [steric] or a scheme.chargeWidth.";
  readonly conduction: ParticleModel["conduction"];
  readonly electrolyte: Electrolyte;
  readonly coulomb: CoulombForces | undefined;
  private readonly stepper: TwoNoiseStep;
  private readonly steric: PairForces | undefined;
  /** qE of the applied field. */
  private readonly applied: Float64Array;
  private known: ParticleTheory | undefined;

  constructor(
    readonly domain: SlabDomain,
    readonly scenario: Scenario,
  ) {
    const { workspace, kernels, layout } = domain;
    const { scheme, time, noise } = scenario;
    const field = scenario.forces.electricField;
    this.electrolyte = electrolyteOf(scenario, layout);
    const { thermalEnergy, species, core } = this.electrolyte;
    this.stepper = new TwoNoiseStep(domain, {
      drifts: species.map(({ diffusivity }) => (diffusivity * time.step) / thermalEnergy),
      thermalEnergy: noise.mass * thermalEnergy,
      cap: scheme.displacementCap ?? Infinity,
      leap: leapOf(scenario),
    });
    ({ state: this.state, noise: this.noise, tallies: this.tallies } = this.stepper);
    if (scheme.electrostatics !== "off")
      this.coulomb = new CoulombForces(domain, scenario, this.state.positions.data, this.stepper.forces);
    this.steric = core && new PairForces(workspace, kernels, layout, core);
    const charges = layout.perParticle(({ charge = 0 }) => charge);
    this.applied = workspace.float64(3 * layout.count);
    this.applied.forEach((_, at) => (this.applied[at] = charges[Math.floor(at / 3)] * field[at % 3]));
    this.conduction = { thermalEnergy, field };
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    this.stepper.initialise(label);
    return [];
  }

  step(): void {
    const { forces } = this.stepper;
    if (this.coulomb) this.coulomb.evaluate();
    else forces.fill(0);
    this.steric?.add(this.state.positions.data, forces);
    combine(this.domain.kernels.algebra, forces, 1, forces, 1, this.applied);
    this.stepper.advance();
  }

  assess(): Assessment {
    return assess(this);
  }

  theory(): ParticleTheory {
    return (this.known ??= slabTheory(this.scenario, this.electrolyte));
  }
}
