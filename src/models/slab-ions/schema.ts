import * as z from "zod";
import { AXIS_NAMES } from "../../grid/grid.js";
import { parseFormula } from "../../numerics/formula/index.js";
import { LENGTHS } from "../../particles/electrostatics/estimates.js";
import { fewestLevels } from "../../particles/electrostatics/slab/parameters.js";
import { LEAST_LEVELS, MOST_LEVELS } from "../../particles/electrostatics/slab/spec.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { quote } from "../../runtime/checks.js";
import { InputError, naming } from "../../runtime/errors.js";
import { completeIons, ionTables, solventKeys } from "../../simulation/particles/ions.js";
import { particleTables } from "../../simulation/particles/schema.js";
import { isPeriodic, wallSetting } from "../../simulation/schema/geometry.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { anyNumber, choice, list, nonNegative, positive, table, wholeNumber } from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, time, noise } = commonTables;
const { box, initial, analysis, output } = particleTables;

const THREE = "a list of 3 entries";
const TOLERANCE = "a number from 1e-8 to 0.01";
const pattern = z.union([anyNumber, z.string()], "a number, or a formula in x and y");

export const schema = table({
  model: z.literal("slab-ions"),
  units,
  boltzmannConstant,
  seed,
  box,
  fluid: table(solventKeys),
  ...ionTables,
  boundaries: boundariesTable(
    table({
      permittivity: nonNegative.optional().describe("Absolute, behind the wall; that of the fluid if absent."),
      surfaceCharge: pattern.optional().describe("Per area; 0 without a potential."),
      potential: pattern.optional().describe("Makes the wall an electrode."),
    }),
  ).prefault({}),
  initial,
  forces: table({
    electricField: list(anyNumber, 3).min(3, THREE).default([0, 0, 0]).describe("Uniform and applied from outside."),
  }).prefault({}),
  time,
  scheme: table({
    electrostatics: choice(["ewald", "off"]).default("ewald").describe("Whether charges act on each other."),
    tolerance: z
      .number(TOLERANCE)
      .min(1e-8, TOLERANCE)
      .max(0.01, TOLERANCE)
      .default(1e-3)
      .describe("Of the Coulomb forces."),
    chargeWidth: nonNegative.default(0).describe("The standard deviation of an ion's Gaussian charge."),
    displacementCap: positive.optional().describe("Longer moves are shortened to it."),
    poissonCells: list(wholeNumber(2, MOST_LEVELS), 3)
      .min(3, THREE)
      .optional()
      .describe(
        "Nodes of the far field, which set the speed and not the accuracy; about two to a mean spacing if absent.",
      ),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

interface Setting<T> {
  key: string;
  value: T | undefined;
}

export interface WallSettings {
  permittivity: Setting<number>;
  surfaceCharge: Setting<number | string>;
  potential: Setting<number | string>;
}

/** Below and above; none in a periodic box. */
export function wallsOf({ boundaries }: Scenario): WallSettings[] {
  return (isPeriodic(boundaries, 2, 3) ? [] : [0, 1]).map((side) => ({
    permittivity: wallSetting(boundaries, 2, side, "permittivity"),
    surfaceCharge: wallSetting(boundaries, 2, side, "surfaceCharge"),
    potential: wallSetting(boundaries, 2, side, "potential"),
  }));
}

function checkWall({ scheme }: Scenario, { permittivity, surfaceCharge, potential }: WallSettings): void {
  const clash = potential.value !== undefined && [surfaceCharge, permittivity].find(({ value }) => value !== undefined);
  if (clash) throw new InputError(`${potential.key} and ${clash.key} are both set; a wall has one or the other.`);
  for (const { key, value = 0 } of [surfaceCharge, potential]) {
    if (value !== 0 && scheme.electrostatics === "off")
      throw new InputError(`${key} is ${quote(value)}, but scheme.electrostatics is "off"; remove one of them.`);
    naming(key, () => {
      if (typeof value === "string" && ["z", "t"].some((name) => parseFormula(value).variables.has(name)))
        throw new InputError(`${quote(value)} may vary in x and y alone.`);
    });
  }
}

/** Two nodes to a mean spacing: of the ions in space or, if that is larger, in the plane of a slab. */
export function poissonCellsOf(
  { scheme }: Scenario,
  { size, count, volume, periodic }: ParticleLayout,
): [number, number, number] {
  if (scheme.poissonCells) return [scheme.poissonCells[0], scheme.poissonCells[1], scheme.poissonCells[2]];
  const isFine = (step: number): boolean =>
    8 * count * step * step * step <= volume || (!periodic[2] && 4 * count * step * step <= size[0] * size[1]);
  const [nx, ny, nz] = size.map((length) => LENGTHS.find((n) => n >= 4 && isFine(length / n)) ?? Infinity);
  if (periodic[2]) return [nx, ny, nz];
  // A cloud reaches further, in steps, for each digit.
  const reach = 4.5 + 1.4 * [1e-3, 1e-4, 1e-5, 1e-6, 1e-7].filter((limit) => scheme.tolerance < limit).length;
  const step = Math.max(size[0] / nx, size[1] / ny);
  return [nx, ny, fewestLevels((degree) => degree >= Math.PI * (size[2] / (2 * step) + reach) + 2)];
}

export function complete(scenario: Scenario): { layout: ParticleLayout } {
  const { boundaries, scheme } = scenario;
  const { size } = scenario.box;
  if (size.length !== 3) throw new InputError(`box.size is ${quote(size)}; the model slab-ions needs three axes.`);
  if (!size.every((length) => length >= 1e-30 && length <= 1e30))
    throw new InputError(`box.size is ${quote(size)}; its sides must lie between 1e-30 and 1e30. Choose other units.`);
  const periodic = AXIS_NAMES.map((_, axis) => isPeriodic(boundaries, axis, 3));
  const walled = periodic.indexOf(false);
  if (walled === 0 || walled === 1) {
    throw new InputError(
      `boundaries has walls across ${AXIS_NAMES[walled]}; the model slab-ions has them across z alone, so turn the box.`,
    );
  }
  for (const wall of wallsOf(scenario)) checkWall(scenario, wall);
  const layout = completeIons(scenario, size, periodic);
  const levels = poissonCellsOf(scenario, layout)[2];
  if (!periodic[2] && scheme.electrostatics !== "off" && !(levels >= LEAST_LEVELS && levels <= MOST_LEVELS)) {
    throw new InputError(
      `scheme.poissonCells comes to ${levels} nodes along z; give from ${LEAST_LEVELS} to ${MOST_LEVELS}.`,
    );
  }
  return { layout };
}
