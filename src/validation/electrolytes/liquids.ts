import { changed, TERNARY } from "../liquids/mixtures.js";

/** z = (2, 1, −5/3), at a density that is not 1. */
export const CHARGES_PER_MASS = [2, 1, -5 / 3];
export const CHARGED_TERNARY = changed(TERNARY, {
  grid: { depth: 1e4 },
  fluid: { density: 3, permittivity: 10 },
  species: CHARGES_PER_MASS.map((z, s) => ({ molecularMass: s + 1, charge: z * (s + 1) })),
  noise: { momentum: 0 },
});
export const NEUTRAL_TERNARY = changed(CHARGED_TERNARY, {
  fluid: { permittivity: 0 },
  scheme: { electrolyte: "electroneutral" },
  time: { step: 0.05 },
});

export interface Ion {
  molecularMass: number;
  valence: number;
  diffusivity: number;
}

/** A cation at a mass fraction, its anion, and a solvent, in reduced units. */
export function diluteSalt(cation: Ion, anion: Ion, massFraction: number | string, changes: object = {}): object {
  const scenario = {
    model: "mixture",
    grid: { cells: [12], size: [12] },
    fluid: { density: 1.2, viscosity: 0.8, temperature: 0.9 },
    species: [cation, anion, { molecularMass: 1.8, diffusivity: 2.3 }],
    initial: { massFractions: [massFraction, "neutral", "rest"] },
    noise: { momentum: 0, mass: 0 },
    time: { step: 0.01, steps: 0 },
  };
  return changed(scenario, changes);
}
