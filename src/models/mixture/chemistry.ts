// [[reactions]] and [chemistry].
import * as z from "zod";
import { parseEquation, requireBalance } from "../../physics/chemistry/equation.js";
import type { ReactionChannel } from "../../physics/chemistry/kinetics.js";
import type { ReactionSpec } from "../../physics/chemistry/reactions.js";
import { requireChoice } from "../../runtime/checks.js";
import { InputError, naming } from "../../runtime/errors.js";
import { liquidOf, type LiquidScenario } from "../../simulation/schema/liquid.js";
import { choice, flag, list, nonNegative, positive, table } from "../../simulation/schema/values.js";

const MOST_REACTIONS = 32;

export const chemistryTables = {
  reactions: list(
    table({
      equation: z
        .string('text such as "2 A <=> A2"')
        .max(400, "at most 400 characters")
        .describe('In the species\' names, with "->" or "<=>". It must conserve mass and charge.'),
      rate: nonNegative.describe("The forward rate constant: events per volume and time, over the rate law's product."),
      reverseRate: nonNegative.optional().describe("Of a reversible reaction. Give this or equilibriumConstant."),
      equilibriumConstant: positive.optional().describe("rate over reverseRate."),
    }),
    MOST_REACTIONS,
  ).default([]),
  chemistry: table({
    rateLaw: choice(["activity", "number-density"])
      .default("activity")
      .describe("Whether a rate is a product of mole fractions times activity coefficients, or of number densities."),
    solvent: z.string("the name of a species").optional().describe("A species to leave out of the rate laws."),
    sampling: choice(["poisson", "langevin", "deterministic"])
      .default("poisson")
      .describe("How the number of events in a cell is drawn."),
    integerCorrection: flag
      .optional()
      .describe("Whether a molecule cannot react with itself; true if absent, unless the events are not random."),
  }).prefault({}),
};

type ReactingScenario = LiquidScenario &
  z.output<z.ZodObject<typeof chemistryTables>> & { noise: { chemistry: number }; time: { step: number } };

function channelsOf(scenario: ReactingScenario): ReactionChannel[] {
  const { names, masses, charges = [] } = liquidOf(scenario);
  const { solvent } = scenario.chemistry;
  const omitted = solvent === undefined ? -1 : names.indexOf(requireChoice("chemistry.solvent", solvent, names));
  const channel = (rateConstant: number, from: number[], to: number[]): ReactionChannel => ({
    rateConstant,
    orders: from.map((count, s) => (s === omitted ? 0 : count)),
    changes: to.map((count, s) => count - from[s]),
  });
  return scenario.reactions.flatMap(({ equation: text, rate, reverseRate, equilibriumConstant }, index) =>
    naming(`reactions[${index}]`, () => {
      const equation = parseEquation(text, names);
      const { reactants, products, reversible } = equation;
      const molar = scenario.species.every(({ molarMass }) => molarMass !== undefined);
      requireBalance(text, equation, "mass", molar ? scenario.species.map(({ molarMass = 0 }) => molarMass) : masses);
      requireBalance(
        text,
        equation,
        "charge",
        masses.map((mass, s) => mass * (charges[s] ?? 0)),
      );
      const given = [reverseRate, equilibriumConstant].filter((value) => value !== undefined).length;
      if (reversible && given !== 1)
        throw new InputError("a reversible reaction needs one of reverseRate and equilibriumConstant.");
      if (!reversible && given > 0)
        throw new InputError('a reaction with "->" runs one way; write "<=>", or give only its rate.');
      const forward = channel(rate, reactants, products);
      return reversible
        ? [forward, channel(reverseRate ?? rate / (equilibriumConstant ?? NaN), products, reactants)]
        : [forward];
    }),
  );
}

export function reactionSpecOf(scenario: ReactingScenario): ReactionSpec {
  const { rateLaw, sampling, integerCorrection } = scenario.chemistry;
  const noiseFactor = sampling === "deterministic" ? 0 : scenario.noise.chemistry;
  return {
    channels: channelsOf(scenario),
    rateLaw,
    sampling,
    noiseFactor,
    integerCorrection: integerCorrection ?? noiseFactor > 0,
    timeStep: scenario.time.step,
  };
}
