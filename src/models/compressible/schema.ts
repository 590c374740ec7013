import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import {
  completeVector,
  completeWallVelocities,
  explicitScheme,
  checkExplicitScheme,
} from "../../simulation/schema/flow.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { massKeys, requireEverySpecies, requireMass } from "../../simulation/schema/species.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import {
  anyNumber,
  choice,
  fieldValue,
  flag,
  list,
  nonNegative,
  perAxis,
  positive,
  table,
} from "../../simulation/schema/values.js";

const MOST_SPECIES = 32;

const composition = list(fieldValue, MOST_SPECIES);

const wall = table({
  velocity: z
    .union(
      [choice(["no-slip", "free-slip", "open"]), perAxis(fieldValue)],
      '"no-slip", "free-slip", "open", or the velocity of a moving wall, such as [0.1, 0]',
    )
    .optional()
    .describe(
      '"no-slip" if absent. A list is the velocity of a moving wall. "open" puts a reservoir at rest in place of the wall.',
    ),
  temperature: z
    .union([choice(["adiabatic"]), fieldValue], '"adiabatic", or a fixed value')
    .optional()
    .describe('"adiabatic" if absent. A reservoir has by default the initial value of the cell beside it.'),
  massFractions: z
    .union([choice(["no-flux"]), composition], '"no-flux", or a list with one entry for each species')
    .optional()
    .describe('"no-flux" if absent. A reservoir has by default the initial values of the cell beside it.'),
  pressure: z
    .union([choice(["local"]), fieldValue], '"local", or a fixed value')
    .optional()
    .describe(
      'Of a reservoir, or behind a wall of fixed composition; by default the initial value of the cell beside it. "local" follows that cell, as walls do by default unless the run starts at equilibrium.',
    ),
});

const species = table({
  name: z
    .string("text")
    .max(80, "at most 80 characters")
    .optional()
    .describe("For your own use; fields are numbered from 0."),
  ...massKeys,
  diameter: positive
    .optional()
    .describe("Of the hard sphere. A single species with fixed viscosity and conductivity needs none."),
  degreesOfFreedom: positive.default(3).describe("Sets c_v = degreesOfFreedom · k_B/(2m)."),
});

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("compressible"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("The initial density, unless `[initial]` says otherwise."),
    temperature: positive.describe("The initial temperature, likewise."),
    viscosity: nonNegative.optional().describe("A fixed dynamic viscosity η, in place of that of hard spheres."),
    conductivity: nonNegative.optional().describe("A fixed thermal conductivity λ, likewise."),
    bulkViscosity: nonNegative.default(0).describe("κ."),
    thermodiffusion: flag.default(true).describe("Whether there are Soret and Dufour effects."),
  }),
  species: z
    .array(species, "a [[species]] table for each gas, with its molecularMass and diameter")
    .min(1, "at least one [[species]] table")
    .max(MOST_SPECIES, `at most ${MOST_SPECIES} species`),
  boundaries: boundariesTable(wall).prefault({}),
  initial: table({
    density: fieldValue.optional().describe("Give at most two of density, temperature and pressure."),
    temperature: fieldValue.optional(),
    pressure: fieldValue.optional().describe("With a density it sets the temperature, and otherwise the density."),
    velocity: perAxis(fieldValue).optional().describe("0 if absent."),
    massFractions: composition.optional().describe("One for each species, summing to 1. A single species needs none."),
  }).prefault({}),
  forces: table({ gravity: perAxis(anyNumber).optional().describe("The acceleration g; 0 if absent.") }).prefault({}),
  time,
  scheme: table({
    ...explicitScheme,
    advection: choice(["conserved", "primitive", "enthalpy"])
      .default("conserved")
      .describe("What is averaged to a face: ρ_k and ρE + p; Y_k and ρE + p; or Y_k, c_p, T and K/ρ."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

function checkSpecies({ species, fluid, units }: Scenario): void {
  const hardSpheres = species.length > 1 || fluid.viscosity === undefined || fluid.conductivity === undefined;
  for (const [index, each] of species.entries()) {
    const key = `species[${index}]`;
    requireMass(key, each, units);
    if (hardSpheres && each.diameter === undefined) {
      const otherwise = species.length > 1 ? "" : ", or both fluid.viscosity and fluid.conductivity";
      throw new InputError(`${key}.diameter is missing; give it${otherwise}.`);
    }
  }
}

function completeSides({ boundaries, species }: Scenario, grid: Grid): void {
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const open = wallSetting(boundaries, axis, side, "velocity").value === "open";
      const [temperature, fractions, pressure] = (["temperature", "massFractions", "pressure"] as const).map((name) =>
        wallSetting(boundaries, axis, side, name),
      );
      if (Array.isArray(fractions.value)) requireEverySpecies(fractions.key, fractions.value, species.length);
      const closing = [temperature, fractions, pressure].find(
        ({ value }) => value === "adiabatic" || value === "no-flux" || value === "local",
      );
      if (open && closing)
        throw new InputError(
          `${closing.key} is ${quote(closing.value)}, but that side is open; give the reservoir's value, or none.`,
        );
      if (!open && pressure.value !== undefined && !Array.isArray(fractions.value)) {
        throw new InputError(
          `${pressure.key} has no effect on a wall that passes no gas; remove it, or set velocity = "open".`,
        );
      }
    }
  }
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces, species } = scenario;
  checkSpecies(scenario);
  if ([initial.density, initial.temperature, initial.pressure].every((value) => value !== undefined)) {
    throw new InputError(
      "[initial] has density, temperature and pressure; the equation of state gives the third, so remove one.",
    );
  }
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  if (species.length === 1) initial.massFractions ??= [1];
  requireEverySpecies("initial.massFractions", initial.massFractions, species.length);
  forces.gravity = completeVector("forces.gravity", forces.gravity, grid);
  completeWallVelocities(scenario, grid);
  completeSides(scenario, grid);
  const { scheme } = scenario;
  checkExplicitScheme(scheme, grid);
  if (scheme.layout === "collocated" && (species.length > 1 || scheme.advection !== "conserved")) {
    throw new InputError('scheme.layout = "collocated" takes one species and "conserved" advection; use "staggered".');
  }
}
