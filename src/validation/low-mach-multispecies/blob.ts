const PEAK = "exp(-75 * ((x - Lx/2)^2 + (y - Ly/2)^2 + (z - Lz/2)^2))";

/** Two dense solutes that spread in a light solvent, without noise. */
export const BLOB = {
  model: "low-mach",
  grid: { cells: [24, 16, 12], size: [0.75, 0.5, 0.375] },
  fluid: { viscosity: 0.005, temperature: 1 },
  species: [
    { molecularMass: 4, density: 4 },
    { molecularMass: 1.5, density: 1.6 },
    { molecularMass: 1, density: 0.9 },
  ],
  diffusion: { coefficients: [[4e-4], [8e-4, 1.6e-3]] },
  initial: { massFractions: [`0.55 * ${PEAK}`, `0.3 * ${PEAK}`, "rest"] },
  time: { step: 0.025, steps: 80 },
  scheme: { tolerance: 1e-11, driftCorrectionEvery: 0 },
  noise: { momentum: 0, mass: 0 },
};
