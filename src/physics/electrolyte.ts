// Dilute electrolytes: Debye and Hückel's screening, and Onsager's conductivity with the Wien effect, in the form of
// Ladiges et al. (2021), equations 55 to 67.
import { softCoreEnergy, type SoftCore } from "../particles/pair-forces.js";

export interface Ion {
  charge: number;
  diffusivity: number;
  diameter: number;
  numberDensity: number;
}

export interface Electrolyte {
  /** k_BT */
  thermalEnergy: number;
  permittivity: number;
  core?: SoftCore;
  species: readonly Ion[];
}

/** Σ n q² term */
function chargeSquaredSum({ species }: Electrolyte, term: (ion: Ion) => number = () => 1): number {
  return species.reduce((sum, ion) => sum + ion.numberDensity * ion.charge * ion.charge * term(ion), 0);
}

export function debyeLength(electrolyte: Electrolyte): number {
  return Math.sqrt((electrolyte.permittivity * electrolyte.thermalEnergy) / chargeSquaredSum(electrolyte));
}

/** Of the smallest charge. */
export function bjerrumLength({ species, permittivity, thermalEnergy }: Electrolyte): number {
  const squares = species.map(({ charge }) => charge * charge).filter((square) => square > 0);
  return Math.min(...squares) / (4 * Math.PI * permittivity * thermalEnergy);
}

/** Nernst and Einstein's, of ions that do not interact. */
export function idealConductivity(electrolyte: Electrolyte): number {
  return chargeSquaredSum(electrolyte, ({ diffusivity }) => diffusivity) / electrolyte.thermalEnergy;
}

/** exp(−[q q′ exp(−r/λ)/(4πεr) + U(r)]/k_BT) */
export function screenedPairCorrelation(electrolyte: Electrolyte, a: number, b: number, r: number): number {
  const { species, permittivity, thermalEnergy, core } = electrolyte;
  const coulomb = (species[a].charge * species[b].charge) / (4 * Math.PI * permittivity * r);
  const steric = core ? softCoreEnergy(core, (species[a].diameter + species[b].diameter) / 2, r) : 0;
  return Math.exp(-(coulomb * Math.exp(-r / debyeLength(electrolyte)) + steric) / thermalEnergy);
}

/** Σ n q² k²/(k² + 1/λ²) */
export function chargeStructureFactor(electrolyte: Electrolyte, wavenumber: number): number {
  return chargeSquaredSum(electrolyte) / (1 + (wavenumber * debyeLength(electrolyte)) ** -2);
}

/** What a field y = qλE/k_BT leaves of the relaxation and of the electrophoretic effect. */
export function wienFactors(y: number): { relaxation: number; electrophoresis: number } {
  // Below this, the formulas cancel more digits than the factors differ from 1 by.
  if (y < 2e-3) return { relaxation: 1, electrophoresis: 1 };
  const root = Math.sqrt(1 + y * y);
  const angles = Math.atan(Math.SQRT2 * y) - Math.atan(y / root);
  const excess = y * root - Math.SQRT2 * y;
  return {
    relaxation: (3 * (1 + Math.SQRT1_2) * (excess + angles)) / (2 * y ** 3),
    electrophoresis:
      Math.SQRT1_2 + (3 * (2 * y * y * Math.asinh(y) - excess - (1 + 2 * y * y) * angles)) / (8 * y ** 3),
  };
}

/**
 * For two species of opposite charge, and otherwise undefined. The ions approach to their mean diameter. An infinite
 * viscosity leaves out the electrophoretic effect.
 */
export function onsagerConductivity(electrolyte: Electrolyte, viscosity: number, field = 0): number | undefined {
  const { species, permittivity, thermalEnergy } = electrolyte;
  const [a, b] = species;
  if (species.length !== 2 || a.charge === 0 || a.charge !== -b.charge || a.numberDensity !== b.numberDensity)
    return undefined;
  const [length, ideal] = [debyeLength(electrolyte), idealConductivity(electrolyte)];
  const cloud = length + (a.diameter + b.diameter) / 2;
  const wien = wienFactors(Math.abs(a.charge * length * field) / thermalEnergy);
  const relaxation = (ideal * a.charge ** 2) / (12 * Math.PI * (2 + Math.SQRT2) * permittivity * thermalEnergy * cloud);
  const electrophoresis = chargeSquaredSum(electrolyte) / (6 * Math.PI * viscosity * cloud);
  return ideal - wien.relaxation * relaxation - wien.electrophoresis * electrophoresis;
}
