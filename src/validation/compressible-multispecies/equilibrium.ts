import { AXIS_NAMES } from "../../grid/grid.js";
import { createSimulation, exactCovariance } from "../../index.js";
import { product } from "../../numerics/block.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, conservationRow, entriesOf, mean, within } from "../common.js";
import { BOLTZMANN, cube, FOUR_GASES, gasScenario, NEON_KRYPTON, PAPER } from "./gases.js";
import { propertiesOf } from "./transport.js";

const SIDES = [3e-6, 3.7e-6, 2.6e-6];

/** Over a step too short for anything else to act, the face above a cell gains Δt Π̃_aa/Δ_a. */
async function stressNoise(runtime: Runtime): Promise<Comparison[]> {
  const step = 1e-26;
  const { viscosity } = await propertiesOf(NEON_KRYPTON, runtime);
  const unit = (viscosity * BOLTZMANN * NEON_KRYPTON.temperature) / (product(SIDES) * step);
  const rows: Comparison[] = [];
  for (const cells of [[3], [3, 3], [3, 3, 3]]) {
    const axes = AXIS_NAMES.slice(0, cells.length);
    const weights = axes.map((): number[] => []);
    for (const source of axes) {
      const scenario = gasScenario(NEON_KRYPTON, cells, SIDES, step, { scheme: { noiseWeights: "identical" } });
      await using(createSimulation(scenario, { runtime }), (simulation) => {
        simulation.step(1, {
          noise: { [`stress_${source}${source}_a`]: new Float64Array(product(cells)).fill(1, 0, 1) },
        });
        axes.forEach((name, axis) =>
          weights[axis].push((simulation.field(`momentum_${name}`).data[3 ** axis] * SIDES[axis]) / step),
        );
      });
    }
    rows.push(within(1e-12, `${cells.length}D, ⟨Π̃xx²⟩`, dot(weights[0], weights[0]) / unit, 8 / 3));
    if (cells.length > 1)
      rows.push(within(1e-12, `${cells.length}D, ⟨Π̃xx Π̃yy⟩`, dot(weights[0], weights[1]) / unit, -4 / 3));
  }
  return rows;
}

interface Walls {
  velocity: string;
  isothermal: boolean;
  permeable: boolean;
}

/** The largest error in the covariance of the ρ_k, T and j, each over its own equilibrium deviation. */
async function covarianceError(
  cells: number[],
  { velocity, isothermal, permeable }: Walls,
  runtime: Runtime,
): Promise<number> {
  const { spheres, density, temperature } = NEON_KRYPTON;
  const wall = {
    velocity,
    temperature: isothermal ? temperature : "adiabatic",
    massFractions: permeable ? [0.5, 0.5] : "no-flux",
  };
  const boundaries = Object.fromEntries(cells.map((_, axis) => [AXIS_NAMES[axis], wall]));
  const exact = await exactCovariance(gasScenario(NEON_KRYPTON, cells, SIDES, 2e-14, { boundaries }), { runtime });

  const thermal = BOLTZMANN * temperature;
  const capacity = spheres.reduce((sum, { mass }) => sum + (0.75 * density * BOLTZMANN) / mass, 0);
  const deviations: Record<string, number> = {
    ...Object.fromEntries(spheres.map(({ mass }, k) => [`partial_density_${k}`, Math.sqrt((mass * density) / 2)])),
    temperature: Math.sqrt((thermal * temperature) / capacity),
  };
  const entries = Object.keys(deviations).flatMap((name) =>
    entriesOf(cells).map((at): [string, number[]] => [name, at]),
  );
  for (const [axis, count] of cells.entries()) {
    const name = `momentum_${AXIS_NAMES[axis]}`;
    deviations[name] = Math.sqrt(density * thermal);
    for (const at of entriesOf(cells.with(axis, count + 1)))
      if (velocity === "open" || at[axis] % count > 0) entries.push([name, at]);
  }

  // What the walls conserve: mass unless they are open, each species unless it diffuses through, and unless they are
  // isothermal, the energy less the enthalpy that diffusion carries.
  const totals: Record<string, number>[] = velocity === "open" ? [] : [{ partial_density_0: 1, partial_density_1: 1 }];
  if (!permeable) totals.push({ partial_density_0: 1 });
  if (!isothermal)
    totals.push({
      temperature: capacity,
      ...Object.fromEntries(spheres.map(({ mass }, k) => [`partial_density_${k}`, -thermal / mass])),
    });
  // Nothing holds back a uniform flow along a line between two reservoirs.
  if (velocity === "open" && cells.length === 1) totals.push({ momentum_x: 1 });
  const fixed: number[][] = [];
  for (const total of totals) {
    let vector = entries.map(([name]) => (total[name] ?? 0) * deviations[name]);
    for (const other of fixed) vector = vector.map((value, i) => value - dot(vector, other) * other[i]);
    fixed.push(vector.map((value) => value / Math.hypot(...vector)));
  }
  const pairs = entriesOf([entries.length, entries.length]).filter(([i, j]) => i <= j);
  return largestOf(pairs, ([i, j]) => {
    const measured =
      (exact.covariance(...entries[i], ...entries[j]) * product(SIDES)) /
      (deviations[entries[i][0]] * deviations[entries[j][0]]);
    return Math.abs(measured - Number(i === j) + fixed.reduce((sum, vector) => sum + vector[i] * vector[j], 0));
  });
}

async function linearised(runtime: Runtime): Promise<Comparison[]> {
  const walls = (velocity: string): Walls[] =>
    entriesOf([2, 2]).map(([heat, mass]) => ({ velocity, isothermal: heat > 0, permeable: mass > 0 }));
  const open = { velocity: "open", isothermal: true, permeable: true };
  const boxes: [number[], Walls[]][] = [
    [[8], [...walls("no-slip"), open]],
    [
      [3, 2],
      [...walls("no-slip"), ...walls("free-slip"), open],
    ],
    [
      [2, 2, 3],
      [walls("no-slip")[3], walls("free-slip")[0], open],
    ],
  ];
  const rows: Comparison[] = [];
  for (const [cells, kinds] of boxes) {
    for (const each of kinds) {
      const kind =
        each === open
          ? "open"
          : [each.velocity, each.isothermal ? "isothermal" : "adiabatic", each.permeable ? "fixed Y" : "no-flux"].join(
              ", ",
            );
      rows.push({
        name: `${cells.join("×")}, ${kind}`,
        measured: await covarianceError(cells, each, runtime),
        expected: 0,
        tolerance: 1e-6,
      });
    }
  }
  return rows;
}

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const masses = ["partial_density_0", "partial_density_1", "partial_density_2", "partial_density_3", "energy_density"];
  const boxes = [
    ["closed box", { x: {}, y: { velocity: "free-slip" }, z: {} }, masses],
    ["periodic", {}, [...masses, "momentum_x", "momentum_y", "momentum_z"]],
  ] as const;
  const rows: Comparison[] = [];
  for (const [name, boundaries, conserved] of boxes) {
    const initial = { massFractions: [0.1, 0.2, 0.3, 0.4], velocity: [900, -700, 1200] };
    const scenario = gasScenario(FOUR_GASES, [5, 4, 3], [8e-6, 9e-6, 7e-6], 2e-12, { boundaries, initial });
    rows.push(await conservationRow(name, scenario, 300, conserved, runtime));
  }
  return rows;
}

/** The mean of each spectrum over all stored modes but k = 0. */
async function sampledSpectra(runtime: Runtime, cells: number[], step: number, steps: number): Promise<Comparison[]> {
  const { spheres, density, temperature } = FOUR_GASES;
  const expected: Record<string, number> = {
    density: 2.957129e-26,
    momentum_x: 1.994474e-17,
    temperature: 2.460562e-15,
    energy_density: 1.568762e-7,
    ...Object.fromEntries(spheres.map(({ mass }, k) => [`partial_density_${k}`, (mass * density) / 4])),
  };
  const pairs = [
    ["density", "momentum_x"],
    ["density", "temperature"],
    ["partial_density_0", "partial_density_3"],
    ["momentum_x", "energy_density"],
  ];
  const withEnergy = ["partial_density_0", "energy_density"];
  const scenario = gasScenario(FOUR_GASES, cells, cube(8e-6), step, {
    time: { step, steps },
    noise: { initial: 1 },
    analysis: { every: 20, structureFactors: [...Object.keys(expected), ...pairs, withEnergy] },
  });
  const spectra = await afterRun(scenario, runtime, (simulation) => simulation.spectra());
  const average = (...names: string[]): number => mean(spectra[names.join("_")].data.subarray(1));
  return [
    ...Object.entries(expected).map(([name, value]) => within(0.02, name, average(name), value)),
    within(0.02, withEnergy.join(" with "), average(...withEnergy), (1.5 * density * BOLTZMANN * temperature) / 4),
    ...pairs.map(([a, b]) => ({
      name: `${a} with ${b}`,
      measured: average(a, b),
      expected: 0,
      tolerance: 0.02 * Math.sqrt(expected[a] * expected[b]),
    })),
  ];
}

const thermodynamics = "Equilibrium thermodynamics, conditioned on what is conserved";

export const equilibriumCases: ValidationCase[] = [
  { name: "Stress noise over ηk_BT/(ΔV Δt)", source: `${PAPER}, eq. A3`, run: stressNoise },
  { name: "Exact equilibrium covariance, largest error", source: thermodynamics, run: linearised },
  { name: "Conservation with noise", source: "Flux form", run: conservation },
  {
    name: "Sampled spectra of four gases",
    source: `${PAPER}, section IV A`,
    slow: true,
    run: (runtime) => sampledSpectra(runtime, [8, 8, 8], 1e-12, 200_000),
  },
];
