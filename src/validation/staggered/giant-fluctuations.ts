import { exactCovariance } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import { BOLTZMANN } from "../../physics/units.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, modesOf } from "../common.js";
import { awkwardScenario, PAPER, SOLUTE, SOLUTE_SPECTRUM, SPACING, VELOCITY_SPECTRUM, VISCOSITY } from "./common.js";

const GRADIENT = 0.23;

function periodicScenario(cells: number[], step: number, tables: object = {}): object {
  const solute = { ...SOLUTE, imposedGradient: cells.map((_, axis) => (axis === 1 ? GRADIENT : 0)) };
  return awkwardScenario(cells, step, { solute, scheme: { integrator: "split" }, ...tables });
}

/** Equations 27 and 28 on the grid: S_cc, and the cross spectrum of c with the velocity along the gradient. */
function periodicTheory(cells: number[], mode: number[]): { solute: number; cross: number } {
  const halves = mode.map((m, axis) => (Math.PI * m) / cells[axis]);
  const squares = halves.map((half, axis) => ((2 * Math.sin(half)) / SPACING[axis]) ** 2);
  const total = squares.reduce((sum, square) => sum + square);
  const coupling = GRADIENT * Math.cos(halves[1]);
  const cross = (-VELOCITY_SPECTRUM * coupling * (1 - squares[1] / total)) / ((VISCOSITY + SOLUTE.diffusivity) * total);
  return { solute: SOLUTE_SPECTRUM - (coupling * cross) / (SOLUTE.diffusivity * total), cross };
}

async function periodicExact(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [cells, step] of [[[12, 9], 0.3] as [number[], number], [[6, 5, 7], 4.1] as [number[], number]]) {
    const exact = await exactCovariance(periodicScenario(cells, step), { runtime });
    const errors = modesOf(cells).map((mode) => {
      const { solute, cross } = periodicTheory(cells, mode);
      const { real, imaginary } = exact.structureFactor("mass_fraction_0", "velocity_y", mode);
      return {
        solute: Math.abs(exact.structureFactor("mass_fraction_0", "mass_fraction_0", mode).real / solute - 1),
        cross: Math.hypot(real - cross, imaginary) / Math.sqrt(solute * VELOCITY_SPECTRUM),
      };
    });
    const name = `${cells.join("×")}, Δt = ${step}, largest relative error of`;
    rows.push(
      { name: `${name} S_cc`, measured: largestOf(errors, ({ solute }) => solute), expected: 0, tolerance: 1e-10 },
      { name: `${name} S_cv`, measured: largestOf(errors, ({ cross }) => cross), expected: 0, tolerance: 1e-10 },
    );
  }
  return rows;
}

async function periodicSampled(runtime: Runtime): Promise<Comparison[]> {
  const [cells, step] = [[10, 4, 8], 2.6];
  const scenario = periodicScenario(cells, step, {
    time: { step, steps: 10_100 },
    analysis: { every: 1, skip: 100, structureFactors: ["mass_fraction_0"] },
  });
  const { data, stride } = await afterRun(scenario, runtime, (simulation) => simulation.spectra().mass_fraction_0);
  const meanRatio = (modes: number[][]): number => {
    const place = (mode: number[]): number =>
      dot(
        mode.map((m, axis) => (m + cells[axis]) % cells[axis]),
        stride,
      );
    return modes.reduce((sum, mode) => sum + data[place(mode)] / periodicTheory(cells, mode).solute, 0) / modes.length;
  };
  const stored = modesOf(cells).filter(([mx]) => mx >= 0);
  const longest = stored.filter(([mx, my, mz]) => my === 0 && Math.hypot(mx, mz) < 2);
  return [
    { name: "S_cc over theory, longest waves", measured: meanRatio(longest), expected: 1, tolerance: 0.03 },
    { name: "S_cc over theory, all modes", measured: meanRatio(stored), expected: 1, tolerance: 0.03 },
  ];
}

/** Table 1 of the paper, in cgs, at a Schmidt number of 10. */
const GRADFLEX = {
  density: 0.86,
  energy: 4.18e-14,
  transport: 1.2e-8,
  soret: 0.0649,
  heating: 17.4,
  mean: 0.018,
  height: 0.1,
};
const CELLS = [128, 32];
const SIDE = GRADFLEX.height / CELLS[1];
const DIFFUSIVITY = Math.sqrt(GRADFLEX.transport / 11);
const MEAN_GRADIENT = (GRADFLEX.mean * GRADFLEX.soret * GRADFLEX.heating) / GRADFLEX.height;
const WALL_MODES = [1, 2, 4, 8, 16, 32];
const WALL_RATIOS = {
  "Soret profile": [0.0079, 0.0847, 0.3837, 0.6995, 0.8905, 0.9879],
  "imposed gradient": [0.0083, 0.0887, 0.3949, 0.6927, 0.8488, 0.9207],
};

function gradflexScenario(drive: keyof typeof WALL_RATIOS, beta: number, steps: number): Record<string, unknown> {
  const a = (GRADFLEX.soret * GRADFLEX.heating) / CELLS[1];
  const ratio = (2 - a) / (2 + a);
  const lowest = (GRADFLEX.mean * CELLS[1] * (1 - ratio)) / (1 - ratio ** CELLS[1]);
  const soret = drive === "Soret profile";
  const gradient = soret
    ? { soretCoefficient: GRADFLEX.soret, temperatureGradient: [0, GRADFLEX.heating / GRADFLEX.height] }
    : { imposedGradient: [0, -MEAN_GRADIENT] };
  return {
    model: "incompressible",
    units: "cgs",
    grid: { cells: CELLS, size: CELLS.map((count) => count * SIDE), depth: 0.4 },
    fluid: {
      density: GRADFLEX.density,
      viscosity: 10 * DIFFUSIVITY * GRADFLEX.density,
      temperature: GRADFLEX.energy / BOLTZMANN.cgs,
    },
    solute: { diffusivity: DIFFUSIVITY, molecularMass: 0, ...gradient },
    boundaries: { y: { velocity: "no-slip", massFraction: "no-flux" } },
    initial: { massFraction: soret ? `${lowest} * ${ratio} ^ (y / ${SIDE} - 0.5)` : GRADFLEX.mean },
    time: { step: (beta * SIDE * SIDE) / (10 * DIFFUSIVITY), steps },
    scheme: { integrator: "split" },
    analysis: { every: 5, skip: 2000, heightAveraged: { axis: "y", fields: ["mass_fraction_0"] } },
  };
}

/** Equation 58: the height-averaged spectrum without walls. */
function unboundedSpectrum(m: number): number {
  const wavenumber = (2 / SIDE) * Math.sin((Math.PI * m) / CELLS[0]);
  return (GRADFLEX.energy * MEAN_GRADIENT ** 2) / (GRADFLEX.density * GRADFLEX.transport * wavenumber ** 4);
}

async function wallsExact(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const drive of ["Soret profile", "imposed gradient"] as const) {
    const exact = await exactCovariance(gradflexScenario(drive, 1, 0), {
      runtime,
      modes: WALL_MODES.map((m) => [m, 0]),
    });
    for (const [index, m] of WALL_MODES.entries()) {
      const { real } = exact.structureFactor("mass_fraction_0", "mass_fraction_0", [m, 0]);
      rows.push({
        name: `${drive}, m = ${m}`,
        measured: real / unboundedSpectrum(m),
        expected: WALL_RATIOS[drive][index],
        tolerance: 1e-3,
      });
    }
  }
  return rows;
}

async function wallsSampled(runtime: Runtime): Promise<Comparison[]> {
  const summary = await afterRun(gradflexScenario("Soret profile", 10, 700_000), runtime, (_, summary) => summary);
  const { value } = curveOf(summary, "height_averaged_mass_fraction_0");
  return WALL_MODES.slice(1).map((m, index) => {
    const expected = WALL_RATIOS["Soret profile"][index + 1];
    return { name: `m = ${m}`, measured: value[m - 1] / unboundedSpectrum(m), expected, tolerance: 0.05 * expected };
  });
}

async function soretProfile(runtime: Runtime): Promise<Comparison[]> {
  const scenario = {
    ...gradflexScenario("Soret profile", 50, 600),
    grid: { cells: [1, CELLS[1]], size: [SIDE, GRADFLEX.height] },
    initial: { massFraction: GRADFLEX.mean },
    noise: { momentum: 0 },
    analysis: undefined,
  };
  const { data } = await afterRun(scenario, runtime, (simulation) => simulation.field("mass_fraction_0"));
  const mean = data.reduce((sum, c) => sum + c) / data.length;
  return [
    { name: "ratio of the cells at the wall", measured: data[1] / data[0], expected: 0.9653225, tolerance: 1e-7 },
    { name: "mean mass fraction", measured: mean, expected: GRADFLEX.mean, tolerance: 1e-12 * GRADFLEX.mean },
  ];
}

const periodic = `${PAPER}, eqs. 27 and 28 on the grid`;
const walled = `${PAPER}, section 5.2; ratios to eq. 58 from the linearised discrete equations`;

export const giantFluctuationCases: ValidationCase[] = [
  { name: "Periodic giant fluctuations, exact", source: periodic, run: periodicExact },
  { name: "Periodic giant fluctuations, sampled", source: periodic, run: periodicSampled },
  { name: "GRADFLEX steady profile", source: `${PAPER}, section 5.2: (2 − a)/(2 + a)`, run: soretProfile },
  { name: "GRADFLEX wall ratio, exact", source: walled, run: wallsExact },
  { name: "GRADFLEX wall ratio, sampled", source: walled, slow: true, run: wallsSampled },
];
