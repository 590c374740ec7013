// The keys that the models of ions share: [[species]], [steric] and the solvent.
import * as z from "zod";
import { product } from "../../numerics/block.js";
import { ParticleLayout } from "../../particles/layout.js";
import { softCoreStiffness, type SoftCore } from "../../particles/pair-forces.js";
import { idealConductivity, type Electrolyte } from "../../physics/electrolyte.js";
import { boltzmannOf } from "../../physics/units.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Assessment } from "../model.js";
import type { BaseScenario } from "../schema/tables.js";
import { anyNumber, flag, list, nonNegative, positive, table, wholeNumber } from "../schema/values.js";
import { MOST_PARTICLES } from "./schema.js";

const MOST_SPECIES = 32;
const NAME = "one word of letters, digits, +, - and _";

export const ionTables = {
  species: list(
    table({
      name: z
        .string(NAME)
        .regex(/^[\w+-]{1,32}$/, NAME)
        .optional(),
      charge: anyNumber,
      diffusivity: positive,
      diameter: nonNegative.default(0),
      count: wholeNumber(0, MOST_PARTICLES).optional(),
      numberDensity: nonNegative.optional(),
    }),
    MOST_SPECIES,
  )
    .min(1, "at least one [[species]] table")
    .describe(
      "The diffusivity is that of a lone ion in open solvent, and the diameter is σ of `[steric]`. Give `count` or `numberDensity`.",
    ),
  steric: table({
    energy: nonNegative.describe("ξ in U = 4ξ[(σ/r)^2p − (σ/r)^p] + ξ, which ends at its minimum."),
    exponent: wholeNumber(1, 50).default(6).describe("p."),
    innerCutoff: positive
      .optional()
      .describe("Closer in, the force keeps its value here; a quarter of the least diameter if absent."),
    walls: flag.default(true).describe("Whether a wall repels an ion, with the force of its mirror image."),
  })
    .optional()
    .describe("A soft repulsion between ions. Without it ions are points."),
};

/** The keys of `[fluid]`. */
export const solventKeys = {
  temperature: positive.describe("It sets the noise, and the mobilities D/k_BT."),
  permittivity: positive.describe("ε, absolute: charges interact with the energy q q′/(4π ε r)."),
};

export type IonScenario = BaseScenario &
  z.output<z.ZodObject<typeof ionTables>> & { fluid: z.output<z.ZodObject<typeof solventKeys>> };

/** Checks the species, fills in their names and the inner cutoff, and lays the ions out in a box. */
export function completeIons(
  { species, steric }: IonScenario,
  size: readonly number[],
  periodic: readonly boolean[],
): ParticleLayout {
  const kinds = species.map((given, index) => {
    const { count, numberDensity, charge, diameter } = given;
    const name = (given.name ??= `ion_${index}`);
    if ((count === undefined) === (numberDensity === undefined))
      throw new InputError(`species[${index}] must have either a count or a numberDensity, and not both.`);
    if (species.slice(0, index).some((other) => other.name === name))
      throw new InputError(`species[${index}].name is ${quote(name)}, as an earlier one is; choose another.`);
    return { name, charge, radius: diameter / 2, count: count ?? Math.round((numberDensity ?? 0) * product(size)) };
  });
  const layout = new ParticleLayout({ size, periodic, species: kinds });
  if (!(layout.count >= 1 && layout.count <= MOST_PARTICLES)) {
    throw new InputError(
      `The species come to ${layout.count} ions; there must be from 1 to ${MOST_PARTICLES}. Check their counts, or the units of numberDensity.`,
    );
  }
  if (!steric) return layout;
  const diameters = species.map(({ diameter }) => diameter).filter((diameter) => diameter > 0);
  if (diameters.length === 0) throw new InputError("[steric] needs a species with a diameter; give one, or remove it.");
  if (Math.max(...diameters) > Math.min(...size)) {
    throw new InputError(
      `species[${species.findIndex(({ diameter }) => diameter > Math.min(...size))}].diameter is larger than the box; check its units.`,
    );
  }
  steric.innerCutoff ??= Math.min(...diameters) / 4;
  if (steric.innerCutoff > Math.min(...diameters)) {
    throw new InputError(
      `steric.innerCutoff is ${steric.innerCutoff}; it must be at most the least diameter, ${Math.min(...diameters)}.`,
    );
  }
  return layout;
}

export function softCoreOf({ steric }: IonScenario): SoftCore | undefined {
  return steric && { ...steric, innerCutoff: steric.innerCutoff ?? 0 };
}

export function electrolyteOf(scenario: IonScenario, layout: ParticleLayout): Electrolyte {
  const { fluid, species } = scenario;
  return {
    thermalEnergy: boltzmannOf(scenario) * fluid.temperature,
    permittivity: fluid.permittivity,
    core: softCoreOf(scenario),
    species: species.map(({ charge, diffusivity, diameter }, index) => ({
      charge,
      diffusivity,
      diameter,
      numberDensity: layout.species[index].count / layout.volume,
    })),
  };
}

/** Σ q and Σ |q|. */
export function chargeOf({ species }: ParticleLayout): { net: number; gross: number } {
  const charges = species.map(({ charge = 0, count }) => charge * count);
  return {
    net: charges.reduce((sum, charge) => sum + charge, 0),
    gross: charges.reduce((sum, charge) => sum + Math.abs(charge), 0),
  };
}

/** Of all the charge. So little is shared between the walls. */
const NEUTRAL_WITHIN = 1e-3;

/** The net charge per area of a slit whose walls carry these. More than a rounding is refused. */
export function wallExcess(layout: ParticleLayout, low: number, high: number): number {
  const [{ net, gross }, area] = [chargeOf(layout), layout.volume / layout.size[layout.walledAxes[0]]];
  const excess = low + high + net / area;
  if (Math.abs(excess) <= NEUTRAL_WITHIN * Math.max(Math.abs(low) + Math.abs(high), (1e-6 * gross) / area))
    return excess;
  throw new InputError(
    `The walls' surfaceCharge adds up to ${low + high}, but without an electrode the slit must be neutral: ` +
      `these ions need ${Number((-net / area).toPrecision(6))} in all. Change that, or the counts of the species.`,
  );
}

/** What collisions and, if the charges interact, their relaxation allow of an explicit step. */
export function ionStability(
  electrolyte: Electrolyte,
  interacts: boolean,
  step: number,
): { relaxationTime: number; largestStableStep: number; instability: Assessment["instability"] } {
  const { thermalEnergy, core, permittivity } = electrolyte;
  const species = electrolyte.species.filter(({ numberDensity }) => numberDensity > 0);
  const relaxationTime = interacts ? permittivity / idealConductivity(electrolyte) : Infinity;
  // A pair's separation relaxes at the rate (μ + μ′) U″, taken where U = k_BT.
  const rates = species.flatMap((a) =>
    species.map((b) => {
      const stiffness = core ? softCoreStiffness(core, (a.diameter + b.diameter) / 2, thermalEnergy) : 0;
      return ((a.diffusivity + b.diffusivity) * stiffness) / thermalEnergy;
    }),
  );
  const [stericLimit, chargeLimit] = [2 / Math.max(...rates), 2 * relaxationTime];
  const largestStableStep = Math.min(stericLimit, chargeLimit);
  const reason =
    stericLimit < chargeLimit
      ? "ions that collide overshoot in the soft core"
      : `charge relaxes in ${relaxationTime.toPrecision(3)}, less than half a step`;
  const instability = step > largestStableStep ? { reason, largestStableStep } : undefined;
  return { relaxationTime, largestStableStep, instability };
}
