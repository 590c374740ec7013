import { createSimulation } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { mean } from "../common.js";
import { largestSum } from "../liquids/mixtures.js";

const TOLERANCE = 1e-10;
const STEPS = 10_000;

/** Ions that pair, with every noise on. The flow and the potential both need a solve that iterates. */
const PAIRING = {
  model: "mixture",
  grid: { cells: [5, 4], size: [5.5, 4.2], depth: 3000 },
  fluid: { density: 1.3, viscosity: "0.6 * (1 + 2 * w2)", temperature: 0.9, permittivity: 0.003 },
  species: [
    { name: "M++", molecularMass: 0.7, valence: 2, diffusivity: 0.4, density: 2.1 },
    { name: "X-", molecularMass: 1.9, valence: -1, diffusivity: 0.3, density: 1.7 },
    { name: "MX+", molecularMass: 2.6, valence: 1, diffusivity: 0.2, density: 3.2 },
    { name: "S", molecularMass: 1.1, valence: 0, diffusivity: 0.5 },
  ],
  reactions: [{ equation: "M++ + X- <=> MX+", rate: 0.9, reverseRate: 0.2 }],
  boundaries: { x: {}, y: {} },
  initial: { massFractions: ["0.03 + 0.02 * x / Lx", "neutral", 0.05, "rest"] },
  forces: { gravity: [0, -0.4] },
  scheme: { electrolyte: "electroneutral", tolerance: TOLERANCE },
  time: { step: 0.2, steps: STEPS },
};

function conservation(runtime: Runtime): Promise<Comparison[]> {
  return using(createSimulation(PAIRING, { runtime }), (simulation) => {
    const { species } = PAIRING;
    const fractions = (): number[] => species.map((_, s) => mean(simulation.field(`mass_fraction_${s}`).data));
    const elements = (): number[] => {
      const [cation, anion, pair, solvent] = fractions().map((w, s) => w / species[s].molecularMass);
      return [cation + pair, anion + pair, solvent];
    };
    const charges = species.map(({ valence, molecularMass }) => valence / molecularMass);
    const before = elements();
    simulation.step(STEPS);
    const ions = fractions().reduce((sum, w, s) => sum + w * Math.abs(charges[s]), 0);
    const mass = fractions().reduce((sum, w) => sum + w);
    const element = largestOf(elements().entries(), ([index, amount]) => Math.abs(amount / before[index] - 1));
    return [
      { name: "relative change of the mass", measured: mass - 1, expected: 0, tolerance: 1e-12 },
      { name: "largest relative change of an element", measured: element, expected: 0, tolerance: 1e-12 },
      {
        name: "largest charge, over the ions'",
        measured: largestSum(simulation, charges) / ions,
        expected: 0,
        tolerance: TOLERANCE,
      },
      {
        name: "largest error in Σw",
        measured: largestSum(simulation, [1, 1, 1, 1], 1),
        expected: 0,
        tolerance: TOLERANCE,
      },
    ];
  });
}

export const conservationCases: ValidationCase[] = [
  {
    name: "10,000 noisy steps of reacting ions in a box",
    source: "The conservation laws",
    slow: true,
    run: conservation,
  },
];
