import { expect, test } from "vitest";
import { armaCoefficients } from "../../src/analysis/line-shapes.js";
import { fitArma, fitLorentzian } from "../../src/index.js";
import { createRandom } from "../../src/numerics/random/index.js";
import { sharedRuntime } from "../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const random = await createRandom({ seed: 1 }, { runtime });
const normals = (count) => random.normal(new Float64Array(count));

// dx = y dt, dy = (−0.5 y − 4x) dt + dB, sampled every 1/8 (Lu, Lin and Chorin 2016, table 2).
const TABLE = { a1: 1.879141, a2: -0.939413, theta: 0.26983, sigma: 0.033563 };

function ringing(count) {
  const [x, w] = [new Float64Array(count + 500), normals(count + 500)];
  for (let n = 2; n < x.length; n++)
    x[n] = TABLE.a1 * x[n - 1] + TABLE.a2 * x[n - 2] + TABLE.sigma * (w[n] + TABLE.theta * w[n - 1]);
  return x.subarray(500);
}

/** Samples every 0.1 of exp(−0.7 t − 2.3 i t), with unit variance in each part. */
function turning(count) {
  const [values, imaginary] = [normals(count), normals(count)];
  const [keep, cosine, sine] = [Math.exp(-0.07), Math.cos(0.23), Math.sin(0.23)];
  for (let n = 1, fresh = Math.sqrt(1 - keep * keep); n < count; n++) {
    values[n] = fresh * values[n] + keep * (cosine * values[n - 1] + sine * imaginary[n - 1]);
    imaginary[n] = fresh * imaginary[n] + keep * (cosine * imaginary[n - 1] - sine * values[n - 1]);
  }
  return { values, imaginary, interval: 0.1 };
}

const deviation = ({ value, error }, expected) => (value - expected) / error;

test("an oscillator has the published ARMA coefficients", () => {
  const found = armaCoefficients({ variance: 0.25, damping: 0.25, frequency: 2, slope: 0.25, centre: 0 }, 1 / 8);
  for (const [name, expected] of Object.entries(TABLE)) expect(found[name]).toBeCloseTo(expected, 6);
});

test("a fit to all frequencies recovers them, nearly as closely as the published likelihood", async () => {
  const fit = await fitArma({ values: ringing(80_000), interval: 1 / 8, floor: 0, wavenumber: 0.4 }, { runtime });
  const expected = { ...TABLE, soundSpeed: 5, attenuation: 0.25 / 0.16, variance: 0.25 };
  for (const [name, value] of Object.entries(expected)) expect(Math.abs(deviation(fit[name], value))).toBeLessThan(4);
  for (const [name, scatter] of Object.entries({ a1: 0.0014, a2: 0.0014, theta: 0.0037, sigma: 0.0001 }))
    expect(fit[name].error).toBeLessThan(2 * scatter);
  expect(fit.misfit).toBeCloseTo(1, 0.7);
});

test.each([
  ["Lorentzian", () => fitLorentzian(turning(8000), { runtime }), { damping: 0.7, shift: 2.3, variance: 2 }],
  ["ARMA", () => fitArma({ values: ringing(8000), interval: 1 / 8 }, { runtime }), { damping: 0.25, frequency: 2 }],
])("%s fits are unbiased, and scatter as their errors say", async (_, fit, expected) => {
  const fits = [];
  while (fits.length < 36) fits.push(await fit());
  for (const [name, value] of Object.entries(expected)) {
    const deviations = fits.map((each) => deviation(each[name], value));
    expect(Math.abs(deviations.reduce((sum, each) => sum + each) / 6)).toBeLessThan(4);
    expect(Math.abs(Math.log(Math.hypot(...deviations) / 6))).toBeLessThan(0.45);
  }
});

/** Samples every 1/8 of the position of an overdamped oscillator: two decays in a row, so 2Γ = 4.3 and Ω² = 1.2. */
function creeping(count) {
  const [slow, fast, parts] = [0.3, 4, 8];
  const [kicks, h] = [normals(count * parts), 1 / (8 * parts)];
  let [x, y] = [0, 0];
  return new Float64Array(count).map((_, n) => {
    for (const kick of kicks.subarray(n * parts, (n + 1) * parts)) {
      const next = Math.exp(-fast * h) * y + kick;
      [x, y] = [Math.exp(-slow * h) * x + (h * (y + next)) / 2, next];
    }
    return x;
  });
}

test("an overdamped oscillator is fitted from its tails, in any units, and refused without them", async () => {
  const series = { values: creeping(16_000).map((x) => 1e-9 * x), interval: 1e-12 / 8, window: 512 };
  const fit = await fitArma({ ...series, floor: 0 }, { runtime });
  expect(Math.abs(deviation(fit.damping, 2.15e12))).toBeLessThan(4);
  expect(Math.abs(deviation(fit.frequency, Math.sqrt(1.2) * 1e12))).toBeLessThan(4);
  expect(fit.damping.error / fit.damping.value).toBeLessThan(0.05);
  await expect(fitArma(series, { runtime })).rejects.toThrow(/try floor = 0/);
});

test("θ and σ are left out where the fit has not seen the tails that fix them", async () => {
  const fit = await fitArma({ values: ringing(8000), interval: 1 / 8 }, { runtime });
  expect(Object.keys(fit).sort()).toEqual(["a1", "a2", "damping", "frequency", "misfit", "variance"]);
});

test("the wrong shape shows in the misfit", async () => {
  const fit = await fitLorentzian(
    { values: turning(80_000).values, interval: 0.1, window: 256, floor: 0 },
    { runtime },
  );
  expect(fit.misfit).toBeGreaterThan(3);
});

test("a run's sound mode gives the speed of sound, its attenuation and the flow", async () => {
  const simulation = await simulate({
    model: "isothermal",
    grid: { cells: [12], size: [8.4] },
    fluid: { density: 0.9, viscosity: 0.18, bulkViscosity: 0.03, soundSpeed: 1.7, temperature: 1e-5 },
    initial: { velocity: [0.3] },
    time: { step: 0.1, steps: 12_000 },
    analysis: { every: 4, skip: 200, dynamic: { fields: ["density"], modes: [[1]], window: 256, fit: "arma" } },
  });
  const { observables } = await simulation.run();
  const shift = (0.3 * Math.sin(Math.PI / 6)) / 0.7;
  for (const [name, expected] of Object.entries({ sound_speed: 1.7, attenuation: 0.15, shift })) {
    const observable = observables[`${name}_density_1`];
    expect(observable.theory).toBeCloseTo(expected, 4);
    expect(Math.abs(deviation(observable, expected))).toBeLessThan(4);
  }
  simulation.dispose();
});

test.each([
  [{ values: [1, 2, 3] }, /has 3 values/],
  [{ interval: -1 }, /interval is -1/],
  [{ imaginary: [1] }, /imaginary has 1 entry/],
  [{ window: 33 }, /even/],
  [{ values: new Array(100).fill(NaN) }, /values/],
  [{ values: new Array(100).fill(2) }, /No line/],
  [{ values: normals(4000) }, /No line/],
])("%# is refused", (changes, message) =>
  expect(fitLorentzian({ values: normals(200), interval: 1, ...changes }, { runtime })).rejects.toThrow(message),
);
