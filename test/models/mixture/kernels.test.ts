import { expect, test } from "vitest";
import { faceFields, Field, wrap } from "../../../src/grid/field.js";
import { UpwindFluxes } from "../../../src/physics/mixture/upwind.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { rough } from "../../support/domain.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { entriesOf, indexOf, memoised, moved } from "../../support/stencils.js";
import { faceFlux, profileOf, transport, upwindValue } from "./oracle.js";

const { simulate } = await sharedRuntime();
const liquid = {
  masses: [0.7, 1.9, 2.6, 1.2],
  charges: [1.5, -1, 0.5, 0],
  coefficients: [[0.5], [0.9, 1.4], [0.3, 1.1, 0.7]],
  hessian: [
    [1.1, 0.3, -0.2, 0.1],
    [0.3, 0.6, 0.4, 0],
    [-0.2, 0.4, 0.9, 0.2],
    [0.1, 0, 0.2, 0.5],
  ],
  density: 130,
  thermalEnergy: 1.7,
};
const RESERVOIR = [0.1, 0.4, 0.2, 0.3];
const SPACING = [0.9, 1.3, 1.1];
const scenarioOf = (cells, changes = {}) =>
  mergeScenario(
    {
      model: "mixture",
      grid: { cells, size: cells.map((count, axis) => count * SPACING[axis]) },
      fluid: { density: liquid.density, viscosity: 40, temperature: liquid.thermalEnergy, permittivity: 800 },
      species: liquid.masses.map((molecularMass, s) => ({ name: "ABCS"[s], molecularMass, charge: liquid.charges[s] })),
      diffusion: { coefficients: liquid.coefficients, excessHessian: liquid.hessian },
      initial: { massFractions: [0, 1, 2].map((s) => `0.2 + 0.1 * sin(${7 + s} * x + 11 * y + 5 * z)`).concat("rest") },
      time: { step: 0.01, steps: 0 },
    },
    changes,
  );
const reader = (field) => {
  const [values, { shape }] = [field.read(), field];
  return (at) => values[indexOf(at, shape)];
};

test.each([
  [[75], { xLow: { potential: 0.3 }, xHigh: { massFractions: RESERVOIR, surfaceCharge: -40 } }],
  [[5, 19], { yLow: { massFractions: RESERVOIR, potential: -0.2 }, yHigh: { potential: 0.4 } }],
  [[4, 3, 5], { x: { massFractions: RESERVOIR }, z: { potential: 0.1 } }],
])("the fluxes on %j cells follow the papers", async (cells, boundaries) => {
  const applied = [0.3, -0.2, 0.4].slice(0, cells.length);
  const simulation = await simulate(scenarioOf(cells, { boundaries, forces: { electricField: applied } }));
  const { fluxes, massFractions, domain } = simulation.system.model;
  fluxes.evaluate(massFractions, { time: 0 });
  const [fractions, potential] = [massFractions.map(reader), reader(fluxes.electric.potential)];
  const w = (at) => fractions.map((read) => read(at));
  const fields = cells.map((count, axis) => (at) => {
    const side = domain.grid.periodic[axis] ? -1 : [0, count].indexOf(at[axis]);
    if (side < 0) return { field: (potential(moved(at, axis, -1)) - potential(at)) / SPACING[axis], side };
    const wall = boundaries["xyz"[axis]] ?? boundaries["xyz"[axis] + ["Low", "High"][side]];
    const inward =
      wall.potential === undefined
        ? (wall.surfaceCharge ?? 0) / 800
        : (2 * (wall.potential - potential(moved(at, axis, -side)))) / SPACING[axis];
    return { field: (1 - 2 * side) * inward, side, wall };
  });
  for (const [axis, fieldAt] of fields.entries()) {
    const expected = entriesOf(fluxes.fluxes[4 * axis].shape).map((at) => {
      const { field, side, wall } = fieldAt(at);
      if (wall && !wall.massFractions) return [0, 0, 0, 0];
      const [low, high] = [w(moved(at, axis, -1)), w(at)].map((own, end) => (end === side ? RESERVOIR : own));
      return faceFlux(liquid, low, high, SPACING[axis] / (wall ? 2 : 1), wall ? side : 0.5, field + applied[axis]);
    });
    for (const s of liquid.masses.keys())
      expect(
        largestDifference(
          fluxes.fluxes[4 * axis + s].read(),
          expected.map((flux) => flux[s]),
        ),
      ).toBeLessThan(1e-11);
  }
  const gauss = entriesOf(cells).map(
    (at) =>
      fields.reduce(
        (sum, fieldAt, axis) => sum + (800 * (fieldAt(moved(at, axis, 1)).field - fieldAt(at).field)) / SPACING[axis],
        0,
      ) - w(at).reduce((sum, share, s) => sum + (liquid.density * share * liquid.charges[s]) / liquid.masses[s], 0),
  );
  expect(Math.max(...gauss.map(Math.abs))).toBeLessThan(1e-8);
  simulation.dispose();
});

const uncharged = { species: liquid.masses.map((molecularMass, s) => ({ name: "ABCS"[s], molecularMass })) };

test("the random flux has the covariance 2m̄ρWχW of the face's molecules, and none of a species that one side lacks", async () => {
  const [depth, interval, factor] = [0.1, 0.3, 0.8];
  const initial = { massFractions: ["x < 1 ? 0.3 : 0.02", 0.25, "x < 1.8 ? 0.2 : 0", "rest"] };
  const boundaries = { xLow: { massFractions: RESERVOIR }, xHigh: {} };
  const simulation = await simulate(
    scenarioOf([3], { ...uncharged, grid: { depth }, initial, boundaries, noise: { mass: factor } }),
  );
  const { fluxes, massFractions, noise, normals } = simulation.system.model;
  const respond = (values) => {
    noise.supply(values);
    fluxes.evaluate(massFractions, { time: 0, noise: { terms: [{ normals: normals[0], weight: 1 }], interval } });
    return fluxes.fluxes.map((flux) => flux.read());
  };
  const mean = respond({});
  const columns = [0, 1, 2, 3].map((k) => respond({ [`mass_flux_${k}_x_0`]: [1, 1, 1, 1] }));
  const volume = (depth * SPACING[0]) / factor;
  const molecules = (w) => w.map((share, s) => (share * liquid.density * volume) / liquid.masses[s]);
  const states = [RESERVOIR, ...[0, 1, 2].map((cell) => massFractions.map((field) => field.read()[cell]))].map(
    molecules,
  );
  expect(states[2][0]).toBeLessThan(1);
  for (const face of [0, 1, 2, 3]) {
    const [low, high = low] = [states[face], states[face + 1]];
    const densities = low.map(
      (own, s) =>
        ((face === 0 ? own : (own + high[s]) / 2) * Math.min(own, 1) * Math.min(high[s], 1) * liquid.masses[s]) /
        volume,
    );
    const density = densities.reduce((sum, each) => sum + each);
    const w = densities.map((each) => Math.max(each / density, 1e-10));
    const { mobility, meanMass } = transport(liquid, w);
    for (const [i, j] of entriesOf([4, 4])) {
      const measured = columns.reduce(
        (sum, column) => sum + (column[i][face] - mean[i][face]) * (column[j][face] - mean[j][face]),
        0,
      );
      const expected = ([2, 1, 1, 0][face] * 2 * meanMass * density * mobility[i][j] * w[j]) / (volume * interval);
      expect(measured).toBeCloseTo(expected, 5);
    }
  }
  simulation.dispose();
});

test.each([[[7]], [[5, 4]], [[3, 4, 3]]])("the upwind fluxes on %j cells follow the papers", async (cells) => {
  const simulation = await simulate(scenarioOf(cells, uncharged));
  const { fluxes, massFractions, domain } = simulation.system.model;
  const fill = (field, value) => field.write(Float64Array.from(entriesOf(cells), value));
  const [velocity, driven, interval] = [faceFields(domain), massFractions.map(() => new Field(domain)), 0.4];
  velocity.forEach((component, axis) => fill(component, rough(axis)));
  driven.forEach((field, s) => fill(field, (at) => reader(massFractions[s])(at) + 0.01 * rough(5 + s)(at)));
  wrap([...velocity, ...massFractions]);
  const result = new UpwindFluxes(fluxes.cells, { limited: false, constraint: "unitSum" }).evaluate(
    massFractions,
    driven,
    velocity,
    interval,
  );
  const [speeds, fractions, ends] = [velocity, massFractions, driven].map((fields) => fields.map(reader));
  const profiles = fractions.map((w) => memoised((cell) => profileOf(w, cell)));
  const courant = (axis, at) => (speeds[axis](at) * interval) / SPACING[axis];
  for (const axis of cells.keys()) {
    const expected = entriesOf(cells).map((at) => {
      const values = fractions.map((w, s) =>
        upwindValue(profiles[s], (cell) => ends[s](cell) - w(cell), courant, axis, at),
      );
      return values.map((value) => (speeds[axis](at) * value) / values.reduce((sum, each) => sum + each));
    });
    for (const s of fractions.keys())
      expect(
        largestDifference(
          result[4 * axis + s].read(),
          expected.map((flux) => flux[s]),
        ),
      ).toBeLessThan(1e-14);
  }
  simulation.dispose();
});

test.each([
  [[20, 17], {}],
  [[9, 8, 10], {}],
  [[20, 17], { y: { velocity: "free-slip" } }],
])("on %j cells with walls %j, the limiter keeps a sharp blob within its bounds", async (cells, boundaries) => {
  const rangeWith = async (advection) => {
    const simulation = await simulate({
      model: "mixture",
      grid: { cells, size: cells },
      fluid: { density: 1, viscosity: 1, temperature: 0 },
      species: [{ molecularMass: 1 }, { molecularMass: 1 }],
      diffusion: { coefficients: 1e-12 },
      boundaries,
      initial: {
        massFractions: ["(x - 4)^2 + (y - 2)^2 + z^2 < 20 ? 0.9 : 0", "rest"],
        velocity: [0.8, boundaries.y ? 0 : -0.55, 0.3].slice(0, cells.length),
      },
      scheme: { advection },
      noise: { mass: 0 },
      time: { step: 0.7, steps: 0, allowUnstable: true },
    });
    simulation.step(12);
    const { data } = simulation.field("mass_fraction_0");
    simulation.dispose();
    return [Math.min(...data), Math.max(...data)];
  };
  const [[least, greatest], [undershoot]] = [await rangeWith("bds"), await rangeWith("bds-unlimited")];
  expect(least).toBeGreaterThan(-1e-12);
  expect(greatest).toBeLessThan(0.9 + 1e-12);
  expect(greatest).toBeGreaterThan(0.8);
  expect(undershoot).toBeLessThan(-0.01);
});

test.each([
  [
    "activity",
    true,
    (n, total, gamma) => ((n[0] * (n[0] - 1) * n[1]) / (total * (total - 1) * (total - 2))) * gamma[0] ** 2 * gamma[1],
  ],
  ["activity", false, (n, total, gamma) => ((n[0] ** 2 * n[1]) / total ** 3) * gamma[0] ** 2 * gamma[1]],
  ["number-density", true, (n, _, __, volume) => (n[0] * (n[0] - 1) * n[1]) / volume ** 3],
])("the %s law, with integer correction %s, gives the midpoint step", async (rateLaw, integerCorrection, law) => {
  const [masses, volume, step] = [[0.7, 1.9, 3.3, 1.2], 0.27, 0.01];
  const rate = rateLaw === "activity" ? 2000 : 0.004;
  const start = [0.2, 0.3, 0.1, 0.4];
  const simulation = await simulate(
    scenarioOf([1], {
      grid: { depth: 0.3 },
      species: masses.map((molecularMass, s) => ({ name: "ABCS"[s], molecularMass })),
      reactions: [{ equation: "A + B + A -> C", rate }],
      chemistry: { rateLaw, integerCorrection, sampling: "deterministic" },
      initial: { massFractions: start },
      noise: { mass: 0 },
    }),
  );
  const advanced = (w, interval) => {
    const n = w.map((share, s) => (share * liquid.density * volume) / masses[s]);
    const total = n.reduce((sum, each) => sum + each);
    const slopes = liquid.hessian.map((row) => row.reduce((sum, entry, j) => sum + (entry * n[j]) / total, 0));
    const energy = slopes.reduce((sum, slope, s) => sum + (slope * n[s]) / total / 2, 0);
    const events =
      rate *
      law(
        n,
        total,
        slopes.map((slope) => Math.exp(slope - energy)),
        volume,
      ) *
      interval;
    return start.map((share, s) => share + ([-2, -1, 1, 0][s] * masses[s] * events) / liquid.density);
  };
  simulation.step();
  const expected = advanced(advanced(start, step / 2), step);
  expect(expected[2] - start[2]).toBeGreaterThan(1e-3);
  expect(
    largestDifference(
      expected,
      start.map((_, s) => simulation.field(`mass_fraction_${s}`).data[0]),
    ),
  ).toBeLessThan(1e-15);
  simulation.dispose();
});

test.each([
  ["poisson", 1],
  ["poisson", 0.25],
  ["langevin", 0.5],
])("%s events with a noise factor of %f have the mean and the variance they should", async (sampling, factor) => {
  const simulation = await simulate({
    model: "mixture",
    grid: { cells: [150, 150], size: [150, 150] },
    fluid: { density: 1e6, temperature: 1 },
    species: ["A", "B"].map((name) => ({ name, molecularMass: 1 })),
    diffusion: { coefficients: 1e-12 },
    reactions: [{ equation: "A -> B", rate: 3 }],
    chemistry: { sampling },
    initial: { massFractions: [1, 0] },
    noise: { mass: 0, chemistry: factor },
    scheme: { flow: false },
    time: { step: 0.7, steps: 0 },
  });
  simulation.step();
  const { data } = simulation.field("molecules_1");
  const mean = data.reduce((sum, count) => sum + count) / data.length;
  const variance = data.reduce((sum, count) => sum + (count - mean) ** 2, 0) / data.length;
  expect(Math.abs(mean - 2.1)).toBeLessThan(4 * Math.sqrt((2.1 * factor) / data.length));
  expect(Math.abs(variance / (2.1 * factor) - 1)).toBeLessThan(4 * Math.sqrt(2.5 / data.length));
  expect(data.every((count) => Math.abs(count / factor - Math.round(count / factor)) < 1e-6)).toBe(
    sampling === "poisson",
  );
  simulation.dispose();
});
