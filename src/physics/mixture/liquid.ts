// The thermodynamics and transport of a liquid mixture at one composition (Kim et al. 2018, Donev et al. 2019). For
// theory, limits and initial states; the kernels have their own form.
import {
  applyMatrix,
  dot,
  matrixOf,
  matrixProduct,
  solveDense,
  spectralRadius,
  transposed,
  type Matrix,
} from "../../numerics/dense.js";

export interface Liquid {
  names: readonly string[];
  /** m_s, of one molecule. */
  masses: readonly number[];
  /** 1/Đ_ij, with a zero diagonal. */
  friction: Matrix;
  /** H, of the excess free energy ½ xᵀHx a molecule in units of k_BT; absent if the mixture is ideal. */
  hessian?: Matrix;
  /** z_s, the charge per mass; absent if no species has one. */
  charges?: readonly number[];
  thermalEnergy: number;
  permittivity: number;
}

/** The α of χ = (Λ + α w wᵀ)⁻¹ − 11ᵀ/α. Any serves, and the least friction loses the fewest digits. */
export function frictionShift({ friction }: Liquid): number {
  return Math.min(...friction.flatMap((row) => [...row].filter((entry) => entry > 0)));
}

/** Of a binary salt in dilute solution, whose ions cannot part: (q₁ − q₂) D₁D₂/(q₁D₁ − q₂D₂). */
export function ambipolarDiffusivity(charges: readonly number[], diffusivities: readonly number[]): number {
  const [[q1, q2], [d1, d2]] = [charges, diffusivities];
  return ((q1 - q2) * d1 * d2) / (q1 * d1 - q2 * d2);
}

export class LiquidPoint {
  readonly massFractions: number[];
  readonly moleFractions: number[];
  readonly meanMass: number;

  /** Negative mass fractions count as 0. */
  constructor(
    readonly liquid: Liquid,
    massFractions: readonly number[],
    readonly density: number,
  ) {
    const present = massFractions.map((w) => Math.max(w, 0));
    const total = present.reduce((sum, w) => sum + w);
    this.massFractions = present.map((w) => w / total);
    this.meanMass = 1 / this.massFractions.reduce((sum, w, s) => sum + w / liquid.masses[s], 0);
    this.moleFractions = this.massFractions.map((w, s) => (this.meanMass * w) / liquid.masses[s]);
  }

  square(entry: (i: number, j: number) => number): Matrix {
    return matrixOf(this.massFractions.length, this.massFractions.length, entry);
  }

  /** Wχ, from (Λ + α w wᵀ) X⁻¹, which stays regular where a species is absent. */
  mobility(): Matrix {
    const { massFractions: w, moleFractions: x, meanMass } = this;
    const { masses, friction } = this.liquid;
    const shift = frictionShift(this.liquid);
    const regular = this.square(
      (i, j) => (i === j ? dot(friction[i], x) : -x[i] * friction[i][j]) + (shift * w[i] * masses[j]) / meanMass,
    );
    const inverse = solveDense(
      regular,
      this.square((i, j) => Number(i === j)),
    );
    return this.square((i, j) => (masses[i] / meanMass) * inverse[i][j] - w[i] / shift);
  }

  /** Γ = I + (X − x xᵀ) H */
  thermodynamicFactor(): Matrix {
    const excess = this.liquid.hessian && matrixProduct(this.idealSpread(), this.liquid.hessian);
    return this.square((i, j) => Number(i === j) + (excess?.[i][j] ?? 0));
  }

  /** D in F = −ρ D ∇w, without the field. */
  fickianMatrix(): Matrix {
    const { moleFractions: x, meanMass, liquid } = this;
    const molesByMass = this.square((i, j) => ((Number(i === j) - x[i]) * meanMass) / liquid.masses[j]);
    return matrixProduct(matrixProduct(this.mobility(), this.thermodynamicFactor()), molesByMass);
  }

  /** The covariance of the random flux over ρ²: 2 m̄ WχW/ρ. */
  fluxCovariance(): Matrix {
    const mobility = this.mobility();
    return this.square((i, j) => (2 * this.meanMass * mobility[i][j] * this.massFractions[j]) / this.density);
  }

  /** A = m̄ρ WχW z/k_BT, in F = −A∇Φ. */
  migration(): number[] {
    const { charges = this.massFractions.map(() => 0), thermalEnergy } = this.liquid;
    const scale = (this.density * this.density) / (2 * thermalEnergy);
    return applyMatrix(this.fluxCovariance(), charges).map((entry) => scale * entry);
  }

  /** σ = z·A */
  conductivity(): number {
    return this.liquid.charges ? dot(this.liquid.charges, this.migration()) : 0;
  }

  /** The greatest Fickian diffusivity. */
  fastestDiffusion(): number {
    return spectralRadius(this.fickianMatrix());
  }

  /** The least Fickian diffusivity, which is negative where the mixture would separate. */
  slowestDiffusion(): number {
    const [fickian, fastest] = [this.fickianMatrix(), this.fastestDiffusion()];
    // The sum of the mass fractions does not diffuse; it is given the fastest rate.
    const shifted = this.square((i, j) => fastest * (Number(i === j) - this.massFractions[i]) - fickian[i][j]);
    return fastest - spectralRadius(shifted);
  }

  /** S₀, the structure factor of the mass fractions at equilibrium, without the field. */
  unscreenedCovariance(): Matrix {
    const { massFractions: w, meanMass, density, liquid } = this;
    const massByMoles = this.square((i, j) => ((Number(i === j) - w[i]) * liquid.masses[j]) / meanMass);
    const spread = solveDense(this.thermodynamicFactor(), this.idealSpread());
    const covariance = matrixProduct(matrixProduct(massByMoles, spread), transposed(massByMoles));
    return this.square((i, j) => (meanMass * covariance[i][j]) / density);
  }

  /** λ_D⁻² = ρ² zᵀS₀z/(ε k_BT) */
  debyeLength(): number {
    const { charges = [], permittivity, thermalEnergy } = this.liquid;
    const spread = dot(charges, applyMatrix(this.unscreenedCovariance(), this.liquid.charges ?? this.massFractions));
    return Math.sqrt((permittivity * thermalEnergy) / spread) / this.density;
  }

  /** S(k) = S₀ − S₀z zᵀS₀/((1 + k²λ_D²) zᵀS₀z). An electroneutral liquid has that of k = 0 at every k. */
  equilibriumCovariance(wavenumberSquared: number): Matrix {
    const unscreened = this.unscreenedCovariance();
    const { charges } = this.liquid;
    const response = charges ? applyMatrix(unscreened, charges) : [];
    const spread = charges ? dot(charges, response) : 0;
    if (!(spread > 0)) return unscreened;
    const screening = spread * (1 + wavenumberSquared * this.debyeLength() ** 2);
    return this.square((i, j) => unscreened[i][j] - (response[i] * response[j]) / screening);
  }

  /** X − x xᵀ */
  private idealSpread(): Matrix {
    const x = this.moleFractions;
    return this.square((i, j) => x[i] * (Number(i === j) - x[j]));
  }
}
