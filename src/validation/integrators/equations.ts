// Equations in one variable, through `createIntegrator`. Means over the noise are quadratures, not samples.
import { matrixOf, solveDense } from "../../numerics/dense.js";
import { createIntegrator, type Integrator, type IntegratorSpec } from "../../numerics/integrators/index.js";
import type { IntegratorChoice } from "../../numerics/integrators/stages.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf } from "../common.js";
import { lineSpectrum } from "../scalar-line.js";

export const PAPER = "Delong et al. (2013)";

const nameOf = ({ integrator, noiseWeights }: IntegratorChoice): string =>
  noiseWeights ? `${integrator} with ${noiseWeights} noise` : integrator;

/** The stationary variance at z = σΔt = 0.5, with y = ωΔt = 0 and with y = 0.5. */
const VARIANCES: [IntegratorChoice, number, number][] = [
  [{ integrator: "euler" }, 1.333333333, 2],
  [{ integrator: "trapezoidal" }, 0.923076923, 0.909090909],
  [{ integrator: "midpoint" }, 1.025641026, 1.090909091],
  [{ integrator: "runge-kutta-3" }, 1.004819507, 0.990752252],
  [{ integrator: "runge-kutta-3", noiseWeights: "second-order-minus" }, 1.024107355, 1.025784061],
  [{ integrator: "runge-kutta-3", noiseWeights: "two-sample" }, 0.995215311, 0.983240223],
  [{ integrator: "implicit-trapezoidal" }, 1, 1.06122449],
  [{ integrator: "implicit-midpoint" }, 1, 1.102040816],
  [{ integrator: "implicit-midpoint-quarter" }, 1, 1.095384615],
  [{ integrator: "l-stable" }, 0.923433884, 1.044136754],
  [{ integrator: "l-stable-minus" }, 0.999581404, 1.088158966],
];

/** One step of dx = (−σ − iω) x dt + √(2σ) dB as x′ = Q x + Σ R W: Re Q, and Σ|R|²/(1 − |Q|²). */
function rotation(choice: IntegratorChoice, z: number, y: number, runtime: Runtime): Promise<[number, number]> {
  const step = 0.3;
  const drift: IntegratorSpec["drift"] = (out, x) => out.set([(y / step) * x[1], (-y / step) * x[0]]);
  const spec = { ...choice, size: 2, step, linear: -z / step, drift, noise: Math.sqrt((2 * z) / step) };
  return using(createIntegrator(spec, { runtime }), (integrator) => {
    const after = (x: number, kicked: number): number[] =>
      integrator.step([x, 0], 1, { noise: integrator.noiseLengths.map((_, sample) => [Number(sample === kicked), 0]) });
    const heating = integrator.noiseLengths.reduce((sum, _, sample) => sum + Math.hypot(...after(0, sample)) ** 2, 0);
    const factor = after(1, -1);
    return [factor[0], heating / (1 - Math.hypot(...factor) ** 2)];
  });
}

const row = (name: string, measured: number, expected: number, tolerance = 1e-8): Comparison => ({
  name,
  measured,
  expected,
  tolerance,
});

/** The wave with Δk = π/2 on a line is the same problem, with z = 2β and y = α. */
async function variances(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [choice, ...expected] of VARIANCES) {
    for (const [index, y] of [0, 0.5].entries()) {
      const [, variance] = await rotation(choice, 0.5, y, runtime);
      const onGrid = await lineSpectrum({ alpha: y, beta: 0.25 }, choice, runtime);
      rows.push(
        row(`${nameOf(choice)}, y = ${y}`, variance, expected[index]),
        row(`${nameOf(choice)}, y = ${y}, on a grid`, onGrid(1), expected[index]),
      );
    }
  }
  return rows;
}

async function stiff(runtime: Runtime): Promise<Comparison[]> {
  const plus = await rotation({ integrator: "l-stable" }, 10, 0, runtime);
  const minus = await rotation({ integrator: "l-stable-minus" }, 10, 0, runtime);
  const exponential = await rotation({ integrator: "exponential" }, 10, 0, runtime);
  return [
    row("l-stable, factor", plus[0], 0.0769900379),
    row("l-stable, variance", plus[1], 0.198895054),
    row("l-stable-minus, factor", minus[0], -0.20355223),
    row("exponential, factor", exponential[0], Math.exp(-10), 1e-14),
    row("exponential, variance", exponential[1], 1),
  ];
}

/** The trapezoidal rule for standard normals, which converges faster than any power of the spacing. */
function normalPoints(count: number, spacing: number, reach: number): { at: number[]; weight: number }[] {
  const side = Math.round(reach / spacing);
  return entriesOf(new Array<number>(count).fill(2 * side + 1)).map((entry) => {
    const at = entry.map((index) => (index - side) * spacing);
    return { at, weight: at.reduce((all, x) => (all * spacing * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI), 1) };
  });
}

/** Where a step from x may end. */
function outcomes(integrator: Integrator, x: number): { end: number; weight: number }[] {
  return normalPoints(integrator.noiseLengths.length, 0.9, 6.3).map(({ at, weight }) => ({
    end: integrator.step([x], 1, { noise: at.map((normal) => [normal]) })[0],
    weight,
  }));
}

async function weakOrder(runtime: Runtime): Promise<Comparison[]> {
  const step = 1e-3;
  const rows: Comparison[] = [];
  const choices: IntegratorChoice[] = [...VARIANCES.map(([choice]) => choice), { integrator: "exponential" }];
  for (const choice of choices) {
    const drift: IntegratorSpec["drift"] = (out, [x]) => out.fill(x * x);
    const mean = await using(
      createIntegrator({ ...choice, size: 1, step, drift, noise: 1 }, { runtime }),
      (integrator) => outcomes(integrator, 0).reduce((sum, { end, weight }) => sum + end * weight, 0),
    );
    const expected = choice.integrator === "euler" ? 0 : choice.noiseWeights === "two-sample" ? 5 / 6 : 1 / 2;
    rows.push(row(nameOf(choice), mean / step ** 2, expected, 1e-2));
  }
  return rows;
}

const DEGREE = 10;

/** The Hermite polynomials that are orthonormal under N(0, 1). */
function hermite(x: number): number[] {
  const values = [1, x];
  for (let n = 1; n < DEGREE; n++) values.push((x * values[n] - Math.sqrt(n) * values[n - 1]) / Math.sqrt(n + 1));
  return values;
}

/** The χ-distance from N(0, 1) of the law that the step keeps, which is N(0, 1) times a sum over those polynomials. */
function stationaryError(integrator: Integrator): number {
  const change = matrixOf(DEGREE, DEGREE + 1, () => 0);
  for (const start of normalPoints(1, 0.5, 9)) {
    const before = hermite(start.at[0]);
    const moved = new Float64Array(DEGREE + 1);
    for (const { end, weight } of outcomes(integrator, start.at[0]))
      hermite(end).forEach((value, k) => (moved[k] += weight * (value - before[k])));
    change.forEach((entries, k) => before.forEach((value, j) => (entries[j] += start.weight * value * moved[k + 1])));
  }
  const solution = solveDense(
    change.map((entries) => entries.slice(1)),
    change.map((entries) => entries.slice(0, 1)),
  );
  return Math.hypot(...solution.map(([coefficient]) => coefficient));
}

/** dx = (−m x + m′) dt + √(2m) dB, with the mobility m = 1 + ½ sin x. */
async function thermalDrift(runtime: Runtime): Promise<Comparison[]> {
  const m = ([x]: Float64Array): number => 1 + Math.sin(x) / 2;
  const equation: Pick<IntegratorSpec, "size" | "drift" | "noise"> = {
    size: 1,
    drift: (out, x) => out.fill(-m(x) * x[0]),
    noise: { apply: (out, [normal], at) => out.fill(Math.sqrt(2 * m(at)) * normal) },
  };
  const differenced: IntegratorSpec["mobility"] = { apply: (out, [vector], at) => out.fill(2 * m(at) * vector) };
  const fixman: IntegratorSpec["mobility"] = {
    ...differenced,
    solve: (out, [vector], at) => out.fill(vector / (2 * m(at))),
  };
  const errorOf = (spec: Omit<IntegratorSpec, "size">): Promise<number> =>
    using(createIntegrator({ ...equation, ...spec }, { runtime }), stationaryError);
  const rows: Comparison[] = [];
  for (const [name, integrator, mobility, order] of [
    ["trapezoidal", "trapezoidal", fixman, 1],
    ["midpoint", "midpoint", fixman, 1],
    ["euler, by a random finite difference", "euler", differenced, 1],
    ["trapezoidal without the drift", "trapezoidal", undefined, 0],
  ] as const) {
    const [coarse, fine] = [
      await errorOf({ integrator, mobility, step: 0.01 }),
      await errorOf({ integrator, mobility, step: 0.005 }),
    ];
    rows.push(row(name, Math.log2(coarse / fine), order, 0.1));
  }
  return rows;
}

export const equationCases: ValidationCase[] = [
  { name: "Stationary variance at z = 0.5", source: `${PAPER}, eq. 19`, run: variances },
  { name: "A stiff mode, z = 10", source: `${PAPER}, eqs. 21, B1 and B2`, run: stiff },
  { name: "Mean of one step of dx = x² dt + dB, over Δt²", source: `${PAPER}, eqs. 24 to 26`, run: weakOrder },
  { name: "Thermal drift, order of the stationary law's error", source: `${PAPER}, eq. A2`, run: thermalDrift },
];
