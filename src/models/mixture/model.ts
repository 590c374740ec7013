// A Boussinesq liquid whose species diffuse, react and may be charged. Midpoint steps for the species, between the
// predictor and the corrector of the flow (Kim et al. 2018, algorithm 1; Donev et al. 2019, section III C).
import type { MixtureKernels } from "../../../build/kernels/mixture.js";
import type { Theory } from "../../analysis/measurement.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { NoiseSet, type NoiseField } from "../../grid/noise.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { Reactions, type ReactionSpec } from "../../physics/chemistry/reactions.js";
import { SpeciesAdvection } from "../../physics/mixture/advection.js";
import { MixtureCells } from "../../physics/mixture/cells.js";
import { fluxStaggerings, SpeciesFluxes } from "../../physics/mixture/fluxes.js";
import { LiquidPoint, type Liquid } from "../../physics/mixture/liquid.js";
import { SpeciesSides } from "../../physics/mixture/sides.js";
import type { UpwindSpec } from "../../physics/mixture/upwind.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Assessment, DerivedFields, Model } from "../../simulation/model.js";
import { electricSpecOf, liquidOf, massFractionNames, reservoirsOf } from "../../simulation/schema/liquid.js";
import { assess } from "./assessment.js";
import { reactionSpecOf } from "./chemistry.js";
import { MixtureFields } from "./fields.js";
import { Flow } from "./flow.js";
import { Forces } from "./forces.js";
import { initialise } from "./initial.js";
import type { Scenario } from "./schema.js";
import { STREAMS } from "./streams.js";
import { steadyTheory } from "./theory.js";

export function upwindSpecOf({ scheme }: Scenario, { charges }: Liquid): UpwindSpec | undefined {
  if (scheme.advection === "centred" || !scheme.flow) return undefined;
  const neutral = charges && scheme.electrolyte === "electroneutral";
  return {
    limited: scheme.advection === "bds",
    constraint: neutral ? "neutral" : "unitSum",
    constraintWeights: charges,
  };
}

export class MixtureModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: DerivedFields;
  readonly failureAdvice = "Shorten time.step, or check the rates, forces and wall values.";
  readonly noise: NoiseSet;
  readonly inspector: FieldInspector;
  readonly liquid: Liquid;
  readonly kinetics: ReactionSpec;
  readonly massFractions: Field[];
  readonly fluxes: SpeciesFluxes;
  readonly flow: Flow | undefined;
  /** Of the state, for walls that change. */
  time = 0;
  private readonly midpoint: Field[];
  private readonly next: Field[];
  private readonly advection: SpeciesAdvection;
  private readonly reactions: Reactions | undefined;
  private readonly forces: Forces | undefined;
  /** ξ₁ and ξ₂. */
  private readonly normals: NoiseField[][];

  constructor(
    readonly domain: Domain,
    kernels: MixtureKernels,
    readonly scenario: Scenario,
    readonly files: InputFiles,
  ) {
    const { grid } = domain;
    const { species, fluid, scheme } = scenario;
    const liquid = (this.liquid = liquidOf(scenario));
    const noise = (this.noise = new NoiseSet(domain));
    this.inspector = new FieldInspector(domain);
    const cells = new MixtureCells(domain, kernels, liquid, fluid.density);
    [this.massFractions, this.midpoint, this.next] = [0, 1, 2].map(() => species.map(() => new Field(domain)));
    const sides = new SpeciesSides(kernels, this.massFractions[0], liquid, reservoirsOf(scenario, files));
    this.fluxes = new SpeciesFluxes(cells, sides, scenario.noise.mass, electricSpecOf(scenario, files));
    const gradients = grid.axes.flatMap((axis) => species.map(({ imposedGradient }) => imposedGradient?.[axis] ?? 0));
    this.advection = new SpeciesAdvection(cells, this.massFractions[0], upwindSpecOf(scenario, liquid), gradients);
    if (scheme.flow) {
      this.flow = new Flow(domain, scenario, files, noise);
      this.forces = new Forces(cells, this.fluxes.electric, scenario, files);
    }
    this.normals = STREAMS.massFlux.map((stream, half) =>
      scenario.noise.mass > 0
        ? Object.values(noise.add(stream, fluxStaggerings(grid, species.length, `_${half}`), 1))
        : [],
    );
    this.kinetics = reactionSpecOf(scenario);
    if (this.kinetics.channels.length > 0)
      this.reactions = new Reactions(cells, this.kinetics, noise, STREAMS.reactions);
    this.state = Object.fromEntries([
      ...(this.flow?.velocity ?? []).map((component, axis) => [velocityNames(grid)[axis], component] as const),
      ...massFractionNames(scenario).map((name, s) => [name, this.massFractions[s]] as const),
    ]);
    this.derived = new MixtureFields(this);
  }

  pointAt(massFractions: readonly number[]): LiquidPoint {
    return new LiquidPoint(this.liquid, massFractions, this.scenario.fluid.density);
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    return initialise(this, label);
  }

  step(time: number): void {
    const { massFractions, midpoint, next, fluxes, flow } = this;
    const { step } = this.scenario.time;
    const [first, second] = this.normals;

    fluxes.evaluate(massFractions, { time, noise: { terms: [{ normals: first, weight: 1 }], interval: step / 2 } });
    flow?.predict(time, massFractions, this.forces?.evaluate(time, massFractions) ?? []);
    this.advance(0, midpoint, massFractions);

    const terms = [first, second].map((normals) => ({ normals, weight: Math.SQRT1_2 }));
    fluxes.evaluate(midpoint, { time: time + step / 2, noise: { terms, interval: step }, neutralisingTime: step });
    const force = this.forces?.evaluate(time + step / 2, midpoint) ?? [];
    this.advance(1, next, midpoint);
    massFractions.forEach((field, s) => field.swap(next[s]));
    flow?.correct(time, massFractions, force);
    this.time = time + step;
  }

  constrain(): void {
    const arrays = this.massFractions.map(({ data }) => data);
    this.massFractions[0].forEachEntry((at) => {
      const sum = arrays.reduce((total, data) => total + data[at], 0);
      for (const data of arrays) data[at] /= sum;
    });
  }

  setTime(time: number): void {
    this.time = time;
  }

  assess(time: number): Assessment {
    this.setTime(time);
    return assess(this, time);
  }

  theory(means: Record<string, number>): Theory {
    return steadyTheory(this, means);
  }

  /** From the start of the step to the end of one of its halves, with the rates of `latest`. */
  private advance(half: 0 | 1, result: readonly Field[], latest: readonly Field[]): void {
    this.advection.advance({
      result,
      base: this.massFractions,
      interval: ((half + 1) * this.scenario.time.step) / 2,
      fluxes: this.fluxes.fluxes,
      velocity: this.flow?.meanVelocity,
      carried: latest,
      addSources: () => this.reactions?.advance(half, result, latest),
    });
  }
}
