// A user's equation: dx/dt = L x + g(x, t) + K · white noise + α ∂·M.
import {
  quote,
  requireArray,
  requireChoice,
  requireFinite,
  requireInteger,
  requireKeys,
  requirePositive,
} from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import {
  INTEGRATORS,
  NOISE_WEIGHT_NAMES,
  takesNoiseWeights,
  type IntegratorName,
  type NoiseWeights,
} from "./stages.js";

/** A matrix that may depend on the state `at`. Each function fills `out`. */
export interface Operator {
  apply(out: Float64Array, vector: Float64Array, at: Float64Array): void;
}

export interface LinearPart extends Operator {
  /** Solves (I − a L) out = vector. The implicit integrators need it. */
  solve?(out: Float64Array, vector: Float64Array, a: number, at: Float64Array): void;
  /** Whether L depends on `at`; false if absent. */
  varies?: boolean;
}

export interface NoisePart extends Operator {
  /** The number of independent white noises; the size of the state if absent. */
  size?: number;
}

/** M = K Kᵀ, for multiplicative noise. */
export interface Mobility extends Operator {
  /** Solves M out = vector. With it, two-stage integrators find ∂·M from their predictor. */
  solve?(out: Float64Array, vector: Float64Array, at: Float64Array): void;
  /** α; ½ if absent, which is the thermal drift. */
  driftFactor?: number;
  /** Of the random finite difference that finds ∂·M otherwise: small beside the length over which M changes. */
  differenceStep?: number;
}

export interface IntegratorSpec {
  integrator: IntegratorName;
  noiseWeights?: NoiseWeights;
  /** The length of the state. */
  size: number;
  step: number;
  /** L, or its diagonal. */
  linear?: number | ArrayLike<number> | LinearPart;
  /** Fills `out` with g. */
  drift?(out: Float64Array, x: Float64Array, time: number): void;
  /** K, or its diagonal. */
  noise?: number | ArrayLike<number> | NoisePart;
  mobility?: Mobility;
  seed?: number;
  stream?: number;
}

const MOST_VALUES = 2 ** 26;

export function isOperator<T extends Operator>(part: number | ArrayLike<number> | T | undefined): part is T {
  return typeof part === "object" && part !== null && !("length" in part);
}

function requireFunction(name: string, value: unknown, optional = false): void {
  if (typeof value !== "function" && !(optional && value === undefined))
    throw new InputError(`${name} is ${value === undefined ? "missing" : quote(value)}; it must be a function.`);
}

/** Zeros if it is absent. */
export function diagonalOf(name: string, given: number | ArrayLike<number> | undefined, size: number): Float64Array {
  const values = typeof given === "number" || given === undefined ? new Float64Array(size).fill(given ?? 0) : given;
  requireArray(name, values, size);
  requireFinite(name, values);
  return Float64Array.from(values);
}

export function checkSpec(spec: IntegratorSpec): void {
  const keys = ["integrator", "noiseWeights", "size", "step", "linear", "drift", "noise", "mobility", "seed", "stream"];
  requireKeys("The integrator's spec", spec, keys);
  const { integrator, noiseWeights = "second-order", linear, noise, mobility } = spec;
  requireChoice("integrator", integrator, INTEGRATORS);
  requireChoice("noiseWeights", noiseWeights, NOISE_WEIGHT_NAMES);
  if (!takesNoiseWeights(spec))
    throw new InputError(`noiseWeights = "${noiseWeights}" needs the integrator "runge-kutta-3".`);
  requireInteger("size", spec.size, 1, MOST_VALUES);
  requirePositive("step", spec.step);
  const member = (part: unknown, name: string): unknown => (part as Record<string, unknown> | null)?.[name];
  requireFunction("drift", member(spec, "drift"), true);
  for (const [name, part] of Object.entries({ linear, noise, mobility })) {
    if (!isOperator(part) && (name !== "mobility" || part === undefined)) continue;
    requireFunction(`${name}.apply`, member(part, "apply"));
    requireFunction(`${name}.solve`, member(part, "solve"), true);
  }
  if (isOperator(noise)) requireInteger("noise.size", noise.size ?? spec.size, 1, MOST_VALUES);
  if (mobility) requirePositive("mobility.differenceStep", mobility.differenceStep ?? 1);
  if (mobility) requireFinite("mobility.driftFactor", [mobility.driftFactor ?? 0]);
  if (integrator === "exponential" && (isOperator(linear) || isOperator(noise)))
    throw new InputError(
      'The integrator "exponential" needs linear and noise as diagonals; write the equation in the modes of L.',
    );
}
