// One step, halved along its Brownian bridge until the density stays between 0 and close packing (Russo et al. 2021).
import { Field } from "../../grid/field.js";
import { RunError } from "../../runtime/errors.js";
import type { FreeEnergy } from "./free-energy.js";
import { ImplicitSolver } from "./implicit.js";
import { Increments, WHOLE_STEP } from "./increments.js";
import type { Problem } from "./problem.js";
import { RandomFlux } from "./random-flux.js";
import { implicitnessOf } from "./schema.js";
import { Transport, type RandomTransfer } from "./transport.js";

/** The tallies: steps, those that were halved, the substeps taken, and the share of a step spent in limited ones. */
export const TALLY = { steps: 0, halved: 1, substeps: 2, limited: 3 };

interface Substep {
  number: number;
  time: number;
  step: number;
}

export class Integrator {
  readonly increments: Increments;
  readonly tallies = new Float64Array(Object.keys(TALLY).length);
  /** Free between steps. */
  readonly next: Field;
  private readonly transport: Transport;
  private readonly random: RandomFlux;
  private readonly solver: ImplicitSolver | undefined;
  private readonly stages: Field[];

  constructor(
    private readonly problem: Problem,
    energy: FreeEnergy,
    private readonly density: Field,
  ) {
    const { domain, scenario } = problem;
    this.increments = new Increments(problem);
    this.transport = new Transport(problem, energy);
    this.random = new RandomFlux(problem, this.increments);
    this.next = new Field(domain);
    this.stages = scenario.scheme.integrator === "weak-runge-kutta-2" ? [new Field(domain), new Field(domain)] : [];
    if (implicitnessOf(scenario.scheme) > 0) this.solver = new ImplicitSolver(problem, this.transport);
  }

  step(time: number): void {
    this.increments.begin(time);
    this.tallies[TALLY.steps]++;
    this.advance({ number: WHOLE_STEP, time, step: this.problem.scenario.time.step }, 0);
  }

  private advance(substep: Substep, depth: number): void {
    const { scheme, time: whole } = this.problem.scenario;
    const { tallies } = this;
    if (!(this.stages.length > 0 ? this.rungeKutta(substep) : this.theta(substep))) {
      if (depth < scheme.halvings) {
        const step = substep.step / 2;
        if (depth === 0) tallies[TALLY.halved]++;
        for (const half of [0, 1])
          this.advance({ number: 2 * substep.number + half, time: substep.time + half * step, step }, depth + 1);
        return;
      }
      this.lastResort(substep);
      tallies[TALLY.limited] += substep.step / whole.step;
    }
    tallies[TALLY.substeps]++;
    this.density.swap(this.next);
  }

  /** Takes the drift and the plain noise of the state. */
  private begin({ number, time, step }: Substep): RandomTransfer | undefined {
    this.transport.prepare(this.density, time);
    return this.problem.amplitude > 0 ? this.random.plain(this.density, number, step) : undefined;
  }

  /** ρ⁺ = ρ + Δt[(1 − θ) a(ρ) + θ a(ρ⁺)] + the noise of Euler-Maruyama or Milstein */
  private theta(substep: Substep): boolean {
    const { density, next, transport, solver } = this;
    const { scheme } = this.problem.scenario;
    const { number, time, step } = substep;
    const random = this.begin(substep);
    if (random && scheme.integrator === "milstein") this.random.correct(number, step);
    if (!solver) return transport.move({ target: next, base: density, span: step, random });
    const theta = implicitnessOf(scheme);
    transport.move({ target: solver.rightSide, base: density, span: (1 - theta) * step, random });
    return solver.solve(next, density, theta * step, time + step);
  }

  /** With C = ρ + ½Δt a(ρ) + Φ and Υ the step of Euler-Maruyama: ρ̃ = C + ½Δt a(Υ), and ρ⁺ = C + ½Δt a(ρ̃). */
  private rungeKutta(substep: Substep): boolean {
    const { density, next, transport } = this;
    const { number, time, step } = substep;
    const [drifted, common] = this.stages;
    const random = this.begin(substep);
    if (!transport.move({ target: next, base: density, span: step, random })) return false;
    if (random) {
      if (!transport.move({ target: drifted, base: density, span: step })) return false;
      transport.energy.fillGhosts(drifted);
      this.random.correct(number, step, drifted);
    }
    transport.move({ target: common, base: density, span: step / 2, random });
    const corrected = drifted;
    transport.prepare(next, time + step);
    if (!transport.move({ target: corrected, base: common, span: step / 2 })) return false;
    transport.prepare(corrected, time + step);
    return transport.move({ target: next, base: common, span: step / 2 });
  }

  /** The noise between two cells does not vanish as one empties, so some paths do reach 0. Limiting reflects them. */
  private lastResort(substep: Substep): void {
    const { halvings, lastResort } = this.problem.scenario.scheme;
    if (lastResort === "fail") {
      throw new RunError(
        `The density does not stay between 0 and close packing${this.solver ? ", or the implicit solve fails," : ""} after ` +
          `scheme.halvings = ${halvings}. Use larger cells or a smaller time.step, or set scheme.lastResort = "limit".`,
      );
    }
    const random = this.begin(substep);
    if (!this.transport.move({ target: this.next, base: this.density, span: substep.step, random, limited: true })) {
      throw new RunError(
        "The chemical potential is not finite: the density has underflowed, or K∗ρ has reached 1 under a logarithm. " +
          "Use a smaller time.step, larger cells or a gentler potential.",
      );
    }
  }
}
