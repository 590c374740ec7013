import { expect, test } from "vitest";
import { createIntegrator } from "../../src/numerics/integrators/index.js";
import { INTEGRATORS } from "../../src/numerics/integrators/stages.js";
import { sharedRuntime } from "../support/runtime.js";

const { runtime } = await sharedRuntime();
const create = (spec) => createIntegrator(spec, { runtime });
const relaxing = { integrator: "implicit-midpoint", size: 500, step: 0.7, linear: -1.3, noise: 0.6 };

test.each(INTEGRATORS)("%s has its order on dx/dt = −(1 + x) x + sin t, with L varying or not", async (integrator) => {
  const diagonal = integrator === "exponential";
  const linear = {
    varies: true,
    apply: (out, [x], [at]) => out.fill(-(1 + at) * x),
    solve: (out, [x], a, [at]) => out.fill(x / (1 + a * (1 + at))),
  };
  const drift = (out, [x], time) => out.fill(Math.sin(time) - (diagonal ? x * x : 0));
  const ends = [];
  for (const steps of [100, 200, 400]) {
    const own = await create({ integrator, size: 1, step: 1 / steps, linear: diagonal ? -1 : linear, drift });
    ends.push(own.step([0.8], steps)[0]);
    own.dispose();
  }
  // Classical fourth-order Runge-Kutta.
  const rate = (x, time) => -(1 + x) * x + Math.sin(time);
  let exact = 0.8;
  for (let n = 0, h = 1e-3; n < 1000; n++) {
    const a = rate(exact, n * h);
    const b = rate(exact + (h * a) / 2, (n + 0.5) * h);
    const c = rate(exact + (h * b) / 2, (n + 0.5) * h);
    exact += (h * (a + 2 * b + 2 * c + rate(exact + h * c, (n + 1) * h))) / 6;
  }
  const order = { euler: 1, "runge-kutta-3": 3 }[integrator] ?? 2;
  expect(Math.abs(Math.log2((ends[1] - exact) / (ends[2] - exact)) - order)).toBeLessThan(0.1);
});

test("the generator's noise gives the stationary variance K²/2σ", async () => {
  const own = await create(relaxing);
  const x = new Float64Array(500);
  let squares = 0;
  for (let sample = 0; sample < 100; sample++) squares += Math.hypot(...own.step(x, 4)) ** 2;
  expect(Math.abs(squares / 50_000 / (0.36 / 2.6) - 1)).toBeLessThan(4 * Math.sqrt(2 / 50_000));
  own.dispose();
});

test("setting steps goes on from a saved state", async () => {
  const [first, second] = [await create(relaxing), await create(relaxing)];
  const x = first.step(new Float64Array(500), 3);
  second.steps = 3;
  expect(second.step(x.slice(), 2)).toEqual(first.step(x, 2));
  expect(second.time).toBeCloseTo(3.5, 12);
  first.dispose();
  second.dispose();
  expect(() => first.step(x)).toThrow(/disposed/);
});

test("a step that overflows leaves the last finite state", async () => {
  const own = await create({ integrator: "euler", size: 1, step: 1, drift: (out, [x]) => out.fill(x * x) });
  const x = [1e100];
  expect(() => own.step(x, 5)).toThrow(/At step 2, x\[0\] is not finite/);
  expect(x).toEqual([1e200]);
  own.dispose();
});

test.each([
  [{ integrator: "midpiont" }, /"midpoint"/],
  [{ step: 0 }, /step is 0/],
  [{ linear: [1, 2] }, /linear has 2 entries/],
  [{ linear: { apply: () => undefined } }, /needs linear.solve/],
  [{ drift: 3 }, /drift is 3/],
  [{ mobility: {} }, /mobility.apply is missing/],
  [{ noiseWeights: "identical" }, /runge-kutta-3/],
])("%j is refused", (changes, message) => expect(create({ ...relaxing, ...changes })).rejects.toThrow(message));
