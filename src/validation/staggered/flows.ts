// Flows without noise whose solutions are known.
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun } from "../common.js";
import { FLUID, VISCOSITY } from "./common.js";

const quiet = { model: "incompressible", fluid: { ...FLUID, temperature: 0 } };

/** On the grid the parabola is raised by f Δy²/(8η), since the ghost rule is linear. */
async function channelFlow(runtime: Runtime): Promise<Comparison[]> {
  const [cells, height, force, lid] = [9, 1.3, 0.8, 0.17];
  const scenario = {
    ...quiet,
    grid: { cells: [4, cells], size: [2.2, height] },
    boundaries: { yLow: { velocity: "no-slip" }, yHigh: { velocity: [lid, 0] } },
    forces: { body: [force, 0] },
    time: { step: 0.05, steps: 400 },
  };
  const { data } = await afterRun(scenario, runtime, (simulation) => simulation.field("velocity_x"));
  const exact = (y: number): number =>
    (lid * y) / height + (force * (y * (height - y) + (height / cells) ** 2 / 4)) / (2 * FLUID.viscosity);
  const error = largestOf(data.keys(), (index) =>
    Math.abs(data[index] - exact(((Math.floor(index / 4) + 0.5) * height) / cells)),
  );
  return [{ name: "largest error", measured: error, expected: 0, tolerance: 1e-12 }];
}

/** The decay of a no-slip unit square. Crank-Nicolson multiplies a mode of rate σ by (2 − σΔt)/(2 + σΔt). */
async function slowestMode(runtime: Runtime): Promise<Comparison[]> {
  const step = 0.003;
  const scenario = {
    ...quiet,
    grid: { cells: [16, 16], size: [1, 1] },
    boundaries: { x: {}, y: {} },
    initial: { velocity: ["sin(pi * x) * cos(pi * y)", "-cos(pi * x) * sin(pi * y)"] },
    time: { step, steps: 80 },
    scheme: { integrator: "split" },
  };
  const factor = await afterRun(scenario, runtime, (simulation) => {
    const before = simulation.field("velocity_x").data;
    simulation.step();
    return dot(before, simulation.field("velocity_x").data) / dot(before, before);
  });
  const rate = (2 * (1 - factor)) / (step * (1 + factor));
  return [{ name: "σ/ν on 16×16", measured: rate / VISCOSITY, expected: 51.617801, tolerance: 1e-6 }];
}

/** A shear wave and a wave of solute in a uniform flow move at V sin(kΔ)/(kΔ). */
async function carriedWaves(runtime: Runtime): Promise<Comparison[]> {
  const [cells, length, speed, step, steps] = [24, 7.3, 0.6, 0.01, 100];
  const scenario = {
    ...quiet,
    grid: { cells: [cells, 3], size: [length, 1.4] },
    solute: { diffusivity: 0.27, molecularMass: 0 },
    initial: { velocity: [speed, "0.1 * cos(2 * pi * x / Lx)"], massFraction: "cos(2 * pi * x / Lx)" },
    time: { step, steps },
  };
  const phase = (2 * Math.PI) / cells;
  const expected = (speed * Math.sin(phase)) / phase;
  return afterRun(scenario, runtime, (simulation) => {
    return ["velocity_y", "mass_fraction_0"].map((name) => {
      const row = simulation.field(name).data.subarray(0, cells);
      const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
        row.reduce((sum, value, i) => sum + value * wave(phase * (i + 0.5)), 0),
      );
      const measured = (Math.atan2(sine, cosine) * length) / (2 * Math.PI * step * steps);
      return { name: `speed of ${name}`, measured, expected, tolerance: 1e-4 * expected };
    });
  });
}

export const flowCases: ValidationCase[] = [
  { name: "Waves in a uniform flow", source: "The symbol of centred advection", run: carriedWaves },
  { name: "Couette-Poiseuille flow", source: "The exact steady solution on the grid", run: channelFlow },
  {
    name: "Slowest Stokes mode of a box",
    source: "Delong et al. (2013), eq. D2; eigenvalue of the discrete operator",
    run: slowestMode,
  },
];
