// The flux form cannot express the geometric Brownian motion of Russo et al. Its decay is taken from a Fourier mode, and
// its multiplicative noise from one cell beside a reservoir: dρ = −ρ̄ ln(ρ/ρ₀) dt + √(2ρ̄/ΔV) dB, with ρ̄ = (ρ + ρ₀)/2.
import { createSimulation } from "../../index.js";
import { createRandom } from "../../numerics/random/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { mean } from "../common.js";
import { BASE, changed, INTEGRATORS, RUSSO } from "./common.js";

async function decay(runtime: Runtime): Promise<Comparison[]> {
  const expected = [0.343608916, 0.367399619, 0.389744343, 0.367303953];
  const rows: Comparison[] = [];
  for (const [index, [name, scheme]] of Object.entries(INTEGRATORS).entries()) {
    const scenario = changed(BASE, {
      grid: { cells: [2], size: [4] },
      initial: { density: "1 + 1e-5 * (2 - x)" },
      time: { step: 1 / 8 },
      noise: { mass: 0 },
    });
    const measured = await using(createSimulation({ ...scenario, scheme }, { runtime }), (simulation) => {
      simulation.step(8);
      const [first, second] = simulation.field("density").data;
      return (first - second) / 2e-5;
    });
    rows.push({ name: `${name}, at t = 1`, measured, expected: expected[index], tolerance: 1e-9 });
  }
  return rows;
}

const [START, RESERVOIR, VOLUME] = [2.3, 1.2, 8];
const drift = (density: number): number => (-(density + RESERVOIR) / 2) * Math.log(density / RESERVOIR);
const diffusion = (density: number): number => (density + RESERVOIR) / VOLUME;
const SCHEMES = { Euler: "euler", Milstein: "milstein", "Runge-Kutta": "weak-runge-kutta-2" };

/** Each path after its steps, given its normals step by step. The paths are cells so far apart along y as to be independent. */
function integrate(integrator: string, step: number, normals: Float64Array[], runtime: Runtime): Promise<Float64Array> {
  const paths = normals[0].length;
  const scenario = {
    model: "ddft",
    grid: { cells: [1, paths], size: [1, 1e20 * paths], depth: 1e-20 * VOLUME },
    fluid: { density: START, temperature: 1 },
    boundaries: { xLow: { density: RESERVOIR }, xHigh: {} },
    time: { step, steps: 0 },
    scheme: { integrator, halvings: 0, lastResort: "fail" },
  };
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    const onFaces = new Float64Array(2 * paths);
    for (const each of normals) {
      each.forEach((normal, path) => (onFaces[2 * path] = normal));
      simulation.step(1, { noise: { mass_x: onFaces } });
    }
    return simulation.field("density").data;
  });
}

async function strongOrders(runtime: Runtime): Promise<Comparison[]> {
  const [paths, fineSteps, duration] = [300, 4096, 1 / 16];
  const fine = await using(createRandom({ seed: 1 }, { runtime }), (random) =>
    Array.from({ length: fineSteps }, () => {
      const normals = new Float64Array(paths);
      random.normal(normals);
      return normals;
    }),
  );
  // Milstein's scheme with its derivative, b b′/2 = 1/(4ΔV), at a far smaller step.
  const h = duration / fineSteps;
  const reference = new Float64Array(paths).fill(START);
  for (const normals of fine) {
    for (let path = 0; path < paths; path++) {
      const [density, xi] = [reference[path], normals[path]];
      reference[path] +=
        h * drift(density) + Math.sqrt(h * diffusion(density)) * xi + (h * (xi * xi - 1)) / (4 * VOLUME);
    }
  }
  const coarsened = (steps: number): Float64Array[] => {
    const sums = Array.from({ length: steps }, () => new Float64Array(paths));
    const [each, scale] = [fineSteps / steps, Math.sqrt(steps / fineSteps)];
    fine.forEach((normals, n) => {
      const sum = sums[Math.floor(n / each)];
      for (let path = 0; path < paths; path++) sum[path] += scale * normals[path];
    });
    return sums;
  };
  const levels = [coarsened(16), coarsened(256)];
  const rows: Comparison[] = [];
  for (const [name, integrator] of Object.entries(SCHEMES)) {
    const errors: number[] = [];
    for (const normals of levels) {
      const result = await integrate(integrator, duration / normals.length, normals, runtime);
      errors.push(mean(result.map((density, path) => Math.abs(density - reference[path]))));
    }
    rows.push({
      name,
      measured: Math.log2(errors[0] / errors[1]) / 4,
      expected: name === "Euler" ? 0.5 : 1,
      tolerance: 0.15,
    });
  }
  return rows;
}

/** From the error of one step in ⟨ρ²⟩, by Gauss-Hermite quadrature, against the series of the generator L. */
async function weakOrders(runtime: Runtime): Promise<Comparison[]> {
  const [near, far] = [Math.sqrt(5 - Math.sqrt(10)), Math.sqrt(5 + Math.sqrt(10))];
  const nodes = Float64Array.of(-far, -near, 0, near, far);
  const weights = nodes.map((x) => 4.8 / (x ** 4 - 6 * x * x + 3) ** 2);
  const once = (density: number): number => 2 * density * drift(density) + diffusion(density);
  const [below, here, above] = [-1e-4, 0, 1e-4].map((by) => once(START + by));
  const twice = (drift(START) * (above - below)) / 2e-4 + (diffusion(START) * (above - 2 * here + below)) / 2e-8;
  const rows: Comparison[] = [];
  for (const [name, integrator] of Object.entries(SCHEMES)) {
    const errors: number[] = [];
    for (const step of [0.04, 0.02]) {
      const result = await integrate(integrator, step, [nodes], runtime);
      const square = result.reduce((sum, density, node) => sum + weights[node] * density * density, 0);
      errors.push(Math.abs(square - START * START - step * here - (step * step * twice) / 2));
    }
    rows.push({
      name,
      measured: Math.log2(errors[0] / errors[1]) - 1,
      expected: name === "Runge-Kutta" ? 2 : 1,
      tolerance: 0.15,
    });
  }
  return rows;
}

export const orderCases: ValidationCase[] = [
  { name: "Decay at unit rate", source: "Each integrator's amplification factor", run: decay },
  { name: "Strong order", source: `${RUSSO}, figure 2`, run: strongOrders },
  { name: "Weak order", source: "Kloeden and Platen's orders of these schemes", run: weakOrders },
];
