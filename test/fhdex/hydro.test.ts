import { expect, test } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { entriesOf, indicesOf, LIQUID, scenarioOf, simulationOf } from "./samples.js";

const CUBE = `${LIQUID}prob_lo = 0 0 0\nprob_hi = 24 18 6\nn_cells = 16 12 4\nbc_vel_lo = -1 -1 -1\nbc_vel_hi = -1 -1 -1\n`;

test("the keys keep their meaning", () => {
  const lines = `prob_lo = -6 3
    bc_vel_lo = 1 2
    bc_vel_hi = 2 2
    wallspeed_y_hi = 0.3 0
    variance_coef_mom = 0.5
    initial_variance_mom = 2
    stoch_stress_form = 0
    struct_fact_int = 5
    n_steps_skip = 30
    project_dir = 1
    plot_int = 20
    chk_int = -1`;
  const fields = ["velocity_x", "velocity_y", ["velocity_x", "velocity_y"]];
  expect(scenarioOf(LIQUID + lines)).toEqual({
    model: "incompressible",
    units: "reduced",
    seed: 3,
    grid: { cells: [16, 12], size: [30, 15], depth: 70 },
    fluid: { density: 1, viscosity: 0.8, temperature: 0.02 },
    boundaries: {
      xLow: { velocity: "free-slip" },
      xHigh: { velocity: "no-slip" },
      yLow: { velocity: "no-slip" },
      yHigh: { velocity: [0.3, 0] },
    },
    time: { step: 0.2, steps: 4 },
    scheme: { integrator: "implicit-trapezoidal", stress: "independent" },
    noise: { momentum: 0.5, initial: 2 },
    analysis: { every: 5, skip: 30, structureFactors: fields, heightAveraged: { axis: "y", fields } },
    output: { snapshotEvery: 20 },
  });
});

test("the dimension follows from the lists, and doubt needs an option", () => {
  expect(scenarioOf(CUBE).grid).toEqual({ cells: [16, 12, 4], size: [24, 18, 6] });
  const plane = { cells: [16, 12], size: [24, 18], depth: 70 };
  expect(scenarioOf(CUBE, { dimension: 2 }).grid).toEqual(plane);
  expect(scenarioOf(`${CUBE}n_cells = 16 12 1`).grid).toEqual(plane);
  expect(() => convertFhdex(`${CUBE.replace("cell_depth = 70", "")}n_cells = 16 12 1`)).toThrow(/--dimension/);
  expect(() => convertFhdex(LIQUID, { dimension: 3 })).toThrow(/n_cells .* 3 values/);
});

test.each([
  "turbForcing = 1",
  "algorithm_type = 1",
  "filtering_width = 2",
  "initial_variance_mom = -1",
  "prob_type = -1",
  "restart = 100",
  "bc_vel_hi = -1 2",
  "bc_vel_hi = -1 2\nbc_vel_lo = -1 -2",
  "bc_vel_hi = -1 2\nbc_vel_lo = -1 2\nwallspeed_y_lo = 0 1",
])("%j is refused by name", (lines) => {
  expect(() => convertFhdex(LIQUID + lines)).toThrow(`: ${lines.split("\n").at(-1).split(" ")[0]} is "`);
});

const half = 12;
const plateau = (at, from, to) =>
  0.25 * (1 + Math.tanh((at - from) / (0.1 * half))) * (1 + Math.tanh((to - at) / (0.1 * half)));
const swirl = (x, y) => plateau(Math.hypot(x, y), 0.35 * half, 0.65 * half) / Math.hypot(x, y);
const wave = (x) => 0.002 * half * Math.sin((2 * Math.PI * x) / half);
const slope = (x) => 0.004 * Math.PI * Math.cos((2 * Math.PI * x) / half);
const jet = (y) => plateau(y, -half / 4, half / 4);
const across = (y) => 0.25 * Math.tanh((y + half / 4) / (0.1 * half)) * (1 + Math.tanh((half / 4 - y) / (0.1 * half)));

test.each([
  [1, (x, y) => swirl(x, y) * y, (x, y) => -swirl(x, y) * x],
  [2, (x, y) => jet(y - wave(x)), (x, y) => slope(x) * across(y - wave(x))],
  [3, (_, y) => jet(y), () => 0],
])("prob_type %i starts with the vorticity of its flow, which projection keeps", async (type, u, v) => {
  const simulation = await simulationOf(`${LIQUID}prob_type = ${type}\nprob_lo = 1 -2\nprob_hi = 25 16`);
  const [ours, theirs] = [
    ["velocity_x", "velocity_y"].map((name) => entriesOf(simulation.field(name))),
    [(i, j) => u(1 + 1.5 * i - 12, -2 + 1.5 * (j + 0.5) - 9), (i, j) => v(1 + 1.5 * (i + 0.5) - 12, -2 + 1.5 * j - 9)],
  ].map(([ux, uy]) =>
    indicesOf([15, 11]).map(([i, j]) => uy(i + 1, j + 1) - uy(i, j + 1) - ux(i + 1, j + 1) + ux(i + 1, j)),
  );
  expect(Math.max(...theirs)).toBeGreaterThan(0.1);
  ours.forEach((value, at) => expect(value).toBeCloseTo(theirs[at], 12));
});
