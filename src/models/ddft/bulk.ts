// The uniform fluid: E/V = f(ρ) + ½ρ g(Aρ), with A = ∫K.
import type { Scenario } from "./schema.js";

export type Nonlinearity = NonNullable<Scenario["freeEnergy"]["nonlinearity"]>;

export interface BulkParameters {
  /** k_BT */
  thermalEnergy: number;
  /** πσ³/6; 0 for an ideal gas. */
  particleVolume: number;
  /** A */
  integral: number;
  nonlinearity: Nonlinearity;
  /** From wasm, since a reservoir's density reaches the state. */
  log: (x: number) => number;
}

export class Bulk {
  /** The density of close packing; infinite for an ideal gas. */
  readonly packed: number;
  /** The free energy is finite below this density. */
  readonly greatest: number;

  constructor(readonly parameters: BulkParameters) {
    const { particleVolume, integral, nonlinearity } = parameters;
    this.packed = 1 / particleVolume;
    this.greatest = Math.min(this.packed, nonlinearity.logarithm !== 0 && integral > 0 ? 1 / integral : Infinity);
  }

  chemicalPotential(density: number): number {
    const { thermalEnergy, particleVolume, integral, log } = this.parameters;
    const e = particleVolume * density;
    const [value, slope] = this.response(density);
    const repulsion = (e * (8 + e * (3 * e - 9))) / ((1 - e) * (1 - e) * (1 - e));
    return thermalEnergy * (log(density) + repulsion) + (value + integral * density * slope) / 2;
  }

  pressure(density: number): number {
    const { thermalEnergy, particleVolume, integral } = this.parameters;
    const e = particleVolume * density;
    const compressibility = (1 + e * (1 + e * (1 - e))) / ((1 - e) * (1 - e) * (1 - e));
    return density * (thermalEnergy * compressibility + (integral * density * this.response(density)[1]) / 2);
  }

  /** f″ */
  localStiffness(density: number): number {
    const e = this.parameters.particleVolume * density;
    const free = (1 - e) * (1 - e);
    return (this.parameters.thermalEnergy * (1 + (e * (8 - 2 * e)) / (free * free))) / density;
  }

  /** The interaction's δμ/δρ for a mode, as a function of the kernel's transform there. */
  interactionStiffness(density: number): (transform: number) => number {
    const [, slope, curvature] = this.response(density);
    return (transform) => transform * (slope + (curvature * density * transform) / 2);
  }

  /** ∂μ/∂ρ */
  stiffness(density: number): number {
    return this.localStiffness(density) + this.interactionStiffness(density)(this.parameters.integral);
  }

  /** g, g′ and g″ at s = Aρ. */
  private response(density: number): [number, number, number] {
    const { integral, nonlinearity, log } = this.parameters;
    const { powers, logarithm } = nonlinearity;
    const s = integral * density;
    let [value, slope, curvature] = [0, 0, 0];
    for (let n = powers.length; n > 0; n--) {
      value = (value + powers[n - 1]) * s;
      curvature = curvature * s + slope;
      slope = slope * s + n * powers[n - 1];
    }
    if (logarithm === 0) return [value, slope, curvature];
    const free = 1 - s;
    return [value + logarithm * log(free), slope - logarithm / free, curvature - logarithm / (free * free)];
  }
}
