import type { ScalarObservable } from "../../analysis/observable.js";
import { createSimulation, exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, modesOf, within } from "../common.js";
import {
  changed,
  convergenceOrders,
  KIM,
  largestSum,
  midpointDecay,
  midpointVariance,
  NOISELESS,
  waveResponse,
} from "../liquids/mixtures.js";

export function dimerisation(rate: number, reverseRate: number): object {
  return {
    model: "mixture",
    grid: { cells: [32, 32], size: [32, 32] },
    fluid: { density: 40, viscosity: 1000, temperature: 1000 },
    species: [
      { name: "A", molecularMass: 1 },
      { name: "A2", molecularMass: 2 },
    ],
    diffusion: { coefficients: 1 },
    reactions: [{ equation: "2 A <=> A2", rate, reverseRate }],
    initial: { massFractions: [0.5, 0.5] },
    time: { step: 0.01, steps: 0 },
  };
}

const countsOf = (field: string, most: number): object => ({ field, from: -0.5, to: most + 0.5, bins: most + 1 });

/** Each bin may be off by 4%, and by four standard errors. */
function binRows({ value, error }: ReturnType<typeof curveOf>, expected: Record<number, number>): Comparison[] {
  return Object.entries(expected).map(([count, probability]) => ({
    name: `P(${count})`,
    measured: value[Number(count)],
    expected: probability,
    tolerance: 0.04 * probability + 4 * (error[Number(count)] ?? 0),
  }));
}

function dimerCounts(steps: number, rates: [number, number]): ValidationCase["run"] {
  return async (runtime) => {
    const analysis = { every: 10, skip: steps / 10, histograms: [countsOf("molecules_1", 20)] };
    const scenario = changed(dimerisation(...rates), { time: { steps }, noise: { initial: 1 }, analysis });
    const summary = await afterRun(scenario, runtime, (_, summary) => summary);
    const scalar = (kind: string): ScalarObservable => summary.observables[`${kind}_molecules_1`] as ScalarObservable;
    return [
      { name: "mean", measured: scalar("mean").value, expected: 10, tolerance: 0.05 + 4 * (scalar("mean").error ?? 0) },
      within(0.04, "variance", scalar("variance").value, 3.735),
      ...binRows(curveOf(summary, "histogram_molecules_1"), {
        6: 0.025307,
        8: 0.119022,
        10: 0.204446,
        12: 0.124485,
        14: 0.023765,
      }),
    ];
  };
}

async function sucrose(runtime: Runtime): Promise<Comparison[]> {
  const scenario = {
    model: "mixture",
    units: "cgs",
    grid: { cells: [32, 32], size: [32e-4, 32e-4], depth: 1e-4 },
    fluid: { density: 1, viscosity: 0.01, temperature: 293 },
    species: [
      { name: "glucose", molarMass: 180.16, diffusivity: 7e-6 },
      { name: "fructose", molarMass: 180.16, diffusivity: 6.84e-6 },
      { name: "sucrose", molarMass: 342.3, diffusivity: 5.25e-6 },
      { name: "water", molarMass: 18.02, diffusivity: 2.3e-5 },
    ],
    reactions: [{ equation: "sucrose + water <=> glucose + fructose", rate: 10, equilibriumConstant: 2.673768e25 }],
    chemistry: { rateLaw: "number-density", solvent: "water" },
    initial: { massFractions: [4.891922e-3, 4.891922e-3, 5.684158e-9, "rest"] },
    time: { step: 1e-4, steps: 10_000 },
    analysis: {
      skip: 1000,
      structureFactors: ["molecules_2"],
      histograms: [{ field: "molecules_2", from: -100, to: 0, bins: 1 }],
    },
  };
  const negative = await afterRun(
    scenario,
    runtime,
    (_, summary) => curveOf(summary, "histogram_molecules_2").value[0],
  );
  const summary = await afterRun(
    changed(scenario, { analysis: { histograms: [countsOf("molecules_2", 25)] } }),
    runtime,
    (_, summary) => summary,
  );
  const { value, error } = curveOf(summary, "structure_factor_molecules_2");
  // Independent Poisson counts have S = ⟨N⟩ ΔV.
  const strays = value.map((each, shell) => Math.abs(each / 1e-11 - 1) - (4 * (error[shell] ?? 0)) / 1e-11);
  return [
    ...binRows(curveOf(summary, "histogram_molecules_2"), { 5: 0.037833, 10: 0.12511, 15: 0.034718 }),
    { name: "P(N < 0)", measured: negative, expected: 0, tolerance: 1e-4 },
    {
      name: "largest error in the flat spectrum, past four standard errors",
      measured: Math.max(0, ...strays),
      expected: 0,
      tolerance: 0.04,
    },
  ];
}

async function gaussianDimers(runtime: Runtime): Promise<Comparison[]> {
  const [w, mass, density, reverseRate, step] = [0.4, 1.3, 2.1, 0.9, 0.15];
  const [cells, size] = [
    [5, 4],
    [6, 4.4],
  ];
  const moles = w / (w + (1 - w) / 2);
  const relaxation = (4 * mass * reverseRate) / (density * w * (1 + w) ** 2);
  const scenarioOf = (share: number): object =>
    changed(dimerisation((share * reverseRate * (1 - moles)) / moles ** 2, share * reverseRate), {
      grid: { cells, size, depth: 1e9 },
      fluid: { density, temperature: 1 },
      species: [
        { name: "A", molecularMass: mass },
        { name: "A2", molecularMass: 2 * mass },
      ],
      diffusion: { coefficients: 0.7 },
      initial: { massFractions: [w, "rest"] },
      time: { step },
    });
  const rows: Comparison[] = [];
  for (const share of [1, 0]) {
    const exact = await exactCovariance(scenarioOf(share), { runtime });
    const error = (mode: number[]): number => {
      const squared = mode.reduce(
        (sum, m, axis) => sum + (((2 * cells[axis]) / size[axis]) * Math.sin((Math.PI * m) / cells[axis])) ** 2,
        0,
      );
      const expected =
        (mass / density) * w * (1 - w * w) * midpointVariance(step * (0.7 * squared + share * relaxation));
      return Math.abs(exact.structureFactor("mass_fraction_0", "mass_fraction_0", mode).real / expected - 1);
    };
    rows.push({
      name: `${share ? "with" : "without"} reactions, largest error in S`,
      measured: largestOf(modesOf(cells), error),
      expected: 0,
      tolerance: 0.01,
    });
  }
  const { response, scale } = await waveResponse(scenarioOf(1), { spacing: 1.2, step }, [[1, -1]], runtime);
  return [...rows, within(1e-4, "relaxation rate", (midpointDecay(response[0][0]) - 0.7 * scale) / step, relaxation)];
}

/** A + B ⇌ C in a solvent, with every term at work. */
const REACTING_FLOW = {
  model: "mixture",
  fluid: { density: 1.3, viscosity: "0.02 * (1 + 2 * w2)", temperature: 1e-3 },
  species: [
    { name: "A", molecularMass: 1.1e-4, density: 1.9 },
    { name: "B", molecularMass: 2.3e-4, density: 1.1 },
    { name: "C", molecularMass: 3.4e-4, density: 1.6 },
    { name: "S", molecularMass: 0.7e-4 },
  ],
  diffusion: { coefficients: [[0.004], [0.006, 0.003], [0.008, 0.005, 0.007]] },
  reactions: [{ equation: "A + B <=> C", rate: 9000, reverseRate: 700 }],
  boundaries: { y: { velocity: "free-slip" } },
  forces: { gravity: [0, -2] },
  initial: {
    massFractions: [
      "0.2 + 0.1 * sin(2 * pi * x) * cos(pi * y)",
      "0.25 + 0.1 * cos(2 * pi * x)",
      "0.1 + 0.05 * cos(2 * pi * y)",
      "rest",
    ],
    velocity: ["0.2 + 0.15 * sin(2 * pi * x) * cos(pi * y)", "-0.3 * cos(2 * pi * x) * sin(pi * y)"],
  },
};

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [advection, steps] of [
    ["centred", 10_000],
    ["bds", 1000],
  ] as const) {
    const settings = {
      grid: { cells: [4, 5], size: [1, 1] },
      fluid: { viscosity: 0.02 },
      time: { step: 0.05, steps },
      scheme: { advection },
    };
    await using(createSimulation(changed(REACTING_FLOW, settings), { runtime }), (simulation) => {
      const elements = (): number[] => {
        const [a, b, c, solvent] = REACTING_FLOW.species.map(
          ({ molecularMass }, s) => mean(simulation.field(`mass_fraction_${s}`).data) / molecularMass,
        );
        return [a + c, b + c, solvent];
      };
      const before = elements();
      simulation.step(steps);
      const measured = largestOf(elements().entries(), ([index, amount]) => Math.abs(amount / before[index] - 1));
      rows.push(
        {
          name: `${steps} steps, ${advection}, largest relative change of an element`,
          measured,
          expected: 0,
          tolerance: 1e-12,
        },
        {
          name: `${steps} steps, ${advection}, largest error in Σw`,
          measured: largestSum(simulation, [1, 1, 1, 1], 1),
          expected: 0,
          tolerance: 1e-10,
        },
      );
    });
  }
  return rows;
}

async function order(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const advection of ["centred", "bds-unlimited"]) {
    const scenarioAt = (cells: number): object =>
      changed(REACTING_FLOW, {
        grid: { cells: [cells, cells], size: [1, 1] },
        time: { step: 0.4 / cells, steps: cells / 2 },
        noise: NOISELESS,
        scheme: { advection },
      });
    const orders = await convergenceOrders(scenarioAt, ["mass_fraction_0", "mass_fraction_2", "velocity_x"], runtime);
    rows.push(...orders.map((row) => ({ ...row, name: `${advection}, ${row.name}` })));
  }
  return rows;
}

const DIMER_LAW = `${KIM}, equation 23`;
const REACTING: [number, number] = [0.8724, 1.125];

export const chemistryCases: ValidationCase[] = [
  { name: "Ten dimers a cell", source: DIMER_LAW, run: dimerCounts(2500, REACTING) },
  {
    name: "Ten dimers a cell, a long run",
    source: DIMER_LAW,
    slow: true,
    run: dimerCounts(40_000, REACTING),
  },
  { name: "Ten dimers a cell that do not react", source: DIMER_LAW, slow: true, run: dimerCounts(40_000, [0, 0]) },
  { name: "Ten molecules of sucrose a cell", source: `${KIM}, section IV A; Poisson's law`, slow: true, run: sucrose },
  { name: "Many dimers a cell", source: `${KIM}, equations 31 and 33`, run: gaussianDimers },
  {
    name: "Conservation with noise",
    source: "The conservation laws",
    run: conservation,
  },
  { name: "A smooth reacting flow", source: `${KIM}, section III`, run: order },
];
