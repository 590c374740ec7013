// What the lattice Boltzmann models ask of a scenario.
import { Collision } from "../../../assembly/lattice/codes.js";
import type { Grid } from "../../grid/grid.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { choice } from "./values.js";

export const COLLISIONS = {
  "central-moments": Collision.CentralMoments,
  "raw-moments": Collision.RawMoments,
  bgk: Collision.SingleRate,
} as const;

export const collisionKey = choice(["central-moments", "raw-moments", "bgk"])
  .default("central-moments")
  .describe("What relaxes: moments about the local velocity, moments about rest, or all populations at one rate.");

export function requireLatticeGrid({ dimension, spacing, cells, size }: Grid): void {
  const given = quote(size.slice(0, dimension));
  if (dimension < 2)
    throw new InputError(`grid.size is ${given}; a lattice needs 2 or 3 axes. One may have a single cell.`);
  if (spacing.slice(1, dimension).every((side) => Math.abs(side / spacing[0] - 1) < 1e-9)) return;
  const fitting = cells.slice(0, dimension).map((count) => Number((count * spacing[0]).toPrecision(12)));
  throw new InputError(`grid.size is ${given}; a lattice needs cells with equal sides, as with ${quote(fitting)}.`);
}
