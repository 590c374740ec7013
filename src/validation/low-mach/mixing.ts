// Giant fluctuations in water and glycerol, and the mixing of hard disks.
import type { Theory } from "../../analysis/measurement.js";
import type { ExactCovariance } from "../../analysis/solved-covariance.js";
import type { Triple } from "../../numerics/block.js";
import { BOLTZMANN } from "../../physics/units.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { GridSystem } from "../../simulation/grid-system.js";
import { linearise } from "../../simulation/prediction/linearise.js";
import type { ModelSimulation } from "../../simulation/simulation.js";
import type { Comparison, ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, within } from "../common.js";
import { changed } from "../liquids/mixtures.js";
import { PAPER, sampledRow, withModel } from "./common.js";

const FRACTION = "mass_fraction_0";
/** At the mean mass fraction. */
const GLYCEROL = {
  viscosity: 1e-3,
  diffusivity: 1e-4,
  density: 1.05,
  expansion: 0.234,
  gradient: 1.56,
  temperature: 293,
};
const MODES = [1, 2, 4, 8, 16, 32];
/** Of the spectrum between the walls to equation 48, by gravity. */
const WALL_RATIOS: Record<number, number[]> = {
  0: [0.0018, 0.0471, 0.3255, 0.6505, 0.8244, 0.9061],
  100: [0.8822, 0.9096, 0.9109, 0.9136, 0.9088, 0.9181],
  1000: [0.9538, 0.9719, 0.9614, 0.9564, 0.9579, 0.9519],
};

/** Equation 48, at k = 2πm. */
function unboundedSpectrum(m: number, gravity: number): number {
  const { viscosity, diffusivity, density, expansion, gradient, temperature } = GLYCEROL;
  const k = 256 * Math.sin((Math.PI * m) / 128);
  const share = viscosity / (viscosity + density * diffusivity);
  const damping = diffusivity * viscosity * k ** 4 + gradient * density * gravity * expansion;
  return (share * BOLTZMANN.cgs * temperature * gradient ** 2) / damping;
}

/** The paper's layer, as wide as the wave m = `longest`. */
function layer(gravity: number, longest: number): object {
  return {
    model: "low-mach",
    units: "cgs",
    grid: { cells: [128 / longest, 32], size: [1 / longest, 0.25], depth: 1 },
    material: { name: "water-glycerol", viscosity: 6.1e-4, diffusivity: 1.6e-4 },
    fluid: { temperature: GLYCEROL.temperature },
    boundaries: { yLow: { massFractions: [0.39, "rest"] }, yHigh: { massFractions: [0, "rest"] } },
    initial: { massFractions: ["0.39 * (1 - 4 * y)", "rest"] },
    forces: { gravity: [0, -gravity] },
    time: { step: 0.005, steps: 0 },
    scheme: { integrator: "midpoint", tolerance: 1e-12 },
    noise: { mass: 0 },
  };
}

/** Constant coefficients, and the paper's β = 0.01 under as much more gravity, less the mean weight. */
function boussinesq(gravity: number): object {
  const { viscosity, diffusivity, density, expansion } = GLYCEROL;
  const volumes = [0.195 - 1, 0.195].map((share) => (1 + 0.01 * share) / density);
  const stronger = (gravity * expansion) / 0.01;
  return {
    fluid: { viscosity },
    diffusion: { diffusivity },
    species: volumes.map((volume) => ({ density: 1 / volume, molarMass: 18 })),
    forces: { gravity: [0, -stronger], body: [0, stronger * density] },
    scheme: { tolerance: 1e-14 },
  };
}

/** Starts from the steady profile, and gives the run's own theory. */
function settle(simulation: ModelSimulation): Theory {
  const theory = simulation.system.theory();
  const [width] = simulation.field(FRACTION).shape;
  simulation.setField(FRACTION, theory.profile?.(FRACTION, 1)?.flatMap((c) => new Array<number>(width).fill(c)) ?? []);
  simulation.step(4, { noise: {} });
  return theory;
}

/** Of a layer across y, about its steady state. */
export function settledCovariance(
  simulation: ModelSimulation,
  modes: Triple[],
): { theory: Theory; exact: ExactCovariance } {
  const theory = settle(simulation);
  return { theory, exact: linearise(simulation.system as GridSystem, modes) };
}

/** The kernels' exact spectrum against the table, and with varying coefficients against the run's theory too. */
function layerRows(name: string, gravity: number, tables: object, runtime: Runtime): Promise<Comparison[]> {
  const constant = "species" in tables;
  return withModel(changed(layer(gravity, 1), tables), runtime, (_, simulation) => {
    const onGrid = MODES.map((m): Triple => [m, 0, 0]);
    const { theory, exact } = settledCovariance(simulation, onGrid);
    return MODES.flatMap((m, index) => {
      const label = `${name}, g = ${gravity}, m = ${m}`;
      const { real } = exact.structureFactor(FRACTION, FRACTION, [m, 0]);
      const [ratio, tabled] = [real / unboundedSpectrum(m, gravity), WALL_RATIOS[gravity][index]];
      const predicted = theory.structureFactor?.(FRACTION, FRACTION, onGrid[index]) ?? NaN;
      if (constant)
        return [{ name: `${label}, over eq. 48`, measured: ratio, expected: tabled, tolerance: 0.01 * tabled + 5e-5 }];
      return [
        // The table is for constant coefficients. Without gravity, their variation lowers m = 4 by 15%.
        ...(m >= (gravity > 0 ? 4 : 8) ? [within(0.1, `${label}, over eq. 48`, ratio, tabled)] : []),
        within(0.02, `${label}, over the run's theory`, real / predicted, 1),
      ];
    });
  });
}

async function allLayers(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const gravity of [0, 100, 1000]) {
    rows.push(...(await layerRows("Boussinesq", gravity, boussinesq(gravity), runtime)));
    rows.push(...(await layerRows("full", gravity, {}, runtime)));
  }
  return rows;
}

function sampledLayer(runtime: Runtime): Promise<Comparison[]> {
  const analysis = { every: 20, skip: 3000, heightAveraged: { axis: "y", fields: [FRACTION] } };
  return withModel(changed(layer(1000, 8), { analysis, scheme: { tolerance: 1e-8 } }), runtime, (_, simulation) => {
    settle(simulation);
    simulation.step(30_000);
    const { value, error, theory = [] } = curveOf(simulation.summary(), `height_averaged_${FRACTION}`);
    return [8, 16, 32].map((m) =>
      sampledRow(`m = ${m}`, { value: value[m / 8 - 1], error: error[m / 8 - 1] }, theory[m / 8 - 1]),
    );
  });
}

function disks(cells: number, steps: number, seed: number): object {
  return {
    model: "low-mach",
    seed,
    grid: { cells: [cells, cells], size: [10 * cells, 10 * cells], depth: 1 },
    material: { name: "hard-disks" },
    fluid: { temperature: 1 },
    initial: { massFractions: ["abs(y - Ly/2) < Ly/6", "rest"] },
    time: { step: 3.625, steps },
    scheme: { integrator: "midpoint" },
    noise: { initial: Number(steps > 0) },
  };
}

const EFFECTIVE_BAND = { expected: 0.185, tolerance: 0.025 };

async function predictedDiffusion(runtime: Runtime): Promise<Comparison[]> {
  const predicted = (cells: number, steps: number): Promise<number> =>
    withModel(disks(cells, steps, 1), runtime, (model) => model.assess(0).diagnostics.predictedEffectiveDiffusivity);
  const gain = (await predicted(128, 0)) - (await predicted(64, 0));
  return [
    { name: "χ_eff on 64² up to t = 5800", measured: await predicted(64, 1600), ...EFFECTIVE_BAND },
    { name: "its gain from 64² to 128², in the long run", measured: gain, expected: 0.205 - 0.184, tolerance: 1e-3 },
  ];
}

async function fittedDiffusion(runtime: Runtime): Promise<Comparison[]> {
  const fits: number[] = [];
  for (const seed of [1, 2, 3, 4])
    fits.push(
      await afterRun(disks(64, 1600, seed), runtime, (_, { diagnostics }) => diagnostics.fittedEffectiveDiffusivity),
    );
  return [{ name: "χ_eff, mean of 4 runs", measured: mean(fits), ...EFFECTIVE_BAND }];
}

const ofLayer = `${PAPER}, Fig. 2 and eq. 48; ratios from the linearised discrete equations with walls`;
const ofDisks = `${PAPER}, Fig. 9 and appendix C`;

export const mixingCases: ValidationCase[] = [
  { name: "Water and glycerol, exact", source: ofLayer, slow: true, run: allLayers },
  { name: "Water and glycerol, sampled", source: "The linearised discrete equations", slow: true, run: sampledLayer },
  { name: "Hard disks, predicted", source: ofDisks, run: predictedDiffusion },
  { name: "Hard disks, fitted", source: ofDisks, slow: true, run: fittedDiffusion },
];
