// The keys that the models of liquid mixtures share: [[species]], [diffusion], reservoirs and the electric field.
import * as z from "zod";
import type { WallCondition } from "../../grid/boundary.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { Prescribed } from "../../grid/prescribed.js";
import { matrixOf } from "../../numerics/dense.js";
import { PrescribedComposition, type GivenComposition } from "../../physics/mixture/composition.js";
import type { ElectricSpec } from "../../physics/mixture/electric.js";
import type { Liquid } from "../../physics/mixture/liquid.js";
import { boltzmannOf, elementaryChargeOf, molecularMassOf, type UnitSystem } from "../../physics/units.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../input-files.js";
import { completeVector } from "./flow.js";
import { fillWallDefault, wallSetting } from "./geometry.js";
import { massKeys, requireEverySpecies, requireMass } from "./species.js";
import { commonTables, type Boundaries } from "./tables.js";
import {
  anyNumber,
  choice,
  fieldValue,
  list,
  MOST_LIQUID_SPECIES,
  nonNegative,
  perAxis,
  positive,
  table,
} from "./values.js";

const NAME = "one word that starts with no digit, such as Na+ or H2O";

const composition = list(
  z.union([choice(["rest", "neutral"]), fieldValue], 'a number, a formula, { file = "name.npy" }, "rest" or "neutral"'),
  MOST_LIQUID_SPECIES,
);

/** The keys of `[[species]]`. */
export const liquidSpeciesKeys = {
  name: z
    .string(NAME)
    .regex(/^[^\s\d<=>][^\s<=>]{0,39}$/, NAME)
    .optional()
    .describe("For reactions and messages; fields are numbered from 0."),
  ...massKeys,
  density: anyNumber.optional().describe("ρ̄ of the pure liquid, or one over its partial specific volume."),
  diffusivity: positive
    .optional()
    .describe("In dilute solution; the last species is the solvent. Give these, or diffusion.coefficients."),
  charge: anyNumber.optional().describe("Of a molecule; 0 if absent. Give this or valence."),
  valence: anyNumber.optional().describe("The charge in elementary charges, which are 1 in reduced units."),
};

export function liquidSpecies<Species extends z.ZodType>(species: Species): z.ZodArray<Species> {
  return z
    .array(species, "a [[species]] table for each liquid or solute")
    .min(2, "at least two [[species]] tables")
    .max(MOST_LIQUID_SPECIES, `at most ${MOST_LIQUID_SPECIES} species`);
}

/** The keys of `[diffusion]`. */
export const diffusionKeys = {
  coefficients: z
    .union(
      [positive, list(list(positive, MOST_LIQUID_SPECIES), MOST_LIQUID_SPECIES)],
      "a positive number, or the rows of a lower triangle such as [[0.5], [1, 1.5]]",
    )
    .optional()
    .describe("Maxwell-Stefan's Đ: one for all pairs, or the lower triangle [[Đ₁₀], [Đ₂₀, Đ₂₁], …]."),
  excessHessian: list(list(anyNumber, MOST_LIQUID_SPECIES), MOST_LIQUID_SPECIES)
    .optional()
    .describe(
      "The symmetric H of an excess free energy ½ xᵀHx a molecule, over k_BT. The mixture is ideal without it.",
    ),
};

/** The keys of a wall, besides its velocity. */
export const liquidWallKeys = {
  massFractions: z
    .union([choice(["no-flux"]), composition], '"no-flux", or a list with one entry for each species')
    .optional()
    .describe('"no-flux" if absent. A list is the composition of a reservoir behind the wall.'),
  potential: fieldValue.optional().describe("Of a conducting wall beside a charged fluid."),
  surfaceCharge: fieldValue.optional().describe("Charge per area of an insulating wall; 0 without a potential."),
};

export const initialMassFractions = composition.describe(
  'One for each species. "rest" makes their sum 1, and "neutral" cancels their charge.',
);

export const permittivityKey = nonNegative
  .optional()
  .describe("ε, absolute. A charged fluid needs it; an electroneutral one feels no electric force without it.");

export const electricFieldKey = perAxis(anyNumber).optional().describe("A uniform applied field; 0 if absent.");

export const advectionKey = choice(["centred", "bds", "bds-unlimited"])
  .default("centred")
  .describe("Of the species. The upwind BDS scheme keeps fronts sharp and bounded, but damps fluctuations.");

/** `[noise]`, with a switch of its own for the initial composition. */
export const liquidNoise = table({
  ...commonTables.noise.unwrap().shape,
  initialMass: nonNegative.optional().describe("In place of `initial`, for the composition alone."),
}).prefault({});

export interface LiquidScenario {
  units: UnitSystem;
  boltzmannConstant?: number;
  fluid: { temperature: number; permittivity?: number };
  species: z.output<z.ZodObject<typeof liquidSpeciesKeys>>[];
  diffusion: z.output<z.ZodObject<typeof diffusionKeys>>;
  boundaries: Boundaries<z.output<z.ZodObject<typeof liquidWallKeys>>>;
  initial: { massFractions: z.output<typeof composition> };
  forces: { electricField?: number[] };
  scheme: { electrolyte?: ElectricSpec["form"]; tolerance: number };
}

export function isCharged({ species }: Pick<LiquidScenario, "species">): boolean {
  return species.some(({ charge, valence }) => (charge ?? valence ?? 0) !== 0);
}

export function massFractionNames({ species }: Pick<LiquidScenario, "species">): string[] {
  return species.map((_, index) => `mass_fraction_${index}`);
}

/** Checks the masses and charges, and fills in the names. */
export function completeSpecies({ species, units }: Pick<LiquidScenario, "species" | "units">): void {
  for (const [index, each] of species.entries()) {
    const key = `species[${index}]`;
    const name = (each.name ??= `species_${index}`);
    requireMass(key, each, units);
    if (species.slice(0, index).some((other) => other.name === name))
      throw new InputError(`${key}.name is ${quote(name)}, as an earlier one is; choose another.`);
    if (each.charge !== undefined && each.valence !== undefined)
      throw new InputError(`${key} has both a charge and a valence; remove one.`);
    if (each.density === 0) throw new InputError(`${key}.density is 0; it must be the density of the pure liquid.`);
  }
}

export function checkDiffusion({ species, diffusion }: Pick<LiquidScenario, "species" | "diffusion">): void {
  const { coefficients, excessHessian } = diffusion;
  const n = species.length;
  const lacking = species.findIndex(({ diffusivity }, s) => diffusivity === undefined && (n > 2 || s === 0));
  if (coefficients === undefined && lacking >= 0)
    throw new InputError(
      `species[${lacking}].diffusivity is missing; give one for each species, or diffusion.coefficients.`,
    );
  if (coefficients !== undefined && species.some(({ diffusivity }) => diffusivity !== undefined))
    throw new InputError("Give diffusion.coefficients or a diffusivity for each species, not both.");
  if (
    Array.isArray(coefficients) &&
    (coefficients.length !== n - 1 || coefficients.some((row, i) => row.length !== i + 1))
  ) {
    throw new InputError(
      `diffusion.coefficients is ${quote(coefficients)}; for ${n} species it must have ${n - 1} rows, of lengths from 1 to ${n - 1}.`,
    );
  }
  if (
    excessHessian?.some((row, i) => row.length !== n || row.some((entry, j) => entry !== excessHessian[j]?.[i])) ||
    (excessHessian?.length ?? n) !== n
  )
    throw new InputError(
      `diffusion.excessHessian is ${quote(excessHessian)}; it must be symmetric, with ${n} rows of ${n}.`,
    );
}

function checkComposition(key: string, shares: unknown[], { species }: Pick<LiquidScenario, "species">): void {
  requireEverySpecies(key, shares, species.length);
  for (const word of ["rest", "neutral"]) {
    if (shares.indexOf(word) !== shares.lastIndexOf(word))
      throw new InputError(`${key} has "${word}" twice; only one share can follow from it.`);
  }
  const balancing = shares.indexOf("neutral");
  if (balancing >= 0 && !isCharged({ species: [species[balancing]] }))
    throw new InputError(`${key}[${balancing}] is "neutral", but that species has no charge; put it at an ion.`);
}

/** Checks the initial and the reservoirs' compositions, and fills in the walls' default. */
export function completeCompositions(
  scenario: Pick<LiquidScenario, "species" | "initial" | "boundaries">,
  grid: Grid,
): void {
  checkComposition("initial.massFractions", scenario.initial.massFractions, scenario);
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const { key, value } = wallSetting(scenario.boundaries, axis, side, "massFractions");
      if (Array.isArray(value)) checkComposition(key, value, scenario);
    }
  }
  fillWallDefault(scenario.boundaries, "massFractions", "no-flux");
}

export function completeElectricity(scenario: Omit<LiquidScenario, "diffusion">, grid: Grid): void {
  const { fluid, forces, scheme, boundaries } = scenario;
  const charged = isCharged(scenario);
  const poisson = charged && scheme.electrolyte !== "electroneutral";
  forces.electricField = completeVector("forces.electricField", forces.electricField, grid);
  if (!charged && forces.electricField.some((field) => field !== 0))
    throw new InputError("forces.electricField has no effect, as no species has a charge or valence; remove it.");
  if (charged && fluid.temperature === 0)
    throw new InputError("fluid.temperature is 0, but it sets the mobility of ions; switch noise off in [noise].");
  if (poisson && !fluid.permittivity)
    throw new InputError(
      `fluid.permittivity is ${fluid.permittivity ?? "missing"}; a charged fluid needs a positive one.`,
    );
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const given = (["potential", "surfaceCharge"] as const)
        .map((name) => wallSetting(boundaries, axis, side, name))
        .filter(({ value }) => value !== undefined);
      if (given.length > 1) throw new InputError(`${given[0].key} and ${given[1].key} are on one wall; remove one.`);
      if (given.length > 0 && !poisson) {
        const reason = charged ? "no current crosses the walls of an electroneutral liquid" : "no species is charged";
        throw new InputError(`${given[0].key} has no effect, as ${reason}; remove it.`);
      }
    }
  }
}

export function completeLiquid(scenario: LiquidScenario, grid: Grid): void {
  completeSpecies(scenario);
  checkDiffusion(scenario);
  completeCompositions(scenario, grid);
  completeElectricity(scenario, grid);
}

/** Solutes that are dilute meet each other with Đ_ij = D_i D_j/D_solvent (Kim et al. 2018, equation 55). */
function maxwellStefan({ species, diffusion: { coefficients } }: LiquidScenario, high: number, low: number): number {
  if (coefficients !== undefined) return typeof coefficients === "number" ? coefficients : coefficients[high - 1][low];
  const of = (s: number): number => species[s].diffusivity ?? NaN;
  return high === species.length - 1 ? of(low) : (of(high) * of(low)) / of(species.length - 1);
}

export function liquidOf(scenario: LiquidScenario): Liquid {
  const { species, units, fluid, diffusion } = scenario;
  const n = species.length;
  const masses = species.map(
    ({ molecularMass, molarMass }) => molecularMass ?? molecularMassOf(molarMass ?? NaN, units),
  );
  const charges = species.map(
    ({ charge, valence = 0 }, s) => (charge ?? valence * elementaryChargeOf(units)) / masses[s],
  );
  return {
    names: species.map(({ name }) => name ?? ""),
    masses,
    friction: matrixOf(n, n, (i, j) => (i === j ? 0 : 1 / maxwellStefan(scenario, Math.max(i, j), Math.min(i, j)))),
    hessian: diffusion.excessHessian?.map((row) => Float64Array.from(row)),
    charges: isCharged(scenario) ? charges : undefined,
    thermalEnergy: boltzmannOf(scenario) * fluid.temperature,
    permittivity: fluid.permittivity ?? 0,
  };
}

function givenComposition(
  scenario: Omit<LiquidScenario, "diffusion">,
  key: string,
  shares: z.output<typeof composition>,
  files: InputFiles,
): GivenComposition {
  return {
    key,
    shares: shares.map((share, s) =>
      share === "rest" || share === "neutral" ? share : prescribe(`${key}[${s}]`, share, files, `mass_fraction_${s}`),
    ),
    neutral: isCharged(scenario) && scenario.scheme.electrolyte === "electroneutral",
  };
}

/** What `SpeciesSides` needs. */
export function reservoirsOf(
  scenario: Omit<LiquidScenario, "diffusion">,
  files: InputFiles,
): (axis: number, side: number) => GivenComposition | undefined {
  return (axis, side) => {
    const { key, value } = wallSetting(scenario.boundaries, axis, side, "massFractions");
    return Array.isArray(value) ? givenComposition(scenario, key, value, files) : undefined;
  };
}

/** Sets `initial.massFractions`. */
export function initialiseComposition(
  scenario: Omit<LiquidScenario, "diffusion">,
  liquid: Liquid,
  files: InputFiles,
  fields: readonly Field[],
): void {
  new PrescribedComposition(
    givenComposition(scenario, "initial.massFractions", scenario.initial.massFractions, files),
    liquid,
    (share, s) => Prescribed.onField(fields[s], share),
    (visit) => fields[0].forEachEntry(visit),
  ).setTime(0);
}

export function electricSpecOf(scenario: Omit<LiquidScenario, "diffusion">, files: InputFiles): ElectricSpec {
  const { boundaries, fluid, forces, scheme } = scenario;
  return {
    form: scheme.electrolyte ?? "charged",
    appliedField: forces.electricField ?? [],
    tolerance: scheme.tolerance,
    wall(axis, side): WallCondition {
      const [potential, charge] = (["potential", "surfaceCharge"] as const).map((name) => {
        const { key, value } = wallSetting(boundaries, axis, side, name);
        return value === undefined ? undefined : prescribe(key, value, files, name);
      });
      // −ε ∂Φ/∂n is the surface charge, with n into the fluid.
      const scale = (2 * side - 1) / (fluid.permittivity ?? NaN);
      return potential ? { kind: "value", data: potential } : { kind: "gradient", data: charge, scale };
    },
  };
}
