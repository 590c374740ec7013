import { quote, requireChoice, requireInteger, requireKeys } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { product, triple, type Triple } from "../block.js";
import type { Basis } from "./basis-recipes.js";

const KINDS = ["complex", "real", "cosine", "sine"] as const;
const LONGEST_AXIS = 2 ** 24;
const MOST_ENTRIES = 2 ** 27;

export interface FftSpec {
  /** One to three lengths, row-major: the last axis is contiguous. */
  shape: readonly number[];
  kind: (typeof KINDS)[number];
  /** Of a cosine or sine transform; 2 by default. */
  type?: 1 | 2 | 3 | 4;
  /** How many signals follow each other in an array; 1 by default. */
  batch?: number;
}

/** A checked spec, with the contiguous axis first. */
export type Problem = { counts: Triple; batch: number } & (
  { kind: "complex" | "real" } | { kind: "bases"; bases: Triple<Basis> }
);

export function readSpec(spec: FftSpec): Problem {
  requireKeys("The FFT's spec", spec, ["shape", "kind", "type", "batch"]);
  const shape: unknown = spec.shape;
  if (!Array.isArray(shape) || shape.length < 1 || shape.length > 3) {
    throw new InputError(`shape is ${quote(shape)}; it must be an array of 1, 2 or 3 lengths.`);
  }
  const lengths = Array.from(shape, (length, axis) => requireInteger(`shape[${axis}]`, length, 1, LONGEST_AXIS));
  const counts = triple((axis) => lengths.at(-1 - axis) ?? 1);
  const kind = requireChoice("kind", spec.kind, KINDS);
  const batch = requireInteger("batch", spec.batch ?? 1, 1, MOST_ENTRIES);
  if (batch * product(counts) > MOST_ENTRIES) {
    throw new InputError(
      `shape ${quote(shape)} with batch ${batch} has ${batch * product(counts)} entries; the limit is ${MOST_ENTRIES}.`,
    );
  }
  if (kind === "complex" || kind === "real") {
    if (spec.type === undefined) return { counts, batch, kind };
    throw new InputError(`type is ${quote(spec.type)}, but only cosine and sine transforms have one; leave it out.`);
  }
  const basis = `${kind}-${requireInteger("type", spec.type ?? 2, 1, 4)}` as Basis;
  if (basis === "cosine-1" && lengths.includes(1)) {
    throw new InputError(
      `shape is ${quote(shape)}; a cosine transform of type 1 needs at least 2 entries on each axis.`,
    );
  }
  return { counts, batch, kind: "bases", bases: triple((axis) => (axis < lengths.length ? basis : "none")) };
}
