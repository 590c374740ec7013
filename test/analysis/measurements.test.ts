// The accumulators against direct sums over copies of the fields.
import { expect, test } from "vitest";
import { entriesOf } from "../support/stencils.js";
import { sharedRuntime } from "../support/runtime.js";

const { simulate } = await sharedRuntime();
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const [CELLS, SIZE, SAMPLES] = [[5, 4, 6], [3.5, 4.4, 5.1], 70];
const C = "mass_fraction_0";

const simulation = await simulate({
  model: "incompressible",
  grid: { cells: CELLS, size: SIZE },
  fluid: { density: 0.9, viscosity: 0.6, temperature: 0.01 },
  solute: { diffusivity: 0.3, molecularMass: 0.002 },
  boundaries: { y: {} },
  initial: { massFraction: "0.2 + 0.05 * y" },
  time: { step: 0.2, steps: 0 },
  analysis: {
    every: 2,
    skip: 4,
    profiles: ["x", "y", "z"],
    structureFactors: [[C, "velocity_z"], "velocity_y", "longitudinal"],
    correlations: { axis: "z", cell: 2, fields: [[C, "velocity_x"], C] },
    heightAveraged: { axis: "y", fields: [C] },
  },
});
simulation.step(4);
const history = Array.from({ length: SAMPLES }, () => {
  simulation.step(2);
  return Object.fromEntries(simulation.fieldNames.map((name) => [name, simulation.field(name)]));
});
const { observables, samples } = simulation.summary();
const cells = entriesOf(CELLS);
const valueAt = ({ data, stride }, at) => data[at[0] * stride[0] + at[1] * stride[1] + at[2] * stride[2]];

/** The mean of a·exp(−i k·x), at the field's true positions. */
function amplitude(field, mode) {
  const phase = (at) =>
    mode.reduce(
      (sum, m, axis) =>
        sum - (2 * Math.PI * m * (at[axis] + (field.location === `face-${"xyz"[axis]}` ? 0 : 0.5))) / CELLS[axis],
      0,
    );
  return [Math.cos, Math.sin].map((part) => mean(cells.map((at) => valueAt(field, at) * part(phase(at)))));
}

function structureFactor(a, b, mode) {
  const products = history.map((fields) => {
    const [p, q] = [amplitude(fields[a], mode), amplitude(fields[b], mode)];
    return [p[0] * q[0] + p[1] * q[1], p[1] * q[0] - p[0] * q[1]];
  });
  return [0, 1].map((part) => SIZE[0] * SIZE[1] * SIZE[2] * mean(products.map((product) => product[part])));
}

test("means and variances", () => {
  expect(samples).toBe(SAMPLES);
  for (const name of simulation.fieldNames) {
    const frames = history.map((fields) => cells.map((at) => valueAt(fields[name], at)));
    const variance = mean(frames.map((values) => mean(values.map((value) => (value - mean(values)) ** 2))));
    expect(observables[`mean_${name}`].value).toBeCloseTo(mean(frames.flat()), 13);
    expect(observables[`variance_${name}`].value / variance).toBeCloseTo(1, 12);
  }
});

test.each([0, 1, 2])("profiles along axis %i", (axis) => {
  for (const name of ["velocity_x", C]) {
    const [means, variances] = ["mean", "variance"].map((kind) => observables[`${kind}_${name}_along_${"xyz"[axis]}`]);
    for (let layer = 0; layer < CELLS[axis]; layer++) {
      const values = history.flatMap((fields) =>
        cells.filter((at) => at[axis] === layer).map((at) => valueAt(fields[name], at)),
      );
      const centre = mean(values);
      expect(means.points[layer]).toBeCloseTo(
        ((layer + (name === "velocity_x" && axis === 0 ? 0 : 0.5)) * SIZE[axis]) / CELLS[axis],
        13,
      );
      expect(means.value[layer]).toBeCloseTo(centre, 13);
      expect(variances.value[layer] / mean(values.map((value) => (value - centre) ** 2))).toBeCloseTo(1, 11);
    }
  }
});

test("spectra at each mode, with the phase of the staggering", () => {
  const spectra = simulation.spectra();
  expect(spectra.velocity_y.shape).toEqual([3, 4, 6]);
  for (const at of [
    [1, 0, 0],
    [2, 3, 1],
    [0, 1, 5],
    [1, 2, 3],
  ]) {
    const mode = at.map((i, axis) =>
      Math.round((spectra[`wavenumber_${"xyz"[axis]}`].data[i] * SIZE[axis]) / (2 * Math.PI)),
    );
    const [real, imaginary] = structureFactor(C, "velocity_z", mode);
    expect(valueAt(spectra[`${C}_velocity_z`], at)).toBeCloseTo(real, 14);
    expect(valueAt(spectra[`${C}_velocity_z_imaginary`], at)).toBeCloseTo(imaginary, 14);
    expect(valueAt(spectra.velocity_y, at)).toBeCloseTo(structureFactor("velocity_y", "velocity_y", mode)[0], 14);
    expect(valueAt(spectra.velocity_y_error, at)).toBeGreaterThan(0);
    expect(valueAt(spectra.longitudinal, at)).toBeLessThan(1e-30);
  }
});

test("the height-averaged spectrum is the mean over shells of the modes without k_y", () => {
  const wavenumber = ([mx, , mz]) => 2 * Math.PI * Math.hypot(mx / SIZE[0], mz / SIZE[2]);
  const modes = entriesOf([5, 1, 6]).map(([i, , k]) => [i - 2, 0, k - 2]);
  const { points, value } = observables[`height_averaged_${C}`];
  points.forEach((point, index) => {
    const shell = modes.filter((mode) => Math.round((wavenumber(mode) * SIZE[2]) / (2 * Math.PI)) === index + 1);
    expect(point).toBeCloseTo(mean(shell.map(wavenumber)), 12);
    expect(value[index] / mean(shell.map((mode) => structureFactor(C, C, mode)[0]))).toBeCloseTo(1, 11);
  });
});

test.each([
  [C, "velocity_x", `${C}_velocity_x`],
  [C, C, C],
])("correlations of %s in a chosen cell with %s", (a, b, name) => {
  const samplesAt = (field, layer) =>
    history.flatMap((fields) => cells.filter((at) => at[2] === layer).map((at) => valueAt(fields[field], at)));
  const chosen = samplesAt(a, 2);
  observables[`correlation_${name}`].value.forEach((value, layer) => {
    const other = samplesAt(b, layer);
    expect(value).toBeCloseTo(mean(chosen.map((each, i) => each * other[i])) - mean(chosen) * mean(other), 14);
  });
});
