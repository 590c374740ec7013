// Brownian dynamics with the mobility M = dry + J L⁻¹ S: dx = (M F + k_BT ∇·M) dt + √(2 k_BT M) dW (Ladiges et al. 2021).
import type { ParticleTheory } from "../../analysis/particles/subject.js";
import { NoiseSet } from "../../grid/noise.js";
import { ConjugateGradients } from "../../numerics/conjugate-gradients.js";
import { combine, VectorSpace } from "../../numerics/vectors.js";
import { ParticleArray } from "../../particles/layout.js";
import { ParticleNoise } from "../../particles/noise.js";
import { RunError } from "../../runtime/errors.js";
import type { Assessment } from "../../simulation/model.js";
import type { ParticleModel } from "../../simulation/particles/model.js";
import { assess } from "./assessment.js";
import { DryDiffusion, slitOf } from "./dry.js";
import { IonFields } from "./fields.js";
import { IonForces } from "./forces.js";
import type { IonDomain } from "./kernels.js";
import { leapOf, steadyFieldOf, thermalEnergyOf } from "./parameters.js";
import type { Scenario } from "./schema.js";
import { Solvent } from "./solvent.js";
import { ionTheory } from "./theory.js";

/** Of the solve for Fixman's random force. */
const [TOLERANCE, MOST_ITERATIONS] = [1e-6, 500];

export class IonModel implements ParticleModel {
  readonly state: { positions: ParticleArray };
  readonly failureAdvice = "Two ions came too close. Shorten time.step, or add or strengthen [steric].";
  readonly noise: ParticleNoise;
  readonly derived: IonFields;
  readonly conduction: ParticleModel["conduction"];
  /** The moves so far that were leaps. */
  readonly tallies = new Float64Array(1);
  readonly forces: IonForces;
  readonly solvent: Solvent | undefined;
  /** Of the state. */
  time = 0;
  private readonly dry: DryDiffusion | undefined;
  private readonly force: Float64Array;
  private readonly velocity: Float64Array;
  private readonly midpoint: Float64Array;
  private readonly leaps: Int32Array;
  private readonly fixman: { solver: ConjugateGradients; brownian: Float64Array; random: Float64Array } | undefined;
  private known: ParticleTheory | undefined;

  constructor(
    readonly domain: IonDomain,
    readonly scenario: Scenario,
  ) {
    const { workspace, kernels, layout } = domain;
    const { scheme } = scenario;
    const [gridNoise, field] = [new NoiseSet(domain), steadyFieldOf(scenario)];
    const space = new VectorSpace(workspace, kernels.algebra, 3 * layout.count);
    this.state = { positions: new ParticleArray(workspace, layout.count, 3) };
    this.noise = new ParticleNoise(workspace, kernels.random, scheme.hydrodynamics ? gridNoise : undefined);
    this.forces = new IonForces(domain, scenario);
    this.solvent = scheme.hydrodynamics ? new Solvent(domain, scenario, gridNoise, this.noise) : undefined;
    this.dry = scheme.dryDiffusion ? new DryDiffusion(domain, scenario, this.noise) : undefined;
    [this.force, this.velocity, this.midpoint] = [space.vector(), space.vector(), space.vector()];
    this.leaps = workspace.int32(1);
    this.derived = new IonFields(this);
    this.conduction = field && { thermalEnergy: thermalEnergyOf(scenario), field };
    if (scheme.integrator !== "fixman") return;
    const solver = new ConjugateGradients(space, (result, forces) => this.applyMobility(forces, result));
    this.fixman = { solver, brownian: space.vector(), random: space.vector() };
  }

  initialise(): string[] {
    return [];
  }

  setTime(time: number): void {
    this.time = time;
  }

  step(time: number): void {
    const positions = this.state.positions.data;
    this.setPositions(positions);
    if (this.fixman) this.fixmanVelocity(time, this.fixman);
    else this.midpointVelocity(time);
    this.leaps[0] = 0;
    this.displace(1, positions);
    this.tallies[0] += this.leaps[0];
    this.time = time + this.scenario.time.step;
  }

  assess(time: number): Assessment {
    return assess(this, time);
  }

  theory(): ParticleTheory {
    return (this.known ??= ionTheory(this.scenario, this.domain));
  }

  /** It holds until the next call or step. */
  forcesAt(time: number, positions = this.state.positions.data): Float64Array {
    this.forces.evaluate(positions, time, this.force);
    return this.force;
  }

  /** Where the mobility is taken. */
  setPositions(positions: Float64Array): void {
    this.solvent?.setPositions(positions);
    this.dry?.setPositions(positions);
  }

  /** velocities = M forces, with the step's noise if `noisy`. */
  applyMobility(forces: Float64Array, velocities: Float64Array, noisy = false): void {
    const { solvent } = this;
    solvent?.solve(forces, noisy);
    if (solvent) solvent.interpolate(velocities);
    else velocities.fill(0);
    this.dry?.add(velocities, { forces, noise: noisy });
  }

  /**
   * Equations 50, 53 and 54. The random finite difference gives k_BT J L⁻¹ ∇·S, and taking the same flow again at the
   * midpoint gives the rest of the wet drift.
   */
  private midpointVelocity(time: number): void {
    const { solvent, velocity, midpoint } = this;
    const { integrator, thermalDrift } = this.scenario.scheme;
    const forces = this.forcesAt(time);
    if (solvent) {
      solvent.solveThermal(this.state.positions.data, forces);
      solvent.interpolate(velocity);
    } else velocity.fill(0);
    if (solvent && integrator === "midpoint") {
      this.displace(0.5, midpoint);
      solvent.setPositions(midpoint);
      solvent.interpolate(velocity);
    }
    this.dry?.add(velocity, { forces, noise: true, drift: thermalDrift });
  }

  /** Equation 10. The Brownian velocity becomes a force, M⁻¹u, whose effect at the midpoint holds all the drift. */
  private fixmanVelocity(time: number, { solver, brownian, random }: NonNullable<IonModel["fixman"]>): void {
    const { velocity, midpoint, force } = this;
    const { algebra } = this.domain.kernels;
    this.applyMobility(this.forcesAt(time), velocity);
    this.applyMobility(random.fill(0), brownian, true);
    combine(algebra, velocity, 1, velocity, 1, brownian);
    if (solver.solve(random, brownian, { relative: TOLERANCE }, MOST_ITERATIONS).stalled) {
      throw new RunError(
        'The mobility is too nearly singular to invert. Use coarser cells, which leave more of it dry, or scheme.integrator = "midpoint".',
      );
    }
    this.displace(0.5, midpoint);
    this.setPositions(midpoint);
    combine(algebra, force, 1, this.forcesAt(time + this.scenario.time.step / 2, midpoint), 1, random);
    this.applyMobility(force, velocity);
  }

  /** result = positions + share · Δt · velocity */
  private displace(share: number, result: Float64Array): void {
    const { domain, scenario, leaps } = this;
    domain.kernels.discos.displace(
      { count: domain.layout.count, cost: 4 },
      {
        slit: slitOf(domain),
        positions: this.state.positions.data,
        velocities: this.velocity,
        duration: share * scenario.time.step,
        leap: leapOf(scenario, domain.grid),
        leaps,
        result,
      },
    );
  }
}
