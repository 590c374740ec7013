import { describe, expect, test } from "vitest";
import { exactCovariance } from "../../../src/index.js";
import { writeNpy } from "../../../src/io/index.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { entriesOf, total } from "../../support/stencils.js";
import { collide, dot, latticeOf, populationsOf, stream } from "./oracle.js";

const { runtime, simulate } = await sharedRuntime();
const [SPACING, STEP, DENSITY, VISCOSITY, TEMPERATURE] = [0.7, 0.3, 0.9, 0.11, 2e-4];
const SPEED = SPACING / STEP;

function fluidOn(cells, changes = {}) {
  const base = {
    model: "lattice-boltzmann",
    grid: { cells, size: cells.map((count) => count * SPACING) },
    fluid: { density: DENSITY, viscosity: VISCOSITY, temperature: TEMPERATURE },
    time: { step: STEP, steps: 0 },
  };
  return mergeScenario(base, changes);
}

const schemes = [
  { collision: "central-moments" },
  { collision: "central-moments", shearModes: "off-diagonal", equilibrium: "second-order" },
  { collision: "raw-moments" },
  { collision: "bgk" },
  { collision: "bgk", equilibrium: "second-order" },
];

describe.each(["D2Q9", "D3Q19", "D3Q27"])("%s", (name) => {
  const cells = name === "D2Q9" ? [5, 4] : [3, 3, 2];
  const dimension = cells.length;
  const lattice = latticeOf(name);
  const centre = (index) => (index + 0.5) * SPACING;
  const lid = (time) => (at) => [(0.2 * Math.sin(centre(at[0]) + time)) / SPEED, 0, 0.1 / SPEED];
  const moving = { velocity: ["0.2 * sin(x + t)", 0, 0.1].slice(0, dimension) };
  const enclosures = [
    { label: "periodic", boundaries: {}, sides: () => [] },
    {
      label: "mixed walls",
      boundaries: { xLow: {}, xHigh: { velocity: "free-slip" }, yLow: { velocity: "free-slip" }, yHigh: moving },
      sides: (time) => [
        ["no-slip", "free-slip"],
        ["free-slip", lid(time)],
      ],
    },
    {
      label: "an obstacle on a moving wall",
      boundaries: { yLow: moving, yHigh: {} },
      sides: (time) => [undefined, [lid(time), "no-slip"]],
      obstacles: { solid: "x + y + z < 1.5" },
      solid: (at) => total(at.map(centre)) < 1.5,
    },
  ];
  const settings = [
    ...schemes.map((scheme) => ({ scheme, ...enclosures[0] })),
    ...enclosures.slice(1).map((enclosure) => ({ scheme: schemes[0], ...enclosure })),
  ];

  test.each(settings)("steps as the dense scheme does: $scheme, $label", async (setting) => {
    const { scheme, boundaries, obstacles, sides, solid } = setting;
    const bulkViscosity = scheme.collision === "bgk" ? undefined : 0.2;
    const simulation = await simulate(
      fluidOn(cells, {
        scheme: { lattice: name, ...scheme },
        fluid: { bulkViscosity },
        boundaries,
        obstacles,
        initial: {
          density: "0.9 + 0.05 * cos(x - y)",
          velocity: ["0.2 * sin(y + z)", -0.15, "0.1 * x"].slice(0, dimension),
        },
        forces: { body: [0.03, "0.05 * cos(x + t)", -0.02].slice(0, dimension) },
        noise: { initial: 1, momentum: 1.3 },
      }),
    );
    const unit = DENSITY * SPEED * SPACING;
    const shear = 1 / ((3 * VISCOSITY) / unit + 0.5);
    const bulk = 1 / ((dimension === 2 ? 3 * 0.2 + VISCOSITY : 4.5 * 0.2) / unit + 0.5);
    const method = {
      collision: scheme.collision,
      complete: !scheme.equilibrium,
      rates: { shear, bulk, normal: scheme.shearModes ? 1 : shear, higher: 1 },
      thermalEnergy: (1.3 * TEMPERATURE) / (SPACING ** dimension * SPEED ** 2),
    };
    const sites = entriesOf(cells);
    const forceAt = (at, time) =>
      [0.03, 0.05 * Math.cos(centre(at[0]) + time), dimension > 2 ? -0.02 : 0].map((f) => (f * STEP) / SPEED);
    let state = populationsOf(simulation, "population");
    for (let step = 0; step < 3; step++) {
      const variate = (mode, site) => Math.fround(Math.sin(7 * mode + site * site + step));
      const names = Object.keys(simulation.noiseShapes);
      const noise = Object.fromEntries(names.map((key, mode) => [key, sites.map((_, site) => variate(mode, site))]));
      simulation.step(1, { noise });
      state = state.map((f, site) =>
        collide(lattice, f, method, forceAt(sites[site], step * STEP), (mode) => variate(mode, site)),
      );
      state = stream(lattice, state, cells, sides((step + 0.5) * STEP), solid, DENSITY);
    }
    expect(largestDifference(populationsOf(simulation, "population").flat(), state.flat())).toBeLessThan(1e-13);
    const velocity = state.map((f, site) =>
      solid?.(sites[site]) ? 0 : (SPEED * (lattice.flux(f)[1] + forceAt(sites[site], 3 * STEP)[1] / 2)) / total(f),
    );
    expect(largestDifference(simulation.field("velocity_y").data, velocity)).toBeLessThan(1e-12);
    simulation.dispose();
  });

  test("keeps its momentum while its windows wind back", async () => {
    const velocity = [0.2, -0.1, 0.3].slice(0, dimension);
    const simulation = await simulate(fluidOn(cells, { scheme: { lattice: name }, initial: { velocity } }));
    simulation.step(200);
    const momentum = dot([...simulation.field("density").data], simulation.field("velocity_y").data);
    expect(momentum / entriesOf(cells).length).toBeCloseTo(-0.1 * DENSITY, 12);
    simulation.dispose();
  });
});

test.each(["bounded", "normal"])("%s variates are white, with a normal's moments", async (variates) => {
  // With every rate 1, the populations of a step from rest, taken back upstream, hold the variates alone.
  const cells = [131, 9, 8];
  const fluid = { viscosity: (DENSITY * SPEED * SPACING) / 6 };
  const simulation = await simulate(fluidOn(cells, { fluid, scheme: { lattice: "D3Q27", variates } }));
  simulation.step();
  const { c, w } = latticeOf("D3Q27");
  const state = populationsOf(simulation, "population");
  const index = (at) => at.reduceRight((all, i, a) => all * cells[a] + ((i + cells[a]) % cells[a]), 0);
  const collided = entriesOf(cells).map((at) => c.map((v, i) => state[index(at.map((x, a) => x + v[a]))][i]));
  const amplitude = Math.sqrt((3 * DENSITY * TEMPERATURE) / (SPACING ** 3 * SPEED ** 2));
  const drawn = entriesOf([3, 3, 3])
    .filter((orders) => total(orders) > 2 || orders.filter((p) => p === 1).length === 2)
    .map((orders) => {
      const polynomial = c.map((v) => orders.reduce((all, p, a) => all * [1, v[a], v[a] ** 2 - 1 / 3][p], 1));
      const norm = Math.sqrt(total(polynomial.map((value, i) => w[i] * value * value)));
      return collided.map((f) => dot(polynomial, f) / (amplitude * norm));
    });
  const count = collided.length;
  const shifted = [1, 4, 64, 131].map((by) => [...drawn[0].slice(by), ...drawn[0].slice(0, by)]);
  [...drawn, ...shifted].forEach((left, a, all) =>
    all.slice(0, a + 1).forEach((right, b) => {
      const deviation = Math.sqrt((a === b ? 2 : 1) / count);
      expect(Math.abs(dot(left, right) / count - Number(a === b))).toBeLessThan(4.5 * deviation);
    }),
  );
  const all = drawn.flat();
  expect(Math.abs(total(all.map((x) => x ** 4)) / all.length - 3)).toBeLessThan(4 * Math.sqrt(96 / all.length));
  expect(all.some((x) => Math.abs(x) > 2)).toBe(variates === "normal");
  simulation.dispose();
});

test.each([
  ["an even periodic grid", [4, 6], {}],
  ["walls", [5, 4], { y: {} }],
  ["free-slip walls", [4, 4], { x: { velocity: "free-slip" } }],
])("theory is the exact covariance with %s", async (_, cells, boundaries) => {
  const scenario = fluidOn(cells, { boundaries });
  const exact = await exactCovariance(scenario, { runtime });
  const simulation = await simulate(scenario);
  const theory = simulation.system.theory();
  const sites = entriesOf(cells);
  for (const field of simulation.fieldNames) {
    const own = total(sites.map((at) => exact.covariance(field, at, field, at))) / sites.length;
    const ofMean = exact.structureFactor(field, field, [0, 0]).real / (sites.length * SPACING ** 2);
    expect((own - ofMean) / theory.variance(field)).toBeCloseTo(1, 6);
    for (const mode of sites.slice(1)) {
      const flat = theory.structureFactor(field, field, [1, 1, 0]);
      const expected = theory.structureFactor(field, field, [...mode, 0]);
      expect((exact.structureFactor(field, field, mode).real - expected) / flat).toBeCloseTo(0, 6);
    }
  }
  simulation.dispose();
});

test("a thermal start has the variances of equilibrium, and no staggered momentum", async () => {
  const simulation = await simulate(fluidOn([96, 64], { noise: { initial: 1 } }));
  const [density, velocity] = ["density", "velocity_x"].map((name) => [...simulation.field(name).data]);
  const theory = simulation.system.theory();
  const error = 4 * Math.sqrt(2 / density.length);
  const variance = (values, mean) => total(values.map((value) => (value - mean) ** 2)) / values.length;
  expect(Math.abs(variance(velocity, 0) / theory.variance("velocity_x") - 1)).toBeLessThan(error);
  expect(Math.abs(variance(density, DENSITY) / theory.variance("density") - 1)).toBeLessThan(error);
  expect(total(velocity.map((u, i) => (-1) ** i * u * density[i]))).toBeCloseTo(0, 10);
  simulation.dispose();
});

test.each(["central-moments", "bgk"])("a channel under %s settles on its theory", async (collision) => {
  const simulation = await simulate(
    fluidOn([1, 7], {
      fluid: { temperature: 0, viscosity: 0.6 },
      scheme: { collision },
      boundaries: { yLow: { velocity: "free-slip" }, yHigh: { velocity: [1e-4, 0] } },
      forces: { body: [1e-5, 0] },
    }),
  );
  simulation.step(1500);
  const expected = simulation.system.theory().profile("velocity_x", 1);
  expect(largestDifference(simulation.field("velocity_x").data, expected)).toBeLessThan(1e-10);
  simulation.dispose();
});

test("takes obstacles from an array, and fields from setField", async () => {
  const solid = Float64Array.from({ length: 12 }, (_, i) => Number(i === 5));
  const files = { "rock.npy": writeNpy({ data: solid, shape: [4, 3], stride: [1, 4] }) };
  const scenario = fluidOn([4, 3], { obstacles: { solid: { file: "rock.npy" } }, forces: { body: [0.1, 0] } });
  const simulation = await simulate(scenario, { files });
  simulation.setField("velocity_x", Array(12).fill(0.2));
  expect(simulation.field("solid").data).toEqual(solid);
  const expected = solid.map((inside) => 0.2 * (1 - inside));
  expect(largestDifference(simulation.field("velocity_x").data, expected)).toBeLessThan(1e-15);
  expect(() => simulation.setField("solid", solid)).toThrow(/follows from obstacles.solid/);
  expect(() => simulation.update({ time: { step: 0.2 } })).toThrow(/time.step cannot change/);
  simulation.update({ fluid: { viscosity: 0.2 } });
  expect(simulation.summary().diagnostics.relaxationTime).toBeCloseTo(0.5 + 0.6 / (DENSITY * SPEED * SPACING), 12);
  simulation.dispose();
});

test("a run that breaks down names the step and the cell", async () => {
  const scenario = fluidOn([5, 3], { forces: { body: ["x > 2.8 && y > 1.4 && t > 0.5 ? 50 : 0", 0] } });
  const simulation = await simulate(scenario);
  expect(() => simulation.step(9)).toThrow(/At step 3: .* outruns the lattice, in cell \[4, 2\]\. Shorten time.step/);
  simulation.dispose();
});

test.each([
  [{ grid: { cells: [4], size: [4] } }, /needs 2 or 3 axes/],
  [{ grid: { size: [2.8, 3] } }, /equal sides, as with \[2.8, ?2.1\]/],
  [{ scheme: { lattice: "D3Q19" } }, /a 2D grid needs "D2Q9"/],
  [{ fluid: { soundSpeed: 2 } }, /set time.step = 0.202073/],
  [{ fluid: { bulkViscosity: 1 }, scheme: { collision: "bgk" } }, /remove fluid.bulkViscosity/],
  [{ initial: { velocity: [1, 0] } }, /Mach number of 0.742.*largest stable step is 0.28/],
  [{ boundaries: { y: { velocity: [1, 0] } } }, /Mach number of 0.742/],
  [{ boundaries: { y: {} }, forces: { body: [1, 0] }, time: { steps: 1000 } }, /Mach number/],
  [{ fluid: { temperature: 0.1 } }, /density fluctuates by 35%/],
  [{ initial: { density: "x - 1" } }, /initial.density reaches -0.65/],
  [{ obstacles: { solid: "x < t" } }, /obstacles are at rest/],
  [{ obstacles: { solid: 1 } }, /leaves no fluid/],
])("refuses %j", async (changes, message) => {
  await expect(simulate(fluidOn([4, 3], changes))).rejects.toThrow(message);
});
