// The Burgers equation, in the paper's units: ν = Δx = c = 1, so that β = Δt and the temperature is ε.
import { createSimulation } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, mean } from "../common.js";
import { PAPER } from "./equations.js";

const [CELLS, RUNS] = [256, 24];

function burgers(strength: number, beta: number, scheme: object, steps = 2000): Record<string, unknown> {
  return {
    model: "burgers",
    grid: { cells: [CELLS], size: [CELLS] },
    fluid: { viscosity: 1, temperature: strength },
    time: { step: beta, steps },
    scheme,
    noise: { initial: 1 },
  };
}

/** An Euler step without viscosity adds the advection term f. A central difference of it is exact. */
function structure(runtime: Runtime): Promise<Comparison[]> {
  const scenario = {
    ...burgers(0, 1, { integrator: "euler" }),
    grid: { cells: [37], size: [25.9] },
    fluid: { viscosity: 0, temperature: 0.8, nonlinearity: 1.3 },
    time: { step: 1, steps: 0, allowUnstable: true },
  };
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    const velocity = simulation.field("velocity_x").data;
    const term = (values: Float64Array): Float64Array => {
      simulation.setField("velocity_x", values);
      simulation.step();
      return simulation.field("velocity_x").data.map((value, j) => value - values[j]);
    };
    const f = term(velocity);
    const slopes = velocity.map((u, j) => (term(velocity.with(j, u + 1))[j] - term(velocity.with(j, u - 1))[j]) / 2);
    const ones = velocity.map(() => 1);
    const products = { "Σ f": [f, ones], "u·f": [f, velocity], "Σ ∂f/∂u": [slopes, ones] };
    return Object.entries(products).map(([name, [a, b]]) => ({
      name,
      measured: dot(a, b) / (Math.hypot(...a) * Math.hypot(...b)),
      expected: 0,
      tolerance: 1e-12,
    }));
  });
}

/** S over its ideal value, as a mean over all waves and over the eight longest. */
async function spectrum(scenario: Record<string, unknown>, runtime: Runtime): Promise<{ all: number; long: number }> {
  const { temperature } = scenario.fluid as { temperature: number };
  const analysis = { every: 4, skip: 400, structureFactors: ["velocity_x"] };
  const runs: Float64Array[] = [];
  for (let seed = 1; seed <= RUNS; seed++)
    runs.push(
      await afterRun({ ...scenario, seed, analysis }, runtime, (simulation) => simulation.spectra().velocity_x.data),
    );
  const upTo = (last: number): number => mean(runs.map((run) => mean(run.subarray(1, last + 1)))) / temperature;
  return { all: upTo(CELLS / 2), long: upTo(8) };
}

async function strongNoise(runtime: Runtime): Promise<Comparison[]> {
  const { all } = await spectrum(burgers(4, 0.125, {}), runtime);
  const control = await spectrum(burgers(4, 0.1, { advection: "non-hamiltonian" }), runtime);
  return [
    { name: "mean S", measured: all, expected: 1, tolerance: 0.02 },
    { name: "non-Hamiltonian advection, mean S", measured: control.all, expected: 1.286, tolerance: 0.086 },
  ];
}

async function largeStep(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [integrator, expected, tolerance] of [
    ["implicit-midpoint", 1.009, 0.03],
    ["implicit-trapezoidal", 1.41, 0.06],
  ] as const) {
    const { long } = await spectrum(burgers(0.01, 100, { integrator }), runtime);
    rows.push({ name: `${integrator}, S of the eight longest waves`, measured: long, expected, tolerance });
  }
  return rows;
}

const sampled = (figure: number): string => `${PAPER}, Fig. ${figure}; values from an independent simulation`;

export const burgersCases: ValidationCase[] = [
  { name: "Burgers advection", source: `${PAPER}, eqs. 7 and 12`, run: structure },
  { name: "Burgers, ε = 4", source: sampled(1), run: strongNoise },
  { name: "Burgers, ε = 0.01, β = 100", source: sampled(2), run: largeStep },
];
