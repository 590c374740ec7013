// A passive solute, in any model of flow that carries one.
import * as z from "zod";
import { faceTable, type Boundary, type WallCondition } from "../../grid/boundary.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { Prescribed } from "../../grid/prescribed.js";
import { triple, type Triple } from "../../numerics/block.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../input-files.js";
import { completeVector } from "./flow.js";
import { fillWallDefault, wallSetting } from "./geometry.js";
import type { Boundaries } from "./tables.js";
import { anyNumber, choice, fieldValue, nonNegative, perAxis, table } from "./values.js";

export const SOLUTE_FIELD = "mass_fraction_0";

export const soluteTable = table({
  diffusivity: nonNegative.describe("Diffusion coefficient χ."),
  molecularMass: nonNegative.describe("The mass M of a solute molecule. It sets the random mass flux, and may be 0."),
  soretCoefficient: anyNumber.default(0).describe("S_T. The solute drifts at −χ S_T ∇T."),
  temperatureGradient: perAxis(anyNumber).optional().describe("The uniform ∇T behind the Soret drift; 0 if absent."),
  imposedGradient: perAxis(anyNumber)
    .optional()
    .describe("A uniform ∇c̄ that adds −v·∇c̄ to the solute's equation; 0 if absent."),
})
  .optional()
  .describe(`A passive solute, whose field is ${SOLUTE_FIELD}.`);

export const wallMassFraction = z
  .union(
    [choice(["no-flux"]), fieldValue, table({ gradient: fieldValue })],
    '"no-flux", a fixed value, or { gradient = … }',
  )
  .optional()
  .describe('"no-flux" if absent: diffusion and Soret drift cancel. A gradient is along the axis, not the normal.');

export const initialMassFraction = fieldValue.optional().describe("Needed with a solute.");

export interface SoluteScenario {
  fluid: { density: number };
  solute?: z.output<typeof soluteTable>;
  boundaries: Boundaries<{ massFraction?: z.output<typeof wallMassFraction> }>;
  initial: { massFraction?: z.output<typeof initialMassFraction> };
  noise: { mass: number; initial: number };
}

export function completeSolute({ solute, boundaries, initial }: SoluteScenario, grid: Grid): void {
  if (!solute) {
    const onWalls = grid.walledAxes.flatMap((axis) =>
      [0, 1].map((side) => wallSetting(boundaries, axis, side, "massFraction")),
    );
    const given = [...onWalls, { key: "initial.massFraction", value: initial.massFraction }].find(
      ({ value }) => value !== undefined,
    );
    if (given) throw new InputError(`${given.key} needs a [solute] table; add one or remove the key.`);
    return;
  }
  if (initial.massFraction === undefined) throw new InputError("initial.massFraction is missing; a [solute] needs it.");
  solute.temperatureGradient = completeVector("solute.temperatureGradient", solute.temperatureGradient, grid);
  solute.imposedGradient = completeVector("solute.imposedGradient", solute.imposedGradient, grid);
  fillWallDefault(boundaries, "massFraction", "no-flux");
}

export interface SoluteParameters {
  diffusivity: number;
  /** M/ρ: times c(1 − c), the structure factor at equilibrium, before any noise factor. */
  molecularVolume: number;
  /** v_s = χ S_T ∇T; the solute moves with v − v_s. */
  drift: Triple;
  imposedGradient: Triple;
}

export function soluteParameters({ solute, fluid }: SoluteScenario): SoluteParameters | undefined {
  return (
    solute && {
      diffusivity: solute.diffusivity,
      molecularVolume: solute.molecularMass / fluid.density,
      drift: triple((axis) => solute.diffusivity * solute.soretCoefficient * (solute.temperatureGradient?.[axis] ?? 0)),
      imposedGradient: triple((axis) => solute.imposedGradient?.[axis] ?? 0),
    }
  );
}

/** A wall that passes no flux has no gradient for the diffusion, and no drift through its face. */
export interface SoluteCondition extends WallCondition {
  closed: boolean;
}

export function soluteCondition(
  { boundaries }: SoluteScenario,
  files: InputFiles,
  axis: number,
  side: number,
): SoluteCondition {
  const { key, value } = wallSetting(boundaries, axis, side, "massFraction");
  if (value === undefined || value === "no-flux") return { kind: "gradient", closed: true };
  if (typeof value === "object" && "gradient" in value) {
    return { kind: "gradient", closed: false, data: prescribe(`${key}.gradient`, value.gradient, files, SOLUTE_FIELD) };
  }
  return { kind: "value", closed: false, data: prescribe(key, value, files, SOLUTE_FIELD) };
}

/** v_s over the faces of an axis. */
export function driftTable(scenario: SoluteScenario, field: Field, axis: number): Float64Array {
  const drift = soluteParameters(scenario)?.drift[axis] ?? 0;
  const onWall = (side: number): number =>
    wallSetting(scenario.boundaries, axis, side, "massFraction").value === "no-flux" ? 0 : drift;
  return faceTable(field, axis, drift, [onWall(0), onWall(1)]);
}

/** The uniform mass fraction to which the solute settles, given its present mean; undefined if it has a profile. */
export function settledMassFraction(
  scenario: SoluteScenario,
  files: InputFiles,
  grid: Grid,
  mean: number,
): number | undefined {
  const conditions = grid.walledAxes.flatMap((axis) =>
    [0, 1].map((side) => soluteCondition(scenario, files, axis, side)),
  );
  const fixed = conditions.find(({ kind }) => kind === "value")?.data?.value ?? mean;
  const level = conditions.every(({ kind, data }) => (data?.value ?? 0) === (kind === "value" ? fixed : 0));
  const drifts = grid.walledAxes.some((axis) => soluteParameters(scenario)?.drift[axis] !== 0);
  return typeof fixed === "number" && level && !drifts ? fixed : undefined;
}

/** Sets `initial.massFraction`. With noise, it and the walls' values must lie between 0 and 1. */
export function initialiseMassFraction(
  { initial, solute, noise }: SoluteScenario,
  files: InputFiles,
  field: Field,
  boundary: Boundary,
): void {
  Prescribed.onField(field, prescribe("initial.massFraction", initial.massFraction ?? 0, files, SOLUTE_FIELD)).setTime(
    0,
  );
  if ((solute?.molecularMass ?? 0) * (noise.mass + noise.initial) === 0) return;
  const requireFraction = (what: string, c: number): void => {
    if (!Number.isFinite(c) || (c >= -1e-12 && c <= 1 + 1e-12)) return;
    throw new InputError(
      `${what} reaches ${c}; it must lie between 0 and 1, unless solute.molecularMass is 0 and it is a plain tracer.`,
    );
  };
  field.forEachEntry((at) => requireFraction("initial.massFraction", field.data[at]));
  for (const c of boundary.valueRange([0])) requireFraction("A wall's massFraction", c);
}
