// What a caller asks of createCoulomb, and its checks.
import { product, triple, type Triple } from "../../numerics/block.js";
import {
  quote,
  requireArray,
  requireBetween,
  requireChoice,
  requireInteger,
  requireKeys,
} from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { readBox, type BoxSpec } from "../box.js";
import { WIDEST_SUPPORT } from "../windows.js";

export const METHODS = ["p3m", "spectral-ewald"] as const;
export type Method = (typeof METHODS)[number];

export interface CoulombParameters {
  /** α: the mesh carries erf(αr)/r. */
  splitting: number;
  /** Of the pair sum. It may exceed the box. */
  cutoff: number;
  /** Nodes along each of the box's vectors. */
  grid: readonly [number, number, number];
  /** Nodes that a charge covers along an axis: the order of the B-spline, or the extent of the Gaussian. */
  support: number;
}

export interface CoulombSpec {
  /** Three lengths, or three lattice vectors. */
  box: BoxSpec;
  /** The pair energy is q q′/(4π ε r). */
  permittivity: number;
  /** The RMS error of forces and of potentials, relative to their size; 1e-5 by default. */
  tolerance?: number;
  method?: Method;
  /** The standard deviation of Gaussian charges; 0, the default, gives points. */
  chargeWidth?: number;
  /** Pairs of particles whose nearest images do not interact: [[i, j], …] or [i0, j0, i1, j1, …]. */
  excludedPairs?: ArrayLike<number> | ArrayLike<ArrayLike<number>>;
  /** Pins some or all of what would be chosen. */
  parameters?: Partial<CoulombParameters>;
}

/** Particle i does not see partners[starts[i]] up to partners[starts[i + 1]]. It ends at the last particle named. */
export interface Exclusions {
  starts: Int32Array;
  partners: Int32Array;
  mostPartners: number;
}

export interface Problem {
  vectors: Triple<Triple>;
  /** 1/(4πε). */
  coupling: number;
  tolerance: number;
  method: Method;
  /** Two charges interact by erf(βr)/r. Infinite for points. */
  beta: number;
  exclusions: Exclusions;
  pins: Partial<CoulombParameters>;
  /** Every parameter is pinned and no tolerance was asked for, so none is enforced. */
  unchecked: boolean;
}

export const MOST_CHARGES = 2 ** 24;
export const MOST_NODES = 2 ** 27;
export const HIGHEST_ORDER = 16;
export const TIGHTEST_TOLERANCE = 1e-10;

function readExclusions(list: NonNullable<CoulombSpec["excludedPairs"]>): Exclusions {
  requireArray("excludedPairs", list);
  const nested = typeof list[0] === "object";
  if (!nested && list.length % 2 !== 0) {
    throw new InputError(`excludedPairs has ${list.length} entries; a flat list must have two for each pair.`);
  }
  const keys = new Float64Array(nested ? 2 * list.length : list.length);
  for (let pair = 0; 2 * pair < keys.length; pair++) {
    const name = `Pair ${pair} of excludedPairs`;
    const ends: unknown = nested ? list[pair] : [list[2 * pair], list[2 * pair + 1]];
    requireArray(name, ends, 2);
    const [i, j] = [0, 1].map((end) => requireInteger(`${name} has an index that`, ends[end], 0, MOST_CHARGES - 1));
    if (i === j) throw new InputError(`${name} names particle ${i} twice; it must name two particles.`);
    keys.set([i * MOST_CHARGES + j, j * MOST_CHARGES + i], 2 * pair);
  }
  const distinct = keys.sort().filter((key, index) => key !== keys[index - 1]);
  const starts = new Int32Array(distinct.length > 0 ? Math.floor(distinct[distinct.length - 1] / MOST_CHARGES) + 2 : 1);
  for (const key of distinct) starts[Math.floor(key / MOST_CHARGES) + 1]++;
  const mostPartners = starts.reduce((most, count) => Math.max(most, count));
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  return { starts, partners: Int32Array.from(distinct, (key) => key % MOST_CHARGES), mostPartners };
}

export function readPins(pins: Partial<CoulombParameters>, method: Method, beta: number): Partial<CoulombParameters> {
  requireKeys("parameters", pins, ["splitting", "cutoff", "grid", "support"]);
  const { splitting, cutoff, grid, support } = pins;
  if (splitting !== undefined) requireBetween("parameters.splitting", splitting, 1e-40, Math.min(beta, 1e40));
  if (cutoff !== undefined) requireBetween("parameters.cutoff", cutoff, 0, 1e40);
  if (support !== undefined)
    requireInteger("parameters.support", support, 3, method === "p3m" ? HIGHEST_ORDER : WIDEST_SUPPORT);
  if (grid === undefined) return { splitting, cutoff, support };
  requireArray("parameters.grid", grid, 3);
  const counts = triple((axis) => requireInteger(`parameters.grid[${axis}]`, grid[axis], 2, 2 ** 20));
  if (product(counts) <= MOST_NODES) return { splitting, cutoff, support, grid: counts };
  throw new InputError(`parameters.grid is ${quote(counts)}; it may have ${MOST_NODES} nodes at most.`);
}

/** A cloud narrower than this β gives is a point to round-off, and β³ would overflow. */
export const LARGEST_BETA = 1e60;

/** β for a charge's width. */
export function readWidth(chargeWidth: number): number {
  const beta = 1 / (2 * Math.abs(requireBetween("chargeWidth", chargeWidth, 0, 1e30)));
  return beta > LARGEST_BETA ? Infinity : beta;
}

export function readSpec(spec: CoulombSpec): Problem {
  const keys = ["box", "permittivity", "tolerance", "method", "chargeWidth", "excludedPairs", "parameters"];
  requireKeys("The Coulomb solver's spec", spec, keys);
  const { tolerance = 1e-5, method = "p3m", chargeWidth = 0, excludedPairs = [], parameters = {} } = spec;
  const beta = readWidth(chargeWidth);
  const pins = readPins(parameters, requireChoice("method", method, METHODS), beta);
  const pinned = Object.values(pins).filter((value) => value !== undefined).length;
  return {
    vectors: readBox(spec.box),
    coupling: 1 / (4 * Math.PI * requireBetween("permittivity", spec.permittivity, 1e-100, 1e100)),
    tolerance: requireBetween("tolerance", tolerance, TIGHTEST_TOLERANCE, 0.1),
    method,
    beta,
    exclusions: readExclusions(excludedPairs),
    pins,
    unchecked: pinned === 4 && spec.tolerance === undefined,
  };
}
