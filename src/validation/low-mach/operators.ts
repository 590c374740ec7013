// The deterministic cases, and the parts of a step by themselves.
import { faceFields } from "../../grid/field.js";
import { MomentumOperator } from "../../grid/momentum.js";
import { NoiseFilter } from "../../models/low-mach/filter.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf, within } from "../common.js";
import { changed, NOISELESS } from "../liquids/mixtures.js";
import {
  driftRows,
  invariantRows,
  mixingError,
  PAPER,
  reservoirRows,
  timeOrders,
  vanishing,
  withModel,
} from "./common.js";

const ORDERS = { euler: 1, trapezoidal: 2, midpoint: 2, "runge-kutta-3": 3 };
const MOMENTUM = ["momentum_x", "momentum_y"];
const FICK = { diffusion: { diffusivity: 1 }, scheme: { integrator: "midpoint" } };

const SMOOTH = {
  model: "low-mach",
  grid: { cells: [12, 12], size: [13, 11], depth: 40 },
  fluid: { viscosity: "0.7 + 0.4 * w0", temperature: 0.3 },
  species: [
    { molecularMass: 0.02, density: 1 },
    { molecularMass: 0.05, density: 4 },
  ],
  diffusion: { diffusivity: "0.3 + 0.2 * w0" },
  initial: {
    massFractions: ["0.4 + 0.2 * sin(2 * pi * x / Lx) * cos(2 * pi * y / Ly)", "rest"],
    velocity: ["0.2 + 0.3 * sin(2 * pi * y / Ly)", "-0.1 + 0.2 * cos(2 * pi * x / Lx)"],
  },
  time: { step: 0.05, steps: 0 },
  scheme: { integrator: "midpoint", tolerance: 1e-13, driftCorrectionEvery: 0 },
};

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const integrator of Object.keys(ORDERS)) {
    const found = await withModel(changed(SMOOTH, { scheme: { integrator } }), runtime, (_, simulation) =>
      invariantRows(integrator, simulation, () => simulation.step(20), { state: 1e-11, totals: 1e-11 }, MOMENTUM),
    );
    rows.push(...found);
  }
  return rows;
}

/** Each projection leaves an error in proportion to its tolerance, and without the correction they add up. */
async function longRun(runtime: Runtime): Promise<Comparison[]> {
  const run = (name: string, scheme: object, state: number): Promise<Comparison[]> =>
    withModel(changed(SMOOTH, { scheme }), runtime, (_, simulation) =>
      invariantRows(name, simulation, () => simulation.step(10_000), { state, totals: 1e-12 }, MOMENTUM),
    );
  return [
    ...(await run("default tolerance and correction", { tolerance: null, driftCorrectionEvery: null }, 1e-10)),
    ...(await run("tight solves, no correction", {}, 1e-11)),
  ];
}

async function orders(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [integrator, expected] of Object.entries(ORDERS)) {
    const fields = ["partial_density_0", "velocity_x"];
    const found = await timeOrders(changed(SMOOTH, { scheme: { integrator }, noise: NOISELESS }), 0.5, fields, runtime);
    rows.push(
      ...found.map((measured, i) => ({ name: `${integrator}, ${fields[i]}`, measured, expected, tolerance: 0.2 })),
    );
  }
  return rows;
}

async function mixing(errors: number[][], runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [cells, error] of errors)
    rows.push(within(0.02, `largest error on ${cells} cells`, await mixingError(cells, FICK, runtime), error));
  return rows;
}

/** The largest entry of K Kᵀ + L over the largest of L, where ∇·Σ = √(2k_BT/(ΔV Δt)) K W. */
function imbalance(boundaries: object, runtime: Runtime): Promise<number> {
  const tables = { grid: { cells: [6, 5] }, fluid: { viscosity: "1.2 + sin(97 * x * y + 31 * x)" }, boundaries };
  return withModel(changed(SMOOTH, tables), runtime, ({ medium, scheme, noise }) => {
    const { grid } = medium.domain;
    const operator = new MomentumOperator(medium.domain, scheme.boundaries);
    const [velocity, result] = [faceFields(medium.domain), faceFields(medium.domain)];
    const normals = Object.entries(noise.fields).filter(([name]) => /^stress.*a$/.test(name));
    const faces = velocity.flatMap(({ shape }, axis) =>
      entriesOf(shape).flatMap((at, entry) =>
        grid.periodic[axis] || at[axis] % grid.cells[axis] > 0 ? [{ axis, entry }] : [],
      ),
    );
    const response = (viscous: number): number[] => {
      const terms = [{ normals: normals.map(([, field]) => field), weight: 1 }];
      operator.fillGhosts(velocity);
      operator.sum(result, velocity, medium, { viscous, noise: terms, stochastic: 1 - viscous });
      const values = result.map((field) => field.read());
      return faces.map(({ axis, entry }) => values[axis][entry]);
    };
    const viscous = faces.map(({ axis, entry }) => {
      velocity.forEach((field, a) =>
        field.write(new Float64Array(field.length).map((_, i) => Number(a === axis && i === entry))),
      );
      return response(1);
    });
    const forcing = normals.flatMap(([name, { length }]) =>
      Array.from({ length }, (_, entry) => {
        noise.supply({ [name]: new Float64Array(length).with(entry, 1) });
        return response(0);
      }),
    );
    const rows = faces.map((_, i) => forcing.map((column) => column[i]));
    const residual = largestOf(entriesOf([faces.length, faces.length]), ([i, j]) =>
      Math.abs(dot(rows[i], rows[j]) + viscous[j][i]),
    );
    return residual / largestOf(viscous.flat(), Math.abs);
  });
}

async function balance(runtime: Runtime): Promise<Comparison[]> {
  const sides = {
    periodic: {},
    "no-slip": { x: {}, y: {} },
    "free-slip": { x: { velocity: "free-slip" }, y: { velocity: "free-slip" } },
    "no-slip reservoirs": { y: { massFractions: [0.3, 0.7] } },
  };
  const rows: Comparison[] = [];
  for (const [name, boundaries] of Object.entries(sides))
    rows.push(vanishing(name, await imbalance(boundaries, runtime), 1e-12));
  return rows;
}

const FILTERS = {
  "5-point": { weights: [5 / 8, 1 / 4, -1 / 16], variance: 0.5234375 },
  "9-point": { weights: [93 / 128, 7 / 32, -7 / 64, 1 / 32, -1 / 256], variance: 0.6495056 },
};

function filters(runtime: Runtime): Promise<Comparison[]> {
  const cells = [11, 12];
  return withModel(changed(SMOOTH, { grid: { cells } }), runtime, ({ medium, noise }) =>
    (["5-point", "9-point"] as const).flatMap((name) => {
      const { weights, variance } = FILTERS[name];
      const field = noise.fields.stress_xy_a;
      noise.supply({ stress_xy_a: new Float64Array(field.length).with(0, 1) });
      new NoiseFilter(medium.domain, medium.kernels.lowMach, name).apply([field]);
      const found = field.read();
      const stencil = entriesOf(cells).map((at) =>
        at.reduce((product, i, a) => product * (weights[Math.min(i, cells[a] - i)] ?? 0), 1),
      );
      return [
        vanishing(
          `${name}, largest error of a weight`,
          largestOf(found.keys(), (i) => Math.abs(found[i] - stencil[i])),
          1e-14,
        ),
        {
          name: `${name}, variance kept on an axis`,
          measured: Math.sqrt(dot(found, found)),
          expected: variance,
          tolerance: 1e-7,
        },
      ];
    }),
  );
}

const HEAT = "The heat equation; errors from an independent calculation of the scheme";

export const operatorCases: ValidationCase[] = [
  { name: "Conservation with noise", source: `${PAPER}, eq. 13`, run: conservation },
  { name: "10,000 steps with noise", source: `${PAPER}, eq. 13`, slow: true, run: longRun },
  { name: "Order in time", source: `${PAPER}, eqs. 22 to 35`, run: orders },
  {
    name: "Mixing in 1D",
    source: HEAT,
    run: (runtime) =>
      mixing(
        [
          [32, 2.228e-4],
          [64, 5.593e-5],
        ],
        runtime,
      ),
  },
  { name: "Mixing in 1D", source: HEAT, slow: true, run: (runtime) => mixing([[128, 1.4e-5]], runtime) },
  {
    name: "Steady state between reservoirs",
    source: "The heat equation",
    run: (runtime) => reservoirRows(FICK, runtime),
  },
  { name: "Balance of noise and variable viscosity", source: `${PAPER}, section IV`, run: balance },
  {
    name: "Drift correction",
    source: `${PAPER}, section III C`,
    run: (runtime) => driftRows(changed(SMOOTH, { scheme: { driftCorrection: "orthogonal" } }), runtime),
  },
  { name: "Filters", source: `${PAPER}, appendix B`, run: filters },
];
