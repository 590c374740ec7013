// Incompressible flow with a tracer.
import { ModeSet } from "../../analysis/wavevectors.js";
import { createSimulation } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { mergeScenario } from "../../simulation/plan.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, meanOverModes } from "../common.js";
import { compareCovariance } from "../staggered/covariance.js";
import { PAPER } from "./equations.js";

const WALLS = { x: "no-slip", y: "no-slip" };

async function covariance(cells: number[], runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const integrator of ["implicit-midpoint", "implicit-midpoint-quarter", "crank-nicolson"]) {
    const { row } = await compareCovariance({ cells, walls: WALLS, beta: 7, integrator }, runtime);
    rows.push({ ...row, name: `${integrator}, ${row.name}` });
  }
  return rows;
}

/** A swirl decays until only the slowest mode is left, whose factor a step is (2 − σΔt)/(2 + σΔt). */
async function slowestMode(runtime: Runtime): Promise<Comparison[]> {
  const step = 1e-3;
  const rows: Comparison[] = [];
  for (const [count, expected] of [
    [16, 51.617801],
    [32, 52.160138],
  ]) {
    const scenario = {
      model: "incompressible",
      grid: { cells: [count, count], size: [1, 1] },
      fluid: { density: 1, viscosity: 1, temperature: 0 },
      boundaries: { x: { velocity: "no-slip" }, y: { velocity: "no-slip" } },
      initial: { velocity: ["sin(pi*x)^2 * sin(2*pi*y) / 100", "-sin(2*pi*x) * sin(pi*y)^2 / 100"] },
      time: { step, steps: 0 },
      scheme: { integrator: "split", tolerance: 1e-13 },
    };
    const factor = await using(createSimulation(scenario, { runtime }), (simulation) => {
      const after = (steps: number): number => {
        simulation.step(steps);
        return Math.hypot(...simulation.field("velocity_x").data);
      };
      return (1 / after(100)) * after(1);
    });
    rows.push({
      name: `${count}², σ/ν`,
      measured: (2 * (1 - factor)) / (step * (1 + factor)),
      expected,
      tolerance: 1e-6,
    });
  }
  return rows;
}

/** The tracer's noise is weak, so that its amplitude is constant. It is passive, and so its scale does not matter. */
const [CELLS, MOLECULAR_MASS] = [64, 4e-6];

function plane(strength: number, beta: number, integrator: string, steps: number): object {
  return {
    model: "incompressible",
    grid: { cells: [CELLS, CELLS], size: [CELLS, CELLS] },
    fluid: { density: 1, viscosity: 1, temperature: strength },
    solute: { diffusivity: 0.25, molecularMass: MOLECULAR_MASS },
    initial: { massFraction: 0.5 },
    time: { step: beta, steps, allowUnstable: true },
    scheme: { integrator },
    noise: { initial: 1 },
    analysis: { every: 4, skip: 400, structureFactors: ["vortical_0", "mass_fraction_0"] },
  };
}

/**
 * At these steps the vorticity's error is not yet of second order, and at shorter ones it is lost in the scatter. So it is
 * compared with a separate implementation in NumPy (± 0.0005), within four standard errors of the difference.
 */
async function strongNoise(runtime: Runtime): Promise<Comparison[]> {
  const modes = new ModeSet([CELLS, CELLS, 1]);
  const errorsAt = (beta: number, changes = {}): Promise<Record<string, number>> =>
    afterRun(
      mergeScenario(plane(4, beta, "implicit-trapezoidal", 2000 / beta), changes) as object,
      runtime,
      (simulation) =>
        Object.fromEntries(
          Object.entries(simulation.spectra()).map(([name, { data }]) => [
            name,
            meanOverModes(modes, data) / (name === "vortical_0" ? 4 : MOLECULAR_MASS / 4) - 1,
          ]),
        ),
    );
  const withoutTracer = { solute: null, initial: null, analysis: { structureFactors: ["vortical_0"] } };
  const [longest, coarse, fine] = [await errorsAt(0.5, withoutTracer), await errorsAt(0.25), await errorsAt(0.125)];
  return [
    { name: "vorticity, mean error at β = 0.5", measured: longest.vortical_0, expected: 0.0321, tolerance: 0.004 },
    { name: "vorticity, mean error at β = 0.25", measured: coarse.vortical_0, expected: 0.012, tolerance: 0.0032 },
    {
      name: "tracer, order of the mean error from β = 0.25 to 0.125",
      measured: Math.log2(coarse.mass_fraction_0 / fine.mass_fraction_0),
      expected: 2,
      tolerance: 0.4,
    },
  ];
}

async function largeStep(runtime: Runtime): Promise<Comparison[]> {
  const errorOf = (integrator: string): Promise<number> =>
    afterRun(plane(0.01, 50, integrator, 4000), runtime, (_, summary) =>
      Math.abs(mean(curveOf(summary, "structure_factor_mass_fraction_0").value.slice(0, 4)) / (MOLECULAR_MASS / 4) - 1),
    );
  const share = (await errorOf("implicit-midpoint")) / (await errorOf("implicit-trapezoidal"));
  return [
    { name: "tracer's long waves, midpoint's error over trapezoidal's", measured: share, expected: 0, tolerance: 0.5 },
  ];
}

export const flowCases: ValidationCase[] = [
  { name: "Stokes covariance − P", source: `${PAPER}, eq. 38`, run: (runtime) => covariance([5, 4], runtime) },
  {
    name: "Stokes covariance − P",
    source: `${PAPER}, eq. 38`,
    slow: true,
    run: (runtime) => covariance([10, 10], runtime),
  },
  {
    name: "Slowest Stokes mode of a no-slip square",
    source: `${PAPER}, eq. D2; values from the matrices`,
    run: slowestMode,
  },
  {
    name: "2D flow, ε = 4",
    source: `${PAPER}, Figs. 3 and 4; a separate implementation`,
    slow: true,
    run: strongNoise,
  },
  { name: "2D flow, ε = 0.01, β = 50", source: `${PAPER}, Fig. 5`, slow: true, run: largeStep },
];
