import * as z from "zod";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { EXPLICIT_INTEGRATORS } from "../../numerics/integrators/stages.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector, completeWallVelocities, wallVelocity } from "../../simulation/schema/flow.js";
import {
  advectionKey,
  checkDiffusion,
  completeCompositions,
  completeElectricity,
  completeSpecies,
  diffusionKeys,
  electricFieldKey,
  initialMassFractions,
  isCharged,
  liquidNoise,
  liquidSpecies,
  liquidSpeciesKeys,
  liquidWallKeys,
  permittivityKey,
} from "../../simulation/schema/liquid.js";
import { boundariesTable, commonTables, MOST_STEPS } from "../../simulation/schema/tables.js";
import {
  anyNumber,
  choice,
  compositionValue,
  fieldValue,
  nonNegative,
  perAxis,
  positive,
  table,
  wholeNumber,
} from "../../simulation/schema/values.js";
import { materialTable } from "./materials.js";
import { isExplicit, problemOf, type Problem } from "./problem.js";

const { units, boltzmannConstant, seed, grid, time, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("low-mach"),
  units,
  boltzmannConstant,
  seed,
  grid,
  material: materialTable,
  fluid: table({
    density: positive.optional().describe("That of any pure species that gives none."),
    viscosity: compositionValue.optional().describe("Dynamic; a formula may use w0, w1, …"),
    temperature: nonNegative.describe("It sets the random stress and the mobility of ions."),
    permittivity: permittivityKey,
  }),
  species: liquidSpecies(table(liquidSpeciesKeys)).optional(),
  diffusion: table({
    ...diffusionKeys,
    diffusivity: compositionValue
      .optional()
      .describe("Fick's χ for two neutral species, in place of Maxwell-Stefan diffusion; a formula may use w0 and w1."),
  }).prefault({}),
  boundaries: boundariesTable(table({ velocity: wallVelocity, ...liquidWallKeys })).prefault({}),
  initial: table({
    massFractions: initialMassFractions,
    velocity: perAxis(fieldValue).optional().describe("0 if absent. It is projected to keep the equation of state."),
  }),
  forces: table({
    gravity: perAxis(anyNumber).optional().describe("The acceleration g in the force ρg; 0 if absent."),
    body: perAxis(compositionValue).optional().describe("Force per unit volume; a formula may use w0, w1, …"),
    electricField: electricFieldKey,
  }).prefault({}),
  time,
  scheme: table({
    integrator: choice(["implicit-trapezoidal", ...EXPLICIT_INTEGRATORS])
      .default("implicit-trapezoidal")
      .describe("The first has implicit viscosity. The others are explicit, and project each stage."),
    advection: advectionKey,
    electrolyte: choice(["charged", "electroneutral"])
      .default("charged")
      .describe("Whether the potential of ions follows Poisson's equation, or keeps every cell neutral."),
    noiseFilter: z
      .union(
        [choice(["none", "5-point", "9-point"]), table({ cutoff: positive.max(1, "a share of at most 1") })],
        '"none", "5-point", "9-point", or a share of the greatest wavenumber such as { cutoff = 0.5 }',
      )
      .default("none")
      .describe(
        "Smooths the noise of a periodic grid; `{ cutoff }` keeps the modes up to that share of π/Δ on each axis.",
      ),
    driftCorrection: choice(["weighted", "orthogonal"])
      .default("weighted")
      .describe("Whether a species' part in the return to the equation of state is weighted by its mass fraction."),
    driftCorrectionEvery: wholeNumber(0, MOST_STEPS).default(100).describe("Steps between those returns; 0 for none."),
    tolerance: positive
      .min(1e-15, "between 1e-15 and 0.01")
      .max(0.01, "between 1e-15 and 0.01")
      .default(1e-10)
      .describe("Of the projections, the Stokes solves and electroneutrality."),
  }).prefault({}),
  noise: liquidNoise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

function checkFick(problem: Problem): void {
  const { species, diffusion } = problem;
  const { diffusivity } = diffusion;
  if (typeof diffusivity === "number" && diffusivity < 0)
    throw new InputError(`diffusion.diffusivity is ${diffusivity}; it must be a number from 0 up, or a formula.`);
  if (species.length !== 2 || isCharged(problem) || diffusion.excessHessian)
    throw new InputError(
      "diffusion.diffusivity is for an ideal mixture of two neutral species; use diffusion.coefficients.",
    );
}

function checkScheme(problem: Problem, grid: Grid): void {
  const { advection, noiseFilter, electrolyte } = problem.scheme;
  if (advection !== "centred" && isExplicit(problem))
    throw new InputError(`scheme.advection = "${advection}" needs scheme.integrator = "implicit-trapezoidal".`);
  if (advection !== "centred" && electrolyte === "electroneutral" && isCharged(problem)) {
    throw new InputError(
      `scheme.advection = "${advection}" cannot keep both neutrality and the equation of state; use "centred", or model = "mixture".`,
    );
  }
  if (noiseFilter !== "none" && grid.walledAxes.length > 0)
    throw new InputError(
      `scheme.noiseFilter needs a periodic grid, and ${AXIS_NAMES[grid.walledAxes[0]]} has walls; remove it.`,
    );
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces, species, units } = scenario;
  if (species) completeSpecies({ species, units });
  // The problem shares the scenario's tables of walls and forces, so their defaults reach the scenario.
  const problem = problemOf(scenario);
  if (problem.diffusion.diffusivity === undefined) checkDiffusion(problem);
  else checkFick(problem);
  completeCompositions(problem, grid);
  completeElectricity(problem, grid);
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.gravity = completeVector("forces.gravity", forces.gravity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
  checkScheme(problem, grid);
}
