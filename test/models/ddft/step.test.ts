import { expect, test } from "vitest";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { oracle } from "./oracle.js";

const { simulate } = await sharedRuntime();

const wobble = (n) => Math.fround(1.7 * Math.sin(12.9898 * n * n + n));
const open = { xLow: { density: 0.31 }, xHigh: { density: 0.47 } };
const GRIDS = {
  ring: { cells: [9] },
  pair: { cells: [2] },
  "open line": { cells: [8], boundaries: open },
  "half-open line": { cells: [7], boundaries: { xLow: {}, xHigh: { density: 0.4 } } },
  "long line": { cells: [1031] },
  "long open line": { cells: [512], boundaries: open },
  plane: { cells: [5, 4] },
  "open box": { cells: [4, 3], boundaries: { ...open, yLow: { density: 0.36 }, yHigh: {} } },
  space: { cells: [3, 2, 4] },
  slit: { cells: [3, 3, 3], boundaries: { zLow: {}, zHigh: { density: 0.35 } } },
};
const gaussian = { kernel: "-0.6 * exp(-x^2 - 0.8 * y^2 - z^2 + 0.3 * x * y)", cutoff: 1.9 };
const kernel = (x, y = 0, z = 0) => -0.6 * Math.exp(-x * x - 0.8 * y * y - z * z + 0.3 * x * y);
const ENERGIES = {
  ideal: [{}, {}],
  spheres: [
    { local: "hard-spheres", diameter: 0.9, potential: "0.4 * sin(x + 30 * t) * cos(y - z)" },
    { potential: (t, x, y = 0, z = 0) => 0.4 * Math.sin(x + 30 * t) * Math.cos(y - z) },
  ],
  attracting: [{ local: "hard-spheres", ...gaussian }, { kernel }],
  nonlinear: [
    { ...gaussian, nonlinearity: { powers: [0.7, -0.4, 0.2], logarithm: -0.3 } },
    {
      kernel,
      g: (s) => 0.7 * s - 0.4 * s * s + 0.2 * s ** 3 - 0.3 * Math.log(1 - s),
      slope: (s) => 0.7 - 0.8 * s + 0.6 * s * s + 0.3 / (1 - s),
    },
  ],
};
const euler = { integrator: "euler" };
const milstein = { integrator: "milstein" };
const hybrid = { flux: "hybrid", hybridThreshold: 1.1, hybridWindow: 3 };
const large = (name) => name.startsWith("long");
const cases = Object.keys(GRIDS).flatMap((name) => [
  [name, "attracting", euler],
  [name, "spheres", { ...euler, ...hybrid, randomFlux: "parabolic" }],
  [name, "ideal", { ...euler, flux: "upwind", randomFlux: "upwind" }],
  [name, "spheres", { integrator: "crank-nicolson" }],
  ...(large(name)
    ? []
    : [
        [name, "nonlinear", { ...euler, implicitness: 1, ...hybrid, upwindOrder: 1, randomFlux: "linear" }],
        [name, "spheres", {}],
        [name, "ideal", { randomFlux: "parabolic", ...hybrid }],
        [name, "ideal", { ...milstein, randomFlux: "forward" }],
        [name, "spheres", { ...milstein, implicitness: 0.7, areaTerms: 1, randomFlux: "linear" }],
      ]),
]);

test.each(cases)("a step on the %s, %s, %j follows its equations", async (name, energy, scheme) => {
  const { cells, boundaries } = GRIDS[name];
  const [freeEnergy, laws] = ENERGIES[energy];
  const simulation = await simulate({
    model: "ddft",
    grid: { cells, size: cells.map((n, axis) => n * [0.9, 1.3, 1.1][axis]) },
    fluid: { density: 0.4, temperature: 1.3, mobility: 0.7 },
    freeEnergy,
    boundaries,
    time: { step: 0.004, steps: 1 },
    scheme: { ...scheme, tolerance: 1e-12, halvings: 0, lastResort: "fail" },
    noise: { mass: 0.02 },
  });
  const { step, chemicalPotential } = oracle(simulation.scenario, laws);
  // A thin cell beside a thick one makes the slopes take their limiter.
  const before = [...simulation.field("density").data].map((_, j) =>
    j % 7 === 2 ? 0.06 : j % 7 === 3 ? 0.7 : 0.35 + 0.1 * wobble(j),
  );
  simulation.setField("density", before);
  expect(largestDifference(simulation.field("chemical_potential").data, chemicalPotential(before, 0))).toBeLessThan(
    1e-13,
  );

  let count = 0;
  const noise = Object.fromEntries(
    Object.entries(simulation.noiseShapes).map(([key, shape]) => [
      key,
      Array.from({ length: shape.reduce((p, n) => p * n) }, () => wobble(++count)),
    ]),
  );
  const sets = [];
  Object.values(noise).forEach((normals, index) => (sets[Math.floor(index / cells.length)] ??= []).push(...normals));
  simulation.step(1, { noise });
  const after = [...simulation.field("density").data];
  expect(largestDifference(after, before)).toBeGreaterThan(1e-3);
  expect(largestDifference(after, step(before, sets, after))).toBeLessThan(1e-12);
  simulation.dispose();
});
