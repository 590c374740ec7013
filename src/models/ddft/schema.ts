import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { InputError } from "../../runtime/errors.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import {
  anyNumber,
  choice,
  fieldValue,
  list,
  nonNegative,
  positive,
  table,
  wholeNumber,
} from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

export const LENNARD_JONES = "lennard-jones";
/** In diameters. The tail beyond holds 0.07% of the attraction. */
const LENNARD_JONES_CUTOFF = 8;
/** The substeps of a step are numbered in 20 bits of the generator's key. */
const MOST_HALVINGS = 19;

const freeEnergy = table({
  local: choice(["ideal", "hard-spheres"]).default("ideal").describe("An ideal gas, or that of Carnahan and Starling."),
  diameter: positive.default(1).describe("σ, of the hard spheres and of the Lennard-Jones kernel."),
  potential: fieldValue.default(0).describe("The external potential energy V of a particle."),
  kernel: z
    .string(`"${LENNARD_JONES}", or a formula in quotes`)
    .optional()
    .describe('The pair energy K: "lennard-jones", or a formula in the separation x, y, z.'),
  wellDepth: positive.default(1).describe("ε of the Lennard-Jones kernel."),
  cutoff: positive.optional().describe("The kernel's range. A formula needs it; 8σ for Lennard-Jones if absent."),
  sampling: choice(["cell-average", "point"])
    .default("cell-average")
    .describe("Of the Lennard-Jones kernel. Averages keep ∫K exact on any grid."),
  nonlinearity: table({
    powers: list(anyNumber, 8).default([]).describe("The factors of s, s², … in g(s)."),
    logarithm: anyNumber.default(0).describe("The factor of ln(1 − s) in g(s)."),
  })
    .optional()
    .describe("g in the energy ½∫ρ g(K∗ρ); g(s) = s if absent."),
});

const side = table({
  chemicalPotential: anyNumber
    .optional()
    .describe("Opens the side to a reservoir at this μ. Otherwise nothing crosses it."),
  density: positive.optional().describe("Opens it to a reservoir of this bulk density instead."),
  phase: choice(["vapour", "liquid"])
    .optional()
    .describe("Which bulk density a μ with two stands for; vapour if absent."),
});

const scheme = table({
  integrator: choice(["weak-runge-kutta-2", "euler", "crank-nicolson", "milstein"])
    .default("weak-runge-kutta-2")
    .describe('"crank-nicolson" is "euler" with an implicitness of ½.'),
  implicitness: z
    .number("a number from 0 to 1")
    .min(0, "a number from 0 to 1")
    .max(1, "a number from 0 to 1")
    .optional()
    .describe('θ of "euler" and "milstein"; 0 if absent.'),
  tolerance: positive
    .lt(1, "a positive number below 1")
    .default(1e-8)
    .describe("Of the implicit solve, over its first residual."),
  areaTerms: wholeNumber(0, 32).default(2).describe("Terms in the series of Milstein's Lévy areas."),
  flux: choice(["central", "upwind", "hybrid"]).default("central").describe("The deterministic flux."),
  upwindOrder: wholeNumber(1, 2).default(2).describe("Of the upwind and hybrid fluxes."),
  hybridThreshold: nonNegative
    .default(3)
    .describe("A face is upwind where its jump is above this times the mean jump."),
  hybridWindow: wholeNumber(1, 64).default(5).describe("Faces on each side in that mean."),
  randomFlux: choice(["face", "forward", "linear", "parabolic", "upwind"])
    .default("face")
    .describe('Only "face" and "forward" give the equilibrium spectrum.'),
  halvings: wholeNumber(0, MOST_HALVINGS)
    .default(8)
    .describe("How often a step may be halved to keep the density positive."),
  lastResort: choice(["limit", "fail"])
    .default("limit")
    .describe("When that is not enough: limit the fluxes, or stop."),
});

export const schema = table({
  model: z.literal("ddft"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("Particles per unit volume at the start, unless `[initial]` says otherwise."),
    temperature: positive.describe("For mean-field theory set noise.mass to 0, not this."),
    mobility: positive.default(1).describe("A particle's velocity over the force on it, 1/(mγ)."),
  }),
  freeEnergy: freeEnergy.prefault({}),
  boundaries: boundariesTable(side).prefault({}),
  initial: table({ density: fieldValue.optional().describe("fluid.density if absent.") }).prefault({}),
  time,
  scheme: scheme.prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;
export type Scheme = Scenario["scheme"];

export function implicitnessOf({ integrator, implicitness = 0 }: Scheme): number {
  return integrator === "crank-nicolson" ? 0.5 : implicitness;
}

export function cutoffOf({ cutoff, diameter }: Scenario["freeEnergy"]): number {
  return cutoff ?? LENNARD_JONES_CUTOFF * diameter;
}

export function complete({ freeEnergy, scheme, boundaries }: Scenario, grid: Grid): void {
  const { kernel, cutoff, nonlinearity } = freeEnergy;
  if (kernel === undefined && (nonlinearity || cutoff))
    throw new InputError(
      `freeEnergy.${nonlinearity ? "nonlinearity" : "cutoff"} needs freeEnergy.kernel; add one, or remove it.`,
    );
  if (kernel !== undefined && kernel !== LENNARD_JONES && cutoff === undefined) {
    throw new InputError(
      `freeEnergy.cutoff is missing; a kernel other than "${LENNARD_JONES}" is a formula, and needs its range.`,
    );
  }
  if (nonlinearity && nonlinearity.logarithm === 0 && nonlinearity.powers.every((factor) => factor === 0))
    throw new InputError("freeEnergy.nonlinearity has no term; give powers or logarithm, or remove it.");
  if (scheme.implicitness !== undefined && scheme.integrator !== "euler" && scheme.integrator !== "milstein") {
    throw new InputError(
      `scheme.implicitness is ${scheme.implicitness}, but "${scheme.integrator}" takes none; use "euler" or "milstein".`,
    );
  }
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const [potential, density, phase] = (["chemicalPotential", "density", "phase"] as const).map((name) =>
        wallSetting(boundaries, axis, side, name),
      );
      if (potential.value !== undefined && density.value !== undefined)
        throw new InputError(`${potential.key} and ${density.key} both set one reservoir; keep one.`);
      if (phase.value !== undefined && potential.value === undefined && phase.key.includes(side ? "High" : "Low"))
        throw new InputError(`${phase.key} needs a chemicalPotential; add one, or remove it.`);
    }
  }
}
