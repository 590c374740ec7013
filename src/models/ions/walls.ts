// The walls of a slit as the charges see them. The mesh solves for the ions between grounded or uncharged walls; what the
// walls' own charges and potentials add is known in closed form.
import type { Sides, WallKind } from "../../grid/boundary.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { InputError } from "../../runtime/errors.js";
import { chargeOf, wallExcess } from "../../simulation/particles/ions.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import type { Scenario } from "./schema.js";

export interface Walls {
  axis: number;
  /** For the potential. */
  kinds: Sides<WallKind>;
  /** Each wall's potential or surface charge. */
  values: Sides<number>;
  /** At a height z, the walls add the potential  potential − field z − slope z²/2. */
  added: { potential: number; field: number; slope: number };
}

export function wallsOf({ boundaries, fluid, scheme }: Scenario, layout: ParticleLayout): Walls | undefined {
  const [axis] = layout.walledAxes;
  if (axis === undefined) return undefined;
  const [low, high] = [0, 1].map((side) => {
    const [potential, charge] = (["potential", "surfaceCharge"] as const).map((name) =>
      wallSetting(boundaries, axis, side, name),
    );
    if (potential.value !== undefined && charge.value !== undefined)
      throw new InputError(`${potential.key} and ${charge.key} are both set; a wall has one or the other.`);
    const { key, value = 0 } = potential.value === undefined ? charge : potential;
    if (value !== 0 && scheme.electrostatics === "off")
      throw new InputError(`${key} is ${value}, but scheme.electrostatics is "off"; remove one of them.`);
    return { kind: potential.value === undefined ? "gradient" : "value", value } as const;
  });
  const { permittivity } = fluid;
  const width = layout.size[axis];
  const walls = { axis, kinds: [low.kind, high.kind], values: [low.value, high.value] } as const;
  if (low.kind === "value") {
    const field = high.kind === "value" ? (low.value - high.value) / width : -high.value / permittivity;
    return { ...walls, added: { potential: low.value, field, slope: 0 } };
  }
  if (high.kind === "value" || scheme.electrostatics === "off") {
    const field = low.value / permittivity;
    return { ...walls, added: { potential: high.value + field * width, field, slope: 0 } };
  }
  // The mesh drops the ions' mean charge, which is put back here.
  const [{ net }, excess] = [chargeOf(layout), wallExcess(layout, low.value, high.value)];
  const [field, slope] = [(low.value - excess / 2) / permittivity, net / (layout.volume * permittivity)];
  return { ...walls, added: { potential: (field / 2 + (slope * width) / 6) * width, field, slope } };
}
