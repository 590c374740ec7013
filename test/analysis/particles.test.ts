// The observables of particles, beside plain sums over the same positions.
import { expect, test } from "vitest";
import { doubleLayer } from "../../src/physics/double-layer.js";
import { mergeScenario } from "../../src/simulation/plan.js";
import { entriesOf, mean } from "../../src/validation/common.js";
import { salt } from "../models/ions/samples.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { simulate } = await sharedRuntime();
const { size } = salt.grid;
const volume = size[0] * size[1] * size[2];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const charges = [...Array(9).fill(1.4), ...Array(18).fill(-0.7)];

async function sampled(changes, steps) {
  const species = salt.species.map((ion) => ({ ...ion, count: 4.5 * ion.count, diameter: 0.4 }));
  const base = { species, steric: { innerCutoff: 0.3 }, initial: { positions: "random" }, analysis: { every: 1 } };
  const simulation = await simulate(mergeScenario(mergeScenario(salt, base), changes));
  const frames = Array.from({ length: steps }, () => {
    simulation.step();
    const { data } = simulation.field("positions");
    return charges.map((_, i) => [...data.subarray(3 * i, 3 * i + 3)]);
  });
  return { frames, observables: simulation.summary().observables };
}

test("pair correlations, spectra and profiles of a periodic box", async () => {
  const analysis = {
    pairCorrelation: { range: 1.4, bins: 4 },
    structureFactors: ["charge"],
    shells: 2,
    profiles: ["x"],
    profileBins: 5,
  };
  const { frames, observables } = await sampled({ analysis, forces: { electricField: [300, 0, 0] } }, 3);
  const distance = (a, b) =>
    Math.hypot(...a.map((x, axis) => x - b[axis] - size[axis] * Math.round((x - b[axis]) / size[axis])));
  const correlation = (first, second, pairs) =>
    [0, 1, 2, 3].map((bin) => {
      const inShell = (frame) =>
        frame
          .slice(...first)
          .flatMap((a) => frame.slice(...second).filter((b) => a !== b && Math.floor(distance(a, b) / 0.35) === bin));
      return (
        (mean(frames.map((frame) => inShell(frame).length)) * volume) /
        (pairs * (4 / 3) * Math.PI * 0.35 ** 3 * ((bin + 1) ** 3 - bin ** 3))
      );
    });
  expect(largestDifference(observables.pair_correlation_0_1.value, correlation([0, 9], [9], 9 * 18))).toBeLessThan(
    1e-12,
  );
  expect(largestDifference(observables.pair_correlation_1_1.value, correlation([9], [9], 18 * 17))).toBeLessThan(1e-12);
  const waves = entriesOf([5, 5, 5]).map((mode) => mode.map((m, axis) => (2 * Math.PI * (m - 2)) / size[axis]));
  const power = (k, frame) =>
    sum(
      [Math.cos, Math.sin].map(
        (part) => sum(frame.map((x, i) => charges[i] * part(sum(k.map((each, axis) => each * x[axis]))))) ** 2,
      ),
    );
  const spectrum = [1, 2].map((shell) => {
    const own = waves.filter((k) => Math.round((Math.hypot(...k) * size[0]) / (2 * Math.PI)) === shell);
    return mean(own.flatMap((k) => frames.map((frame) => power(k, frame) / volume)));
  });
  expect(largestDifference(observables.structure_factor_charge.value, spectrum)).toBeLessThan(1e-12);
  const layerOf = ([x]) => ((Math.floor(x / 0.7) % 5) + 5) % 5;
  const profile = [0, 1, 2, 3, 4].map((layer) =>
    mean(frames.map((frame) => (5 * frame.slice(9).filter((x) => layerOf(x) === layer).length) / volume)),
  );
  expect(largestDifference(observables.number_density_1_along_x.value, profile)).toBeLessThan(1e-12);
});

test.each([[[0, 0, 0]], [[3, 1, 4]]])("displacements along a slit in the field %j", async (electricField) => {
  const { frames, observables } = await sampled(
    { analysis: { window: 2 }, boundaries: { y: {} }, forces: { electricField } },
    6,
  );
  const moves = (lag) =>
    [0, 2].map((start) => frames[start + lag].map((x, i) => [0, 2].map((axis) => x[axis] - frames[start][i][axis])));
  const squares = [1, 2].map((lag) =>
    mean(moves(lag).flatMap((each) => each.slice(0, 9).map(([x, z]) => x * x + z * z))),
  );
  expect(largestDifference(observables.mean_square_displacement_0.value, squares)).toBeLessThan(1e-15);
  const changes = moves(2).map((each) => [0, 1].map((axis) => sum(each.map((move, i) => charges[i] * move[axis]))));
  const [name, expected] = electricField[0]
    ? ["conductivity", mean(changes.map(([x, z]) => (3 * x + 4 * z) / 25)) / (volume * 0.004)]
    : ["windowed_conductivity", mean(changes.map(([x, z]) => x * x + z * z)) / (4 * 1.3 * volume * 0.004)];
  expect(observables[name].value).toBeCloseTo(expected, 12);
});

test("drift in a field that changes in time is not taken for diffusion", async () => {
  const { observables } = await sampled({ analysis: { window: 2 }, forces: { electricField: ["3*cos(t)", 0, 0] } }, 3);
  expect(Object.keys(observables)).toEqual(["mean_square_displacement_0", "mean_square_displacement_1"]);
});

test("independent particles in a slit have g = 1", async () => {
  const ideal = { species: [{ charge: 0, diffusivity: 0.2, count: 1500 }], steric: null, boundaries: { z: {} } };
  const { observables } = await sampled({ ...ideal, analysis: { pairCorrelation: { range: 1.4, bins: 2 } } }, 1);
  expect(largestDifference(observables.pair_correlation_0_0.value, [1, 1])).toBeLessThan(0.02);
});

test("counter-ions alone have the density n/cos²(Kz) and its flow", () => {
  const [width, charge, permittivity, thermalEnergy, K] = [2.3, 1.4, 0.11, 1.3, 1.1];
  const middle = (2 * permittivity * thermalEnergy * K * K) / charge ** 2;
  const numberDensity = (middle * 2 * Math.tan((K * width) / 2)) / (K * width);
  const wall = { electrode: false, value: (-charge * numberDensity * width) / 2 };
  const layer = doubleLayer({ thermalEnergy, permittivity, species: [{ charge, numberDensity, diameter: 0 }] }, width, [
    wall,
    wall,
  ]);
  expect(layer.density(0, 0.2) / middle).toBeCloseTo(Math.cos(K * (0.2 - width / 2)) ** -2, 3);
  expect(layer.flow(width / 2)).toBeCloseTo((-middle * charge * Math.log(Math.cos((K * width) / 2))) / K ** 2, 4);
});
