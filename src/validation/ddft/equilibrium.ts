import type { ScalarObservable } from "../../analysis/observable.js";
import { createSimulation, exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, conservationRow, curveOf, mean, within } from "../common.js";
import { BASE, changed, DENSE, INTEGRATORS, LENNARD_JONES, RUSSO, wavesOf } from "./common.js";

const WAVES = wavesOf(40);
/** (ρ/Δx)(1 − 1/n) of the dense gas. */
const DENSE_VARIANCE = 10 * (39 / 40);

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const schemes = {
    ...INTEGRATORS,
    Milstein: { integrator: "milstein", flux: "upwind", randomFlux: "upwind" },
    "implicit Milstein": { integrator: "milstein", implicitness: 0.5, flux: "hybrid", randomFlux: "parabolic" },
  };
  const rows: Comparison[] = [];
  for (const [name, scheme] of Object.entries(schemes)) {
    for (const [sides, boundaries] of Object.entries({ periodic: {}, "no-flux": { x: {} } }))
      rows.push(await conservationRow(`${name}, ${sides}`, { ...BASE, scheme, boundaries }, 100, ["density"], runtime));
  }
  return rows;
}

function sparseGas(steps: number, runtime: Runtime): Promise<Comparison[]> {
  const analysis = {
    every: 5,
    skip: 1000,
    structureFactors: ["density"],
    correlations: { axis: "x", cell: 20, fields: ["density"] },
  };
  return afterRun(changed(BASE, { time: { steps }, analysis }), runtime, (_, summary) => {
    const spectrum = curveOf(summary, "structure_factor_density").value;
    const others = curveOf(summary, "correlation_density").value.filter((_, cell) => cell !== 20);
    const { value: variance } = summary.observables.variance_density as ScalarObservable;
    return [
      within(0.03, "standard deviation", Math.sqrt(variance), 0.098742),
      within(0.06, "S, mean over modes", mean(spectrum), 0.5),
      within(0.06, "S at the grid scale", spectrum[spectrum.length - 1], 0.5),
      within(0.06, "covariance of distinct cells, mean", mean(others), -0.01 / 40),
    ];
  });
}

async function stepSizeErrors(runtime: Runtime): Promise<Comparison[]> {
  const expected = [
    [1.25, 1.12106],
    [1, 1],
    [0.83333, 0.91064],
    [1.00962, 1.00302],
  ];
  const rows: Comparison[] = [];
  for (const [index, [name, scheme]] of Object.entries(INTEGRATORS).entries()) {
    // A hundred times the cross-section, so that Runge-Kutta's terms in 1/N are below the tolerance too.
    const exact = await exactCovariance({ ...changed(DENSE, { grid: { depth: 100 } }), scheme }, { runtime });
    const measured = [
      exact.structureFactor("density", "density", [20]).real / 500,
      (100 * exact.covariance("density", [3], "density", [3])) / DENSE_VARIANCE,
    ];
    ["S/ρ at the grid scale", "variance over theory"].forEach((quantity, n) =>
      rows.push({ name: `${name}, ${quantity}`, measured: measured[n], expected: expected[index][n], tolerance: 1e-5 }),
    );
  }
  return rows;
}

async function randomFluxes(runtime: Runtime): Promise<Comparison[]> {
  const linear = (q: number): number => Math.cos(q / 2) ** 2;
  const parabolic = (q: number): number =>
    (((1 + Math.sqrt(3)) * Math.cos(q / 2) + (1 - Math.sqrt(3)) * Math.cos(1.5 * q)) / 2) ** 2;
  const variants: [string, (q: number) => number, number][] = [
    ["face", () => 1, 1],
    ["forward", () => 1, 1],
    ["linear", linear, 0.48718],
    ["parabolic", parabolic, 1],
    ["upwind", linear, 0.48718],
  ];
  const rows: Comparison[] = [];
  for (const [randomFlux, spectrum, variance] of variants) {
    const exact = await exactCovariance(changed(DENSE, { scheme: { randomFlux } }), { runtime });
    const error = (m: number): number =>
      Math.abs(exact.structureFactor("density", "density", [m]).real / 500 - spectrum((Math.PI * m) / 20));
    const measured = exact.covariance("density", [3], "density", [3]) / DENSE_VARIANCE;
    rows.push({
      name: `${randomFlux}, largest error in S/ρ`,
      measured: largestOf(WAVES, error),
      expected: 0,
      tolerance: 1e-5,
    });
    rows.push({ name: `${randomFlux}, variance over theory`, measured, expected: variance, tolerance: 1e-5 });
  }
  return rows;
}

const LAGS = [1, 5, 20];

function correlationRow(lag: number, measured: number, tolerance: number): Comparison {
  const halves = WAVES.map((m) => 0.2 * Math.sin((Math.PI * m) / 40) ** 2);
  const expected = mean(halves.map((half) => ((1 - half) / (1 + half)) ** lag));
  return { name: `after ${lag} steps`, measured, expected, tolerance };
}

/** A fluctuation in one cell comes with the opposite spread over all, and on average decays as a disturbance does. */
function regression(runtime: Runtime): Promise<Comparison[]> {
  const scenario = changed(DENSE, { initial: { density: "500 + 0.001 * ((x < 50) - 1 / 40)" }, noise: { mass: 0 } });
  return using(createSimulation(scenario, { runtime }), (simulation) =>
    LAGS.map((lag) => {
      simulation.step(lag - simulation.steps);
      return correlationRow(lag, (simulation.field("density").data[0] - 500) / (0.001 * (39 / 40)), 1e-5);
    }),
  );
}

function timeCorrelation(runtime: Runtime): Promise<Comparison[]> {
  const steps = 300000;
  return using(createSimulation(changed(DENSE, { noise: { initial: 1 } }), { runtime }), (simulation) => {
    const history: Float64Array[] = [];
    const sums = new Float64Array(21);
    for (let step = 0; step < steps + 20; step++) {
      simulation.step();
      const now = simulation.field("density").data.map((value) => value - 500);
      if (history.unshift(now) <= 20) continue;
      for (const lag of [0, ...LAGS]) for (let j = 0; j < 40; j++) sums[lag] += now[j] * history[lag][j];
      history.pop();
    }
    return LAGS.map((lag) => correlationRow(lag, sums[lag] / sums[0], 0.01));
  });
}

async function interactingSpectrum(runtime: Runtime): Promise<Comparison[]> {
  const [density, temperature, spacing, cells] = [0.31, 1.4, 0.7, 30];
  const scenario = changed(BASE, {
    grid: { cells: [cells], size: [cells * spacing], depth: 1e4 },
    fluid: { density, temperature },
    freeEnergy: { ...LENNARD_JONES, sampling: "point", cutoff: 7.2 },
    time: { step: 0.05 },
  });
  const kernel = (x: number): number => Math.PI * (x <= 1 ? -1.2 : 0.8 * x ** -10 - 2 * x ** -4);
  const e = (Math.PI * density) / 6;
  const curvature = (temperature * (1 + 4 * e + 4 * e ** 2 - 4 * e ** 3 + e ** 4)) / (density * (1 - e) ** 4);
  const theory = (m: number): number => {
    const terms = wavesOf(11).map((j) => 2 * kernel(j * spacing) * Math.cos((2 * Math.PI * m * j) / cells));
    return temperature / (curvature + spacing * (kernel(0) + 10 * mean(terms)));
  };
  const exact = await exactCovariance(scenario, { runtime });
  return [1, 4, 15].map((m) =>
    within(1e-5, `S of mode ${m}`, exact.structureFactor("density", "density", [m]).real, theory(m)),
  );
}

async function openGas(runtime: Runtime): Promise<Comparison[]> {
  const open = changed(DENSE, {
    grid: { cells: [8], size: [400] },
    boundaries: { x: { chemicalPotential: Math.log(500) } },
  });
  const exact = await exactCovariance(open, { runtime });
  const sampled = changed(open, {
    fluid: { density: 420 },
    time: { step: 2500, steps: 10000 },
    analysis: { every: 2, skip: 300, profiles: ["x"] },
  });
  return afterRun(sampled, runtime, (_, summary) => {
    const { value, error } = summary.observables.mean_density as ScalarObservable;
    const variances = curveOf(summary, "variance_density_along_x");
    return [
      { name: "mean density, from 420", measured: value, expected: 500, tolerance: 4 * (error ?? 0) },
      {
        name: "variance beside the reservoir",
        measured: variances.value[0],
        expected: 10,
        tolerance: 4 * (variances.error[0] ?? 0),
      },
      within(1e-5, "exact variance in the middle", exact.covariance("density", [4], "density", [4]), 10),
      {
        name: "exact covariance of two cells",
        measured: exact.covariance("density", [0], "density", [4]),
        expected: 0,
        tolerance: 1e-4,
      },
    ];
  });
}

export const equilibriumCases: ValidationCase[] = [
  { name: "Mass", source: "Conservation", run: conservation },
  {
    name: "25 particles a cell",
    source: `${RUSSO}, equations 71 and 73`,
    run: (runtime) => sparseGas(200000, runtime),
    slow: true,
  },
  { name: "Step size", source: "Linear theory of each integrator", run: stepSizeErrors },
  { name: "Random flux", source: "Linear theory of each stencil", run: randomFluxes },
  { name: "Time correlation", source: "Linear theory of Crank-Nicolson", run: regression },
  { name: "Time correlation, sampled", source: "The same", run: timeCorrelation, slow: true },
  { name: "Uniform Lennard-Jones fluid", source: `${RUSSO}, equation 17: S = T/(f″ + K̂)`, run: interactingSpectrum },
  { name: "Open ideal gas", source: "The grand canonical ensemble", run: openGas },
];
