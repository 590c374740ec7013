/** Awkward numbers in reduced units. The ions are close enough for every pair force to act. */
export const salt = {
  model: "ions",
  grid: { cells: [5, 4, 4], size: [3.5, 2.8, 2.8] },
  fluid: { viscosity: 0.9, temperature: 1.3, permittivity: 0.11 },
  species: [
    { name: "Ca2+", charge: 1.4, diffusivity: 0.2, diameter: 0.6, count: 2 },
    { name: "anion", charge: -0.7, diffusivity: 0.31, diameter: 0.8, count: 4 },
  ],
  steric: { energy: 0.4, exponent: 3, innerCutoff: 0.55 },
  initial: {
    positions: [
      [0.21, 0.25, 2.6],
      [1.9, 2.5, 0.3],
      [3.3, 0.5, 2.45],
      [1.4, 2.1, 0.55],
      [2.6, 1.3, 1.5],
      [0.8, 1.6, 1.2],
    ],
  },
  forces: { electricField: [0.7, -0.3, 0.2] },
  time: { step: 0.002, steps: 0 },
};
