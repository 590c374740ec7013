import { expect, test } from "vitest";
import { exactCovariance, restoreSimulation } from "../../../src/index.js";
import { parseEquation } from "../../../src/physics/chemistry/equation.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { reference } from "../../support/reference.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const salt = {
  model: "mixture",
  grid: { cells: [6, 5], size: [5.4, 6], depth: 1e4 },
  fluid: { density: 1.3, viscosity: 0.9, temperature: 0.7, permittivity: 0.4 },
  species: [
    { name: "M+", molecularMass: 0.7, valence: 1, diffusivity: 0.4, density: 2.1 },
    { name: "X-", molecularMass: 1.9, valence: -1, diffusivity: 0.3, density: 1.7 },
    { name: "MX", molecularMass: 2.6, diffusivity: 0.2, density: 3.2 },
    { name: "S", molecularMass: 1.1, diffusivity: 0.5 },
  ],
  initial: { massFractions: [0.07, "neutral", 0.2, "rest"] },
  time: { step: 0.01, steps: 0 },
};
const changed = (changes) => mergeScenario(salt, changes);
const species = (change) => salt.species.map((each, s) => ({ ...each, ...change(s) }));

test.each([
  ["2 A <=> A2", [2, 0, 0, 0], [0, 1, 0, 0], true],
  ["2A⇌A2", [2, 0, 0, 0], [0, 1, 0, 0], true],
  ["A + A -> A2", [2, 0, 0, 0], [0, 1, 0, 0], false],
  ["H+ + OH- → 3 A", [0, 0, 1, 1], [3, 0, 0, 0], false],
  ["H++OH-->A+A2", [0, 0, 1, 1], [1, 1, 0, 0], false],
])("reads %s", (text, reactants, products, reversible) => {
  expect(parseEquation(text, ["A", "A2", "H+", "OH-"])).toEqual({ reactants, products, reversible });
});

const reaction = (equation, more = {}) => ({ reactions: [{ equation, rate: 0.1, ...more }] });
const electroneutral = { scheme: { electrolyte: "electroneutral" } };
const SOLVENT_THIRD = { initial: { massFractions: [0.007, "neutral", "rest", 0.01] } };
const NO_IONS = { massFractions: [0, 0, 0.2, "rest"] };

test.each([
  [reaction("M+ + X- -> S"), /reactions\[0\].*does not conserve mass: 2.6 becomes 1.1/],
  [
    { ...reaction("M+ + X- -> MX"), species: species((s) => (s === 2 ? { valence: 1 } : {})) },
    /does not conserve charge/,
  ],
  [reaction("M+ + X -> MX"), /"X".*Did you mean/],
  [reaction("M+ + X- = MX"), /must have one arrow/],
  [reaction("M+ + X- ->"), /lacks a species/],
  [reaction("0.5 MX -> M+"), /no whole number of a species/],
  [reaction("M+ + X- <=> MX"), /needs one of reverseRate and equilibriumConstant/],
  [reaction("M+ + X- -> MX", { reverseRate: 1 }), /runs one way/],
  [reaction("M+ + X- -> MX", { rate: 1e4 }), /a reaction is too fast.*largest stable step/],
  [{ time: { step: 2 } }, /diffusion is too fast/],
  [{ fluid: { permittivity: 1e-4 } }, /charge relaxes too fast/],
  [{ fluid: { permittivity: null } }, /fluid.permittivity is missing/],
  [{ fluid: { viscosity: "1 - 20 * w0" } }, /fluid.viscosity falls to -0.4/],
  [{ fluid: { viscosity: "1 + w4" } }, /fluid.viscosity.*"w4" is not a variable/],
  [{ initial: { massFractions: [0.1, 0.2, 0.3, 0.3] } }, /sums to 0.9.*"rest"/],
  [{ initial: { massFractions: [0.4, "neutral", 0.2, "rest"] } }, /gives S a mass fraction of -/],
  [{ initial: { massFractions: [0.1, 0.2, "neutral", "rest"] } }, /that species has no charge/],
  [{ initial: { massFractions: [0.1, 0.2, "rest"] } }, /a list of 4/],
  [{ ...electroneutral, initial: { massFractions: [0.07, 0.1901, 0.2, "rest"] } }, /has a net charge.*"neutral"/],
  [{ ...electroneutral, initial: { massFractions: ["x < 2 ? 0.07 : 0", "neutral", 0.2, "rest"] } }, /has no ions/],
  [{ ...electroneutral, boundaries: { y: { potential: 1 } } }, /boundaries.y.potential has no effect/],
  [{ boundaries: { y: { potential: 1, surfaceCharge: 1 } } }, /are on one wall/],
  [{ diffusion: { coefficients: 1 } }, /not both/],
  [
    { species: species(() => ({ diffusivity: undefined })), diffusion: { coefficients: [[1], [1, 1]] } },
    /must have 3 rows/,
  ],
  [
    {
      diffusion: {
        excessHessian: [
          [1, 2],
          [2, 1],
        ],
      },
    },
    /symmetric, with 4 rows/,
  ],
  [{ scheme: { flow: false }, forces: { gravity: [0, -1] } }, /forces.gravity has no effect/],
  [{ species: species((s) => ({ imposedGradient: [0, s] })) }, /must sum to 0/],
  [
    { ...electroneutral, species: species((s) => ({ imposedGradient: [0, [0.01, 0, -0.01, 0][s]] })) },
    /Along y the species' imposedGradient carry a net charge/,
  ],
  [{ species: species((s) => (s === 0 ? { density: -0.1 } : {})), forces: { gravity: [0, -1] } }, /take up no volume/],
  [
    { species: species((s) => (s === 3 ? { molecularMass: 1.9, valence: -1 } : {})) },
    /"neutral" and "rest" at species of the same charge per mass/,
  ],
  [{ analysis: { histograms: [{ field: "molecules_0", from: 0, to: 1 }] } }, /analysis.histograms\[0\].field/],
])("%j is refused", async (changes, message) => {
  await expect(simulate(changed(changes))).rejects.toThrow(message);
});

test.each([
  [{ fluid: { permittivity: 0.01 } }, /too short for the grid.*"electroneutral" fits/],
  [electroneutral, /too long for cells to be neutral.*"charged" fits/],
  [{ boundaries: { y: { surfaceCharge: -0.01 } } }, /have a net charge/],
  [{ forces: { electricField: [3, 0] } }, /energy changes by 3.9 k_BT across a cell/],
  [{ forces: { gravity: [0, -1] } }, /all the liquid accelerates/],
  [{ ...SOLVENT_THIRD, model: "mixture" }, /A diffusivity for each species takes the last species, S, .* more MX/],
  [{ ...SOLVENT_THIRD, model: "low-mach" }, /A diffusivity for each species takes the last species, S, .* more MX/],
  [
    {
      ...SOLVENT_THIRD,
      species: species(() => ({ density: 2 })),
      fluid: { equationOfState: "linear" },
      forces: { gravity: [0, -1] },
    },
    /"linear" takes the last species, S, as the solvent/,
  ],
  [{ initial: NO_IONS, boundaries: { y: { surfaceCharge: -0.01 } } }, /have a net charge, which/],
  [{ grid: { depth: 1 } }, /too few for this noise/],
  [
    { diffusion: { excessHessian: [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === 2 && j === 2 ? -30 : 0))) } },
    /would separate/,
  ],
])("%j gets a warning", async (changes, message) => {
  const simulation = await simulate(changed(changes));
  expect(simulation.summary().warnings.join()).toMatch(message);
  simulation.dispose();
});

test("a liquid without ions between electrodes has no net charge", async () => {
  const boundaries = { yLow: { potential: 0.1 }, yHigh: { potential: "0.37 + 0.1 * sin(x)" } };
  const simulation = await simulate(changed({ initial: NO_IONS, boundaries }));
  expect(simulation.summary().warnings).toEqual([]);
  simulation.dispose();
});

test("the ambipolar diffusivity is that in the solvent, wherever it is listed", async () => {
  const simulation = await simulate(
    changed({
      ...SOLVENT_THIRD,
      species: species(() => ({ diffusivity: undefined })),
      diffusion: { coefficients: [[1], [0.2, 0.6], [0.9, 0.8, 0.7]] },
    }),
  );
  expect(simulation.summary().diagnostics.ambipolarDiffusivity_0_1).toBeCloseTo((2 * 0.2 * 0.6) / (0.2 + 0.6), 12);
  simulation.dispose();
});

test("mass fractions that are set to another sum get a warning", async () => {
  const simulation = await simulate(salt);
  simulation.setField("mass_fraction_3", simulation.field("mass_fraction_3").data.fill(0.5));
  const { diagnostics, warnings } = simulation.summary();
  expect(diagnostics.massFractionSumError).toBeCloseTo(0.04, 12);
  expect(warnings.join()).toMatch(/sum is up to 4.0e-2 from 1/);
  simulation.dispose();
});

test("a restored state has the potential of its time", async () => {
  const simulation = await simulate(
    changed({ boundaries: { y: { potential: "10 * t" } }, noise: { mass: 0, momentum: 0 } }),
  );
  simulation.step(3);
  const restored = await restoreSimulation(await simulation.checkpoint(), { runtime });
  expect(restored.field("potential").data[0]).toBeCloseTo(0.3, 12);
  for (const each of [simulation, restored]) each.dispose();
});

const layers = (gradient) => [
  { molecularMass: 1, density: 2, imposedGradient: [0, gradient] },
  { molecularMass: 1, imposedGradient: [0, -gradient] },
];

test.each([
  [
    "between walls",
    { boundaries: { y: { velocity: "free-slip" } }, initial: { massFractions: ["0.5 - 0.01 * y", "rest"] } },
  ],
  ["in a periodic box", { species: layers(-0.01), forces: { body: [0, 50] } }],
  ["in a channel", { species: layers(-0.01), forces: { body: [0, 50] }, boundaries: { x: {} } }],
])("internal waves %s grow just above the largest stable step, and not below it", async (_, changes) => {
  const scenario = mergeScenario(
    {
      model: "mixture",
      grid: { cells: [8, 6], size: [7, 6], depth: 1e30 },
      fluid: { density: 1, viscosity: 1.5, temperature: 1, equationOfState: "linear" },
      species: layers(0),
      diffusion: { coefficients: 1e-9 },
      initial: { massFractions: [0.5, "rest"] },
      forces: { gravity: [0, -200] },
      time: { step: 1e-3, steps: 0 },
    },
    changes,
  );
  const first = await simulate(scenario);
  const limit = first.summary().diagnostics.largestStableStep;
  first.dispose();
  const speedAt = async (share) => {
    const simulation = await simulate(mergeScenario(scenario, { time: { step: share * limit, allowUnstable: true } }));
    simulation.step(50);
    const speed = Math.max(...simulation.field("velocity_y").data.map(Math.abs));
    simulation.dispose();
    return speed;
  };
  await expect(simulate(mergeScenario(scenario, { time: { step: 1.05 * limit } }))).rejects.toThrow(
    /buoyancy is too fast/,
  );
  expect(await speedAt(0.95)).toBeLessThan(1e-11);
  expect(await speedAt(1.05)).toBeGreaterThan(1e-11);
});

const STEADY = {
  reactions: [{ equation: "M+ + X- <=> MX", rate: 0.2, reverseRate: (0.2 * 0.01 * 13) / (0.2 + 1 / 13 + 0.54 / 1.1) }],
};
const VOLUME = 0.07 / 2.1 + 0.19 / 1.7 + 0.2 / 3.2 + 0.54 / 1.3;
const GRADIENT = species((s) => ({
  imposedGradient: [
    [0.01, 0],
    [0.019 / 0.7, 0],
    [0, -0.05],
    [-0.01 - 0.019 / 0.7, 0.05],
  ][s],
}));

test.each([
  ["a charged fluid", {}],
  ["a reacting one with unequal noise", { ...STEADY, noise: { chemistry: 3, mass: 0.6 } }],
  ["an electroneutral one", { ...electroneutral, ...STEADY }],
  [
    "gravity and gradients",
    { species: GRADIENT, fluid: { equationOfState: "linear" }, forces: { gravity: [0, -2] } },
    1.3 * (1 - 1.3 * VOLUME),
  ],
  ["gravity with additive volumes", { species: GRADIENT, forces: { gravity: [0, -2] } }, 1 / VOLUME - 1.3],
])("the theory of %s is what the step gives", async (_, changes, excessDensity = 0) => {
  const scenario = changed({ ...changes, grid: { depth: 1e8 } });
  const simulation = await simulate(scenario);
  const theory = simulation.system.theory();
  // A body force bears the mean buoyancy, which leaves the state steady.
  const exact = await exactCovariance(mergeScenario(scenario, { forces: { body: [0, 2 * excessDensity] } }), {
    runtime,
  });
  const names = [
    "mass_fraction_0",
    "mass_fraction_2",
    "vortical_0",
    ...(changes.scheme ? [] : ["charge_density", "potential"]),
  ];
  for (const mode of [
    [1, 0],
    [2, -1],
    [0, 2],
  ]) {
    const [expected, measured] = [
      (a, b) => theory.structureFactor(a, b, [...mode, 0]),
      (a, b) => exact.structureFactor(a, b, mode).real,
    ];
    for (const a of names) {
      for (const b of names)
        expect(
          Math.abs(measured(a, b) - expected(a, b)) / Math.sqrt(expected(a, a) * expected(b, b)),
          `${a} ${b}`,
        ).toBeLessThan(1e-3);
    }
  }
  simulation.dispose();
});

test("double layers settle to the profiles of the theory", async () => {
  const simulation = await simulate(
    changed({
      grid: { cells: [1, 16], size: [1, 4] },
      fluid: { permittivity: 3e-4 },
      initial: { massFractions: [7e-5, 3e-4, 0, "rest"] },
      boundaries: { yLow: { potential: 0.5 }, yHigh: { surfaceCharge: 1e-4, velocity: "free-slip" } },
      forces: { electricField: [0.2, 0] },
      noise: { mass: 0, momentum: 0 },
      time: { step: 0.05, steps: 1200 },
      analysis: { every: 1200, profiles: ["y"] },
    }),
  );
  const { observables } = await simulation.run();
  for (const name of ["potential", "mass_fraction_0", "charge_density", "velocity_x"]) {
    const { value, theory } = observables[`mean_${name}_along_y`];
    expect(largestDifference(value, theory) / (Math.max(...theory) - Math.min(...theory)), name).toBeLessThan(0.005);
  }
  simulation.dispose();
});

test("the initial fluctuations are those of equilibrium, and keep every sum", async () => {
  const hessian = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => 3 / (1 + i + j)));
  const simulation = await simulate(
    changed({
      ...electroneutral,
      grid: { cells: [90, 80], size: [90, 80] },
      diffusion: { excessHessian: hessian },
      noise: { initial: 1 },
    }),
  );
  const theory = simulation.system.theory();
  const fractions = [0, 1, 2, 3].map((s) => simulation.field(`mass_fraction_${s}`).data);
  for (const [s, expected] of [0.07, 0.19, 0.2, 0.54].entries()) {
    const variance = fractions[s].reduce((sum, w) => sum + (w - expected) ** 2, 0) / 7200;
    expect(fractions[s].reduce((sum, w) => sum + w) / 7200).toBeCloseTo(expected, 12);
    expect(Math.abs(variance / theory.variance(`mass_fraction_${s}`) - 1)).toBeLessThan(4 * Math.sqrt(2 / 7200));
  }
  expect(
    largestDifference(
      fractions[0].map((w) => w / 0.7),
      fractions[1].map((w) => w / 1.9),
    ),
  ).toBeLessThan(1e-15);
  simulation.dispose();
});

test("a histogram counts the cells, beside the law of the dimers", async () => {
  const simulation = await simulate({
    model: "mixture",
    grid: { cells: [5, 4], size: [5, 4] },
    fluid: { density: 40, temperature: 1 },
    species: [
      { name: "A", molecularMass: 1 },
      { name: "A2", molecularMass: 2 },
    ],
    diffusion: { coefficients: 1 },
    reactions: [{ equation: "2 A <=> A2", rate: 0, reverseRate: 0 }],
    initial: { massFractions: [0.5, 0.5] },
    scheme: { flow: false },
    time: { step: 0.05, steps: 10 },
    analysis: { histograms: [{ field: "molecules_1", from: 7.5, to: 10.5, bins: 3 }] },
  });
  const { value, theory } = (await simulation.run()).observables.histogram_molecules_1;
  const { data } = simulation.field("molecules_1");
  expect(value).toEqual([8, 9, 10].map((count) => data.filter((own) => Math.round(own) === count).length / 20));
  // Equation 23 of Kim et al. (2018), with K = 0.7755.
  expect(largestDifference([theory[0], theory[2]], [0.119022, 0.204446])).toBeLessThan(2e-5);
  simulation.dispose();
});

test.skipIf(reference.absent)("the spectrum of a non-ideal mixture is LowMachFHD's theo.S_w", async () => {
  const entries = [
    ...reference
      .read("fhdex/lowmach_fortran/theo.S_w")
      .toString()
      .matchAll(/\((\d),(\d)\)\s*=\s*([^,\s]+)/g),
  ];
  const exact = await exactCovariance(
    {
      model: "mixture",
      grid: { cells: [4], size: [4], depth: 1e6 },
      fluid: { density: 3, temperature: 1 },
      species: [1, 2, 3].map((molecularMass) => ({ molecularMass })),
      diffusion: {
        coefficients: [[0.5], [1, 1.5]],
        excessHessian: [
          [4, 1.5, 2.5],
          [1.5, 3, 0.5],
          [2.5, 0.5, 2],
        ],
      },
      initial: { massFractions: [0.2, 0.35, 0.45] },
      scheme: { flow: false },
      time: { step: 1e-3, steps: 0 },
    },
    { runtime },
  );
  expect(entries).toHaveLength(9);
  for (const [, i, j, value] of entries)
    expect(exact.structureFactor(`mass_fraction_${i - 1}`, `mass_fraction_${j - 1}`, [1]).real).toBeCloseTo(
      Number(value),
      7,
    );
});
