// A composition as a user gives it: a mass fraction for each species, of which two may follow from the others.
import type { Prescribed, Prescription } from "../../grid/prescribed.js";
import { InputError } from "../../runtime/errors.js";
import type { Liquid } from "./liquid.js";

/** "rest" makes the sum 1, and "neutral" cancels the charge. */
export type Share = Prescription | "rest" | "neutral";

export interface GivenComposition {
  key: string;
  shares: readonly Share[];
  /** Whether a net charge is an error. */
  neutral: boolean;
}

const SUM_TOLERANCE = 1e-6;
const ROUND_OFF = 1e-12;

/** Fills in the shares that follow from the others, at one place, and checks the whole. */
function complete({ key, shares, neutral }: GivenComposition, { charges, names }: Liquid, w: number[]): void {
  const [rest, balancing] = [shares.indexOf("rest"), shares.indexOf("neutral")];
  const charge = (): number => w.reduce((sum, share, s) => sum + share * (charges?.[s] ?? 0), 0);
  const total = (): number => w.reduce((sum, share) => sum + share);
  for (const s of [rest, balancing]) if (s >= 0) w[s] = 0;
  if (charges && balancing >= 0) {
    const restCharge = charges[rest] ?? 0;
    if (restCharge === charges[balancing])
      throw new InputError(`${key} has "neutral" and "rest" at species of the same charge per mass; move one.`);
    w[balancing] = (charge() + restCharge * (1 - total())) / (restCharge - charges[balancing]);
  }
  if (rest >= 0) w[rest] = 1 - total();
  const negative = w.findIndex((share) => !(share >= -ROUND_OFF));
  if (negative >= 0)
    throw new InputError(`${key} gives ${names[negative]} a mass fraction of ${w[negative]}; it must be from 0 to 1.`);
  const sum = total();
  if (Math.abs(sum - 1) > SUM_TOLERANCE)
    throw new InputError(`${key} sums to ${sum}; it must be 1. Write "rest" for the solvent's share.`);
  w.forEach((share, s) => (w[s] = Math.max(share, 0) / sum));
  const ions = w.reduce((sum, share, s) => sum + share * Math.abs(charges?.[s] ?? 0), 0);
  if (neutral && Math.abs(charge()) > 1e-9 * ions) {
    throw new InputError(
      `${key} has a net charge, ${(charge() / ions).toPrecision(2)} of its ions'; an electroneutral liquid can have none. Write "neutral" for one ion's share.`,
    );
  }
}

/** A composition kept evaluated on arrays, one for each species. */
export class PrescribedComposition {
  readonly values: Float64Array[];
  private readonly given: Prescribed[];
  private time: number | undefined;

  /** `places` visits the index of each entry of the arrays. `convert` turns mass fractions into what is stored. */
  constructor(
    private readonly composition: GivenComposition,
    private readonly liquid: Liquid,
    prescribe: (share: Prescription, species: number) => Prescribed,
    private readonly places: (visit: (index: number) => void, length: number) => void,
    storage: (given: Float64Array) => Float64Array = (given) => given,
    private readonly convert?: (massFractions: number[]) => number[],
  ) {
    const { key, shares } = composition;
    this.given = shares.map((share, s) => prescribe(typeof share === "string" ? { key, value: 0 } : share, s));
    this.values = this.given.map(({ values }) => storage(values));
  }

  get varies(): boolean {
    return this.given.some((share) => share.varies);
  }

  setTime(time: number): void {
    if (time === this.time || (this.time !== undefined && !this.varies)) return;
    const { given, values } = this;
    for (const share of given) share.setTime(time);
    this.places((at) => {
      const w = given.map((share) => share.values[at]);
      complete(this.composition, this.liquid, w);
      (this.convert?.(w) ?? w).forEach((value, s) => (values[s][at] = value));
    }, values[0].length);
    this.time = time;
  }
}
