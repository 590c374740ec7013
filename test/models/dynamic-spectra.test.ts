// The sound and heat peaks that the compressible models print as theory, against samples.
import { expect, test } from "vitest";
import { sharedRuntime } from "../support/runtime.js";

const { simulate } = await sharedRuntime();
const common = {
  grid: { cells: [6], size: [4.5], depth: 190 },
  time: { step: 0.06, steps: 60000 },
  noise: { initial: 1 },
};

test.each([
  {
    model: "compressible",
    fluid: { density: 900, temperature: 1.3, bulkViscosity: 60 },
    species: [0.7, 2.9].map((molecularMass) => ({ molecularMass, diameter: 0.04 })),
    initial: { velocity: [0.2], massFractions: [0.4, 0.6] },
    fields: ["density", "temperature", "velocity_x", "mass_fraction_0"],
  },
  {
    model: "isothermal",
    fluid: { density: 0.9, viscosity: 0.15, bulkViscosity: 0.1, temperature: 0.002, soundSpeed: 1.3 },
    solute: { diffusivity: 0.27, molecularMass: 0.003 },
    initial: { velocity: [0.2], massFraction: 0.3 },
    fields: ["density", "velocity_x", "partial_density_0"],
  },
])("dynamic spectra of $model in a uniform flow", async ({ fields, ...physics }) => {
  const analysis = { every: 10, dynamic: { fields, modes: [[1]], window: 32 } };
  const { observables } = await (await simulate({ ...common, ...physics, analysis })).run();
  const spectra = Object.entries(observables).filter(([name]) => name.startsWith("dynamic_"));
  expect(spectra.length).toBe(fields.length);
  for (const [name, { value, error, theory }] of spectra) {
    const chiSquare = value.reduce((sum, measured, i) => sum + ((measured - theory[i]) / error[i]) ** 2, 0);
    // Hann windows leave about 16 independent points of the 32, so this is three standard deviations.
    expect(chiSquare / value.length, name).toBeLessThan(2.1);
  }
});
