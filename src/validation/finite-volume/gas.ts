// The collocated scheme for a gas, in the paper's units: Δx = ρ = T = k_B/m = 1, and Δt = 0.5.
import { ModeSet } from "../../analysis/wavevectors.js";
import { exactCovariance, type ExactCovariance } from "../../index.js";
import { matrixOf, matrixProduct, type Matrix } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { eulerImbalance } from "../balance.js";
import type { Comparison, ValidationCase } from "../case.js";
import { afterRun, conservationRow, curveOf, mean, within } from "../common.js";

const PAPER = "Donev et al. (2010)";
/** k_B and m: small, so that the fluctuations are linear. */
const MASS = 1e-6;
const STEP = 0.5;

/** η = λ = 0.2 gives β = 0.1 and β_T = 1/15. The 1D gas has one degree of freedom, β = 0.2 and β_T = 0.1. */
function gas(cells: number[], noiseWeights: string, tables: object = {}): Record<string, unknown> {
  const line = cells.length === 1;
  return {
    model: "compressible",
    boltzmannConstant: MASS,
    grid: { cells, size: cells },
    fluid: { density: 1, temperature: 1, viscosity: line ? 0.4 : 0.2, conductivity: line ? 0.1 : 0.2 },
    species: [{ molecularMass: MASS, degreesOfFreedom: line ? 1 : 3 }],
    time: { step: STEP, steps: 0 },
    scheme: { layout: "collocated", noiseWeights, traceDimension: line ? 2 : 3 },
    ...tables,
  };
}

/** Over the root of the product of the two equilibrium values. */
function scaled(exact: ExactCovariance, mode: number[], a: string, b = a): { real: number; size: number } {
  const deviation = (name: string): number =>
    Math.sqrt(name === "temperature" ? MASS / (mode.length === 1 ? 0.5 : 1.5) : MASS);
  const { real, imaginary } = exact.structureFactor(a, b, mode);
  return {
    real: real / (deviation(a) * deviation(b)),
    size: Math.hypot(real, imaginary) / (deviation(a) * deviation(b)),
  };
}

const DIAGONAL = ["density", "velocity_x", "temperature"];
const row = (name: string, measured: number, expected: number): Comparison => ({
  name,
  measured,
  expected,
  tolerance: 1e-5,
});

async function line(runtime: Runtime): Promise<Comparison[]> {
  const table = {
    "two-sample": [0.956986, 0.907331, 0.909591, -0.061725],
    "one-sample": [0.924451, 0.739836, 0.853178, -0.101182],
  };
  const rows: Comparison[] = [];
  for (const [weights, expected] of Object.entries(table)) {
    const exact = await exactCovariance(gas([4], weights), { runtime });
    rows.push(
      ...DIAGONAL.map((name, index) => row(`${weights}, ${name}`, scaled(exact, [1], name).real, expected[index])),
      row(`${weights}, density with temperature`, scaled(exact, [1], "density", "temperature").real, expected[3]),
    );
  }
  return rows;
}

/** At Δk = 0.02 round-off hides the limit, so it is extrapolated in Δk² from three longer steps of 0.08. */
async function longWaves(runtime: Runtime): Promise<Comparison[]> {
  const cells = 80;
  const exact = await exactCovariance(gas([cells], "two-sample"), { runtime, modes: [[1], [2], [3]] });
  const error = (name: string, m: number): number =>
    (scaled(exact, [m], name).real - 1) / ((2 * Math.PI * m) / cells) ** 2;
  const limit = (name: string): number => 1.5 * error(name, 1) - 0.6 * error(name, 2) + 0.1 * error(name, 3);
  return DIAGONAL.map((name, index) => within(1e-3, name, limit(name), -0.05859375 * [1, 3, 2][index]));
}

async function box(runtime: Runtime): Promise<Comparison[]> {
  const [axial, diagonal, oblique] = [
    [5, 0, 0],
    [5, 5, 5],
    [8, 4, 2],
  ];
  const exact = await exactCovariance(gas([30, 30, 30], "two-sample"), { runtime, modes: [axial, diagonal, oblique] });
  const table: [number[], Record<string, number>][] = [
    [axial, { density: 0.953466, velocity_x: 0.924598, temperature: 0.968507, velocity_y: 0.999957 }],
    [
      diagonal,
      {
        density: 0.910238,
        velocity_x: 0.960952,
        temperature: 0.937337,
        "velocity_x velocity_y": 0.037897,
        "density temperature": 0.074048,
      },
    ],
    [
      oblique,
      { density: 0.920439, velocity_x: 0.928783, velocity_y: 0.973253, velocity_z: 0.992233, temperature: 0.944236 },
    ],
  ];
  return table.flatMap(([mode, values]) =>
    Object.entries(values).map(([names, expected]) => {
      const [a, b] = names.split(" ");
      return row(
        `mode (${mode.join(", ")}), ${names.replace(" ", " with ")}`,
        scaled(exact, mode, a, b).size,
        expected,
      );
    }),
  );
}

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const tables = {
    boltzmannConstant: 1e-3,
    species: [{ molecularMass: 1.3e-3 }],
    initial: { velocity: [0.1, -0.2, 0.15] },
    time: { step: 0.2, steps: 0 },
  };
  return [
    await conservationRow(
      "periodic",
      gas([5, 4, 3], "second-order", tables),
      500,
      ["density", "energy_density", "momentum_x", "momentum_y", "momentum_z"],
      runtime,
    ),
  ];
}

async function balance(runtime: Runtime): Promise<Comparison[]> {
  const [density, temperature, mass, cells, size] = [2.3, 1.2, 0.7, [3, 4, 3], [2.4, 4.4, 2.7]];
  const fluid = { density, temperature, viscosity: 1.3, bulkViscosity: 0.6, conductivity: 2.9 };
  const volume = 0.8 * 1.1 * 0.9;
  const energy = (1.5 * temperature) / mass;
  const share = (name: string): number => ({ density: 1, energy_density: energy })[name] ?? 0;
  const own = (name: string): number =>
    name === "density" ? 0 : density * temperature * (name === "energy_density" ? energy : 1);
  const covariance = (a: string, b: string): number =>
    (share(a) * share(b) * mass * density + (a === b ? own(a) : 0)) / volume;
  const shared = {
    grid: { cells, size },
    time: { step: 0.1, steps: 0 },
    scheme: { layout: "collocated", noiseWeights: "identical" },
  };
  const scenarios = {
    "with energy": { ...shared, model: "compressible", fluid, species: [{ molecularMass: mass }] },
    isothermal: {
      ...shared,
      model: "isothermal",
      fluid: { density, temperature, viscosity: 1.3, bulkViscosity: 0.6, soundSpeed: Math.sqrt(temperature / mass) },
    },
  };
  const rows: Comparison[] = [];
  for (const [name, scenario] of Object.entries(scenarios)) {
    rows.push({ name, measured: await eulerImbalance(scenario, covariance, runtime), expected: 0, tolerance: 1e-12 });
  }
  return rows;
}

/** Where every Δk is 0 or π the density is neither forced nor damped, so those eight modes are left out. */
async function sampled(runtime: Runtime): Promise<Comparison[]> {
  const tables = {
    time: { step: STEP, steps: 4000 },
    noise: { initial: 1 },
    analysis: { every: 2, skip: 500, structureFactors: DIAGONAL },
  };
  const spectra = await afterRun(gas([30, 30, 30], "two-sample", tables), runtime, (simulation) =>
    simulation.spectra(),
  );
  const modes = new ModeSet([30, 30, 30]);
  const weight = (index: number): number =>
    modes.modeAt(index).every((m) => m % 15 === 0) ? 0 : modes.multiplicity(modes.modeAt(index));
  return DIAGONAL.map((name, index) => {
    const average = spectra[name].data.reduce((sum, value, mode) => sum + weight(mode) * value, 0) / (30 ** 3 - 8);
    return within(
      0.005,
      name,
      (average * (name === "temperature" ? 1.5 : 1)) / MASS,
      [0.94938, 0.98386, 0.96659][index],
    );
  });
}

/** Equation 28 for the density at Δk = π/2 along x, as the sum over the steps' responses to their noise. */
function densitySpectrum(frequency: number): number {
  // The variables are ρ, i v and T, each over its equilibrium deviation.
  const [sound, heating, viscous, thermal] = [
    STEP * (4 / 3),
    STEP * (4 / 3) * Math.sqrt(2 / 3),
    0.1 * 2 * (4 / 3),
    2 / 15,
  ];
  const z: Matrix = [
    Float64Array.of(0, -sound, 0),
    Float64Array.of(sound, -viscous, heating),
    Float64Array.of(0, -heating, -thermal),
  ];
  const polynomial = (...coefficients: number[]): Matrix =>
    coefficients.reduceRight(
      (sum, coefficient) =>
        matrixProduct(z, sum).map((entries, i) => entries.map((entry, j) => entry + coefficient * Number(i === j))),
      matrixOf(3, 3, () => 0),
    );
  const step = polynomial(1, 1, 1 / 2, 1 / 6);
  // The stages' noises enter through (I + Z)²/6, (I + Z)/6 and 2/3, and are W_A − √3 W_B, W_A + √3 W_B and W_A.
  const samples = [polynomial(1, 1 / 2, 1 / 6), polynomial(0, -Math.sqrt(3) / 6, -Math.sqrt(3) / 6)];
  let power = 0;
  for (let response of samples) {
    const sums = [0, 1, 2].map(() => [0, 0]);
    for (let lag = 0; lag < 3000; lag++, response = matrixProduct(step, response)) {
      sums.forEach((sum, source) =>
        [Math.cos, Math.sin].forEach((wave, part) => (sum[part] += response[0][source] * wave(frequency * STEP * lag))),
      );
    }
    power += sums.reduce((total, sum, source) => total - 2 * z[source][source] * (sum[0] ** 2 + sum[1] ** 2), 0);
  }
  return MASS * STEP * power;
}

/** A line of four cells in 3D has the paper's mode (k_max/2, 0, 0). */
async function dynamic(runtime: Runtime): Promise<Comparison[]> {
  const analysis = { every: 1, skip: 1000, dynamic: { fields: ["density"], modes: [[1, 0, 0]], window: 512 } };
  const scenario = gas([4, 1, 1], "two-sample", { time: { step: STEP, steps: 600_000 }, analysis });
  const { points, value } = await afterRun(scenario, runtime, (_, summary) =>
    curveOf(summary, "dynamic_density_1_0_0"),
  );
  return [0, 0.6, 1.2, 1.8].map((low) => {
    const bin = [...points.keys()].filter(
      (index) => Math.abs(points[index]) >= low && Math.abs(points[index]) < low + 0.6,
    );
    const expected = mean(bin.map((index) => densitySpectrum(points[index])));
    return within(0.05, `density, |ω| from ${low}`, mean(bin.map((index) => value[index])), expected);
  });
}

const symbols = (figure: number): string => `${PAPER}, Fig. ${figure}; values from the scheme's symbols`;

export const gasCases: ValidationCase[] = [
  { name: "1D gas at Δk = π/2", source: symbols(2), run: line },
  { name: "1D gas, (S − 1)/Δk² for long waves", source: `${PAPER}, eq. 63`, run: longWaves },
  { name: "3D gas", source: symbols(3), run: box },
  { name: "Conservation", source: `${PAPER}, eq. 40`, run: conservation },
  { name: "Balance L C + C Lᵀ + K Kᵀ", source: `${PAPER}, eq. 32`, run: balance },
  { name: "3D gas, sampled mean", source: symbols(3), slow: true, run: sampled },
  { name: "Dynamic spectrum", source: `${PAPER}, eq. 28 and Fig. 4`, slow: true, run: dynamic },
];
