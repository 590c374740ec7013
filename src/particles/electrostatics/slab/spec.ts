// What a caller asks of createSlab, and its checks.
import type { Triple } from "../../../numerics/block.js";
import {
  quote,
  requireArray,
  requireBetween,
  requireFinite,
  requireInteger,
  requireKeys,
} from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { readBox, type BoxSpec } from "../../box.js";
import { readPins, readWidth, TIGHTEST_TOLERANCE, type CoulombParameters } from "../spec.js";

export interface SlabParameters extends CoulombParameters {
  /** How far a cloud extends along z. The Chebyshev nodes span the slab and this much beyond each wall. */
  reach: number;
}

/** One number, or samples: entry [i][j] of nx by ny lies at (i Lx/nx, j Ly/ny), and waves interpolate between them. */
export type WallPattern = number | ArrayLike<ArrayLike<number>>;

type Sides<T> = Partial<Record<Side, T>>;
type Side = "below" | "above";

export interface SlabSpec {
  /** [Lx, Ly, H]: periodic along x and y, with walls at z = 0 and z = H. */
  box: ArrayLike<number>;
  /** Absolute. That beyond a wall is the same as inside unless given; it may be 0, or Infinity for a grounded metal. */
  permittivity: number | ({ inside: number } & Sides<number>);
  /** Charge per area. */
  wallCharge?: Sides<WallPattern>;
  /** Makes a wall a metal, at this potential. */
  electrodes?: Sides<WallPattern>;
  /** The RMS error of forces and of potentials, relative to their size; 1e-5 by default. */
  tolerance?: number;
  /** The standard deviation of Gaussian charges; 0, the default, gives points. */
  chargeWidth?: number;
  /** With false, the grid resolves the Gaussian charges themselves, and no pairs are summed. */
  split?: boolean;
  /** The parameters of Maxian et al. (2021) for 3, 4, 6 or 7 digits, with `nodes` along x. */
  preset?: Preset;
  /** Pins some or all of what would be chosen. */
  parameters?: Partial<SlabParameters>;
}

export interface Preset {
  digits: 3 | 4 | 6 | 7;
  nodes: number;
}

export interface Samples {
  counts: [number, number];
  /** x fastest. */
  values: Float64Array;
  mean: number;
}

export interface Wall {
  /** Of an image: (ε − ε_outside)/(ε + ε_outside). */
  strength: number;
  electrode: boolean;
  /** An electrode's potential, or else the charge per area. */
  given: Samples;
}

export interface SlabProblem {
  vectors: Triple<Triple>;
  /** 1/(4πε). */
  coupling: number;
  tolerance: number;
  /** Two charges interact by erf(βr)/r. Infinite for points. */
  beta: number;
  walls: Record<Side, Wall>;
  pins: Partial<SlabParameters>;
  preset?: Preset;
  /** Every parameter is fixed and no tolerance was asked for, so none is enforced. */
  unchecked: boolean;
}

export const SIDES = ["below", "above"] as const;
export const [LEAST_LEVELS, MOST_LEVELS] = [5, 2 ** 14 + 1];
export const MOST_SAMPLES = 512;

export function readSlabBox(box: BoxSpec): Triple<Triple> {
  if (typeof box === "object" && box?.length === 3 && typeof box[0] !== "object") return readBox(box);
  throw new InputError(`box is ${quote(box)}; that of a slab must be three lengths, [Lx, Ly, H].`);
}

function readPattern(name: string, pattern: WallPattern): Samples {
  if (typeof pattern !== "object") {
    const mean = requireBetween(name, pattern, -1e100, 1e100);
    return { counts: [1, 1], values: Float64Array.of(mean), mean };
  }
  requireArray(name, pattern);
  if (typeof pattern[0] !== "object") {
    throw new InputError(`${name} is ${quote(pattern)}; it must be a number, or rows of samples indexed [x][y].`);
  }
  const nx = requireInteger(`The length of ${name}`, pattern.length, 1, MOST_SAMPLES);
  const ny = requireInteger(
    `The length of ${name}[0]`,
    (pattern[0] as ArrayLike<number> | null)?.length,
    1,
    MOST_SAMPLES,
  );
  const values = new Float64Array(nx * ny);
  for (let i = 0; i < nx; i++) {
    const row: unknown = pattern[i];
    requireArray(`${name}[${i}]`, row, ny);
    requireFinite(`${name}[${i}]`, row);
    for (let j = 0; j < ny; j++) values[i + nx * j] = row[j];
  }
  return { counts: [nx, ny], values, mean: values.reduce((sum, value) => sum + value) / values.length };
}

function readWall(spec: SlabSpec, side: Side, inside: number, outside: number | undefined): Wall {
  const [charge, potential] = [spec.wallCharge?.[side], spec.electrodes?.[side]];
  if (potential === undefined && outside !== Infinity) {
    const beyond = requireBetween(`permittivity.${side}`, outside === undefined ? inside : outside, 0, Infinity);
    const given = readPattern(`wallCharge.${side}`, charge === undefined ? 0 : charge);
    return { strength: (inside - beyond) / (inside + beyond), electrode: false, given };
  }
  const clash = charge !== undefined ? "wallCharge" : (outside ?? Infinity) !== Infinity ? "permittivity" : undefined;
  if (clash) throw new InputError(`The wall ${side} is a metal, which has no ${clash}.${side}; leave that out.`);
  return {
    strength: -1,
    electrode: true,
    given: readPattern(`electrodes.${side}`, potential === undefined ? 0 : potential),
  };
}

function readSlabPins({ parameters = {}, split = true }: SlabSpec, beta: number): Partial<SlabParameters> {
  requireKeys("parameters", parameters, ["splitting", "cutoff", "grid", "support", "reach"]);
  const { reach, ...common } = parameters;
  const pins = { ...readPins(common, "p3m", beta), reach };
  if (reach !== undefined) requireBetween("parameters.reach", reach, 1e-40, 1e40);
  if (pins.grid) requireInteger("parameters.grid[2]", pins.grid[2], LEAST_LEVELS, MOST_LEVELS);
  if (split === true) return pins;
  if (split !== false) throw new InputError(`split is ${quote(split)}; it must be true or false.`);
  if (beta === Infinity) throw new InputError("split is false, but no grid resolves points; give a chargeWidth.");
  if (pins.splitting === undefined && pins.cutoff === undefined) return { ...pins, splitting: beta, cutoff: 0 };
  throw new InputError("split is false, which fixes parameters.splitting and parameters.cutoff; leave them out.");
}

function readPreset({ preset, parameters, split }: SlabSpec): Preset | undefined {
  if (preset === undefined) return undefined;
  requireKeys("preset", preset, ["digits", "nodes"]);
  if (parameters !== undefined || split === false) {
    throw new InputError("A preset fixes all parameters; give it without parameters or split.");
  }
  if (![3, 4, 6, 7].includes(preset.digits)) {
    throw new InputError(`preset.digits is ${quote(preset.digits)}; it must be 3, 4, 6 or 7.`);
  }
  return { digits: preset.digits, nodes: requireInteger("preset.nodes", preset.nodes, 2, 2 ** 13) };
}

export function readSlabSpec(spec: SlabSpec): SlabProblem {
  const keys = ["box", "permittivity", "wallCharge", "electrodes", "tolerance", "chargeWidth", "split", "preset"];
  requireKeys("The slab solver's spec", spec, [...keys, "parameters"]);
  const { tolerance = 1e-5, chargeWidth = 0, wallCharge = {}, electrodes = {} } = spec;
  const media = typeof spec.permittivity === "number" ? { inside: spec.permittivity } : spec.permittivity;
  requireKeys("permittivity", media, ["inside", ...SIDES]);
  requireKeys("wallCharge", wallCharge, SIDES);
  requireKeys("electrodes", electrodes, SIDES);
  const inside = requireBetween("permittivity.inside", media.inside, 1e-100, 1e100);
  const [below, above] = SIDES.map((side) => readWall(spec, side, inside, media[side]));
  const beta = readWidth(chargeWidth);
  const [pins, preset] = [readSlabPins(spec, beta), readPreset(spec)];
  const fixed = preset !== undefined || Object.values(pins).filter((value) => value !== undefined).length === 5;
  return {
    vectors: readSlabBox(spec.box),
    coupling: 1 / (4 * Math.PI * inside),
    tolerance: requireBetween("tolerance", tolerance, TIGHTEST_TOLERANCE, 0.1),
    beta,
    walls: { below, above },
    pins,
    preset,
    unchecked: fixed && spec.tolerance === undefined,
  };
}
