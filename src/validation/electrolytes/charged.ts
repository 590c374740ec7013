import { createSimulation, exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, modesOf, within } from "../common.js";
import { changed, DONEV, midpointDecay, NON_IDEAL, TERNARY, waveResponse } from "../liquids/mixtures.js";
import { CHARGED_TERNARY, diluteSalt } from "./liquids.js";

async function withoutCharge(runtime: Runtime): Promise<Comparison[]> {
  const plain = changed(TERNARY, { grid: { cells: [9, 8], size: [9, 8], depth: 1e3 }, time: { steps: 50 } });
  const read = (scenario: object): Promise<Float64Array> =>
    afterRun(scenario, runtime, (simulation) => simulation.field("mass_fraction_0").data);
  // Charges this weak take the path of an electrolyte, and have no effect.
  const species = [2, 2, -5].map((charge, s) => ({ molecularMass: s + 1, charge: 1e-9 * charge }));
  const [neutral, charged] = [await read(plain), await read(changed(plain, { species, fluid: { permittivity: 10 } }))];
  return [
    {
      name: "largest difference",
      measured: largestOf(neutral.keys(), (cell) => Math.abs(neutral[cell] - charged[cell])),
      expected: 0,
      tolerance: 1e-12,
    },
  ];
}

const SALT_WATER = {
  model: "mixture",
  units: "cgs",
  grid: { cells: [64, 64], size: [4e-6, 4e-6] },
  fluid: { density: 1, viscosity: 0.0105, temperature: 300, permittivity: 6.91e-19 },
  species: [
    { molecularMass: 3.82e-23, charge: 4200 * 3.82e-23 },
    { molecularMass: 5.89e-23, charge: -2720 * 5.89e-23 },
    { molecularMass: 3.35e-23 },
  ],
  diffusion: { coefficients: [[1.17e-5], [1.33e-5, 2.03e-5]] },
  initial: { massFractions: [0.01088, 0.0168, 0.97232] },
  time: { step: 1e-11, steps: 0 },
};

async function coefficients(runtime: Runtime): Promise<Comparison[]> {
  const diagnose = (scenario: object): Promise<Record<string, number>> =>
    afterRun(scenario, runtime, (_, { diagnostics }) => diagnostics);
  const [ideal, real, salt] = [
    await diagnose(CHARGED_TERNARY),
    await diagnose(changed(CHARGED_TERNARY, NON_IDEAL)),
    await diagnose(SALT_WATER),
  ];
  // λ_D⁻² = ρ² zᵀS₀z/(ε k_BT)
  const spread = ({ debyeLength }: Record<string, number>): number => 10 / (9 * debyeLength ** 2);
  return [
    within(1e-6, "σ", ideal.conductivity, 18.756818),
    within(1e-6, "zᵀS₀z", spread(ideal), 1.75),
    within(1e-6, "non-ideal zᵀS₀z", spread(real), 1.4033475),
    { name: "λ_D", measured: ideal.debyeLength, expected: 0.796819, tolerance: 1e-6 },
    { name: "non-ideal λ_D", measured: real.debyeLength, expected: 0.889808, tolerance: 1e-6 },
    within(1e-5, "salt water, λ_D", salt.debyeLength, 4.41965e-8),
    within(1e-5, "salt water, σ/ε", salt.conductivity / 6.91e-19, 8.52783e9),
  ];
}

/** Equation 30, with ρ² zᵀS₀z = ε k_BT/λ_D². */
const chargeSpectrum = (permittivityTimesEnergy: number, debyeLength: number, squared: number): number =>
  (permittivityTimesEnergy * squared) / (1 + squared * debyeLength ** 2);

async function exactScreening(runtime: Runtime): Promise<Comparison[]> {
  const cells = [12, 8];
  const exact = await exactCovariance(changed(CHARGED_TERNARY, { grid: { cells, size: cells } }), { runtime });
  const errors = modesOf(cells).map((mode) => {
    const squared = mode.reduce((sum, m, axis) => sum + (2 * Math.sin((Math.PI * m) / cells[axis])) ** 2, 0);
    // Equation 26, with S₀ and S₀z from the uncharged mixture.
    const first = 0.07 - (0.07 - 0.0448) / (1 + squared * 0.796819 ** 2);
    const ratio = (name: string, expected: number): number =>
      Math.abs(exact.structureFactor(name, name, mode).real / expected - 1);
    return [ratio("charge_density", chargeSpectrum(10, 0.796819, squared)), ratio("mass_fraction_0", first)];
  });
  return ["S_Z", "S₁₁"].map((name, index) => ({
    name: `largest error in ${name}`,
    measured: largestOf(errors, (each) => each[index]),
    expected: 0,
    tolerance: 0.03,
  }));
}

async function saltWater(runtime: Runtime): Promise<Comparison[]> {
  const scenario = changed(SALT_WATER, {
    time: { steps: 8000 },
    noise: { initial: 1 },
    analysis: { skip: 200, structureFactors: ["charge_density"] },
  });
  const {
    points,
    value,
    error,
    theory = [],
  } = await afterRun(scenario, runtime, (_, summary) => curveOf(summary, "structure_factor_charge_density"));
  return [0, 3, 9, 19, 29].map((shell) => {
    // Long waves are checked against the formula itself, and short ones against its mean over the grid's k̃.
    const expected =
      shell === 3 ? chargeSpectrum(6.91e-19 * 300 * 1.380649e-16, 4.41965e-8, points[shell] ** 2) : theory[shell];
    return {
      name: `S_Z in shell ${shell + 1}, over theory`,
      measured: value[shell] / expected,
      expected: 1,
      tolerance: 0.03 + (4 * (error[shell] ?? 0)) / expected,
    };
  });
}

const [MASS_FRACTION, DIFFUSIVITY, DEBYE_LENGTH, THERMAL_ENERGY, DENSITY] = [1e-6, 1.4, 1.3, 0.9, 1.2];
const CATION = { molecularMass: 2.3, valence: 1, diffusivity: DIFFUSIVITY };
const ANION = { molecularMass: 3.5, valence: -1, diffusivity: DIFFUSIVITY };
/** λ_D² = ε k_BT/(2 n e²) */
const PERMITTIVITY = (2 * DENSITY * MASS_FRACTION * DEBYE_LENGTH ** 2) / (CATION.molecularMass * THERMAL_ENERGY);
const SALT = diluteSalt(CATION, ANION, MASS_FRACTION, { fluid: { permittivity: PERMITTIVITY } });

async function chargeDecay(runtime: Runtime): Promise<Comparison[]> {
  const step = 0.1;
  const { response, scale } = await waveResponse(SALT, { spacing: 1.1, step }, [[1, -3.5 / 2.3, 1.2 / 2.3]], runtime);
  return [
    within(1e-4, "decay rate", midpointDecay(response[0][0]) / step, DIFFUSIVITY * (scale / step + DEBYE_LENGTH ** -2)),
  ];
}

const WALL_POTENTIAL = 2 * THERMAL_ENERGY;

interface DoubleLayer {
  /** The largest in the potential, over ζ. */
  error: number;
  speed: number;
  massFractions: Float64Array[];
}

/** The duration is in units of λ_D²/D. The salt starts uniform, or as on a grid twice as coarse. */
function doubleLayer(
  cellsPerLength: number,
  duration: number,
  runtime: Runtime,
  coarse?: DoubleLayer,
): Promise<DoubleLayer> {
  const [cells, spacing] = [10 * cellsPerLength, DEBYE_LENGTH / cellsPerLength];
  const scenario = changed(SALT, {
    grid: { cells: [cells], size: [cells * spacing] },
    boundaries: {
      xLow: { potential: WALL_POTENTIAL },
      xHigh: { potential: 0, massFractions: [MASS_FRACTION, "neutral", "rest"] },
    },
    time: { step: (0.4 * spacing ** 2) / DIFFUSIVITY },
    scheme: { flow: !coarse },
  });
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    const names = [0, 1, 2].map((s) => `mass_fraction_${s}`);
    coarse?.massFractions.forEach((w, s) =>
      simulation.setField(
        names[s],
        [...w].flatMap((value) => [value, value]),
      ),
    );
    simulation.step((duration * cellsPerLength ** 2) / 0.4);
    const profile = (cell: number): number =>
      4 * THERMAL_ENERGY * Math.atanh(Math.tanh(0.5) * Math.exp(-(cell + 0.5) / cellsPerLength));
    return {
      error:
        largestOf(simulation.field("potential").data.entries(), ([cell, value]) => Math.abs(value - profile(cell))) /
        WALL_POTENTIAL,
      speed: coarse ? 0 : largestOf(simulation.field("velocity_x").data, Math.abs),
      massFractions: names.map((name) => simulation.field(name).data),
    };
  });
}

async function gouyChapman(runtime: Runtime): Promise<Comparison[]> {
  const first = await doubleLayer(2, 400, runtime);
  const fine = await doubleLayer(8, 40, runtime, await doubleLayer(4, 100, runtime, first));
  return [
    { name: "largest error over ζ", measured: fine.error, expected: 0, tolerance: 0.01 },
    { name: "largest speed", measured: first.speed, expected: 0, tolerance: 1e-15 },
  ];
}

/** The salt needs about 400 units to diffuse in from the reservoir, until what is left is below the grid's error. */
async function gouyChapmanOrder(runtime: Runtime): Promise<Comparison[]> {
  const coarse = await doubleLayer(8, 400, runtime, await doubleLayer(4, 400, runtime));
  const fine = await doubleLayer(16, 400, runtime, coarse);
  return [{ name: "order", measured: Math.log2(coarse.error / fine.error), expected: 2, tolerance: 0.2 }];
}

function electroOsmosis(runtime: Runtime): Promise<Comparison[]> {
  const [field, viscosity] = [0.07, 0.8];
  const scenario = changed(SALT, {
    grid: { cells: [2, 15], size: [3, 6] },
    boundaries: { y: { potential: WALL_POTENTIAL } },
    initial: { massFractions: [MASS_FRACTION, 2.5 * MASS_FRACTION, "rest"] },
    forces: { electricField: [field, 0] },
    time: { step: 0.04 },
  });
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    simulation.step(2500);
    const expected = simulation
      .field("potential")
      .data.map((potential) => (PERMITTIVITY * field * (potential - WALL_POTENTIAL)) / viscosity);
    const error = largestOf(simulation.field("velocity_x").data.entries(), ([cell, u]) => Math.abs(u - expected[cell]));
    return [
      {
        name: "largest error over the greatest speed",
        measured: error / largestOf(expected, Math.abs),
        expected: 0,
        tolerance: 1e-6,
      },
    ];
  });
}

export const chargedCases: ValidationCase[] = [
  { name: "Vanishing charges give the neutral mixture", source: `${DONEV}, section III B`, run: withoutCharge },
  { name: "Coefficients", source: `${DONEV}, equations 1, 12 and 28`, run: coefficients },
  { name: "Screening, exact covariance", source: `${DONEV}, equations 26 and 30`, run: exactScreening },
  { name: "Screening in salt water, sampled", source: `${DONEV}, equation 30`, slow: true, run: saltWater },
  { name: "A wave of charge", source: "Debye's relaxation", run: chargeDecay },
  { name: "A double layer", source: "Gouy and Chapman's profile", run: gouyChapman },
  { name: "A double layer on finer grids", source: "Gouy and Chapman's profile", slow: true, run: gouyChapmanOrder },
  { name: "Electro-osmosis", source: "Helmholtz and Smoluchowski's profile", run: electroOsmosis },
];
