import { createSimulation, type Simulation } from "../../index.js";
import type { DdftModel } from "../../models/ddft/model.js";
import { models } from "../../models/registry.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, within } from "../common.js";
import { BASE, changed, RUSSO } from "./common.js";

const DOUBLE_WELL = changed(BASE, {
  grid: { size: [200] },
  fluid: { density: 1 },
  freeEnergy: { potential: "5 * ((x / 100 - 1)^4 - (x / 100 - 1)^2)" },
  time: { step: 1 },
  scheme: { integrator: "euler" },
});
const MEAN_FIELD = changed(DOUBLE_WELL, { noise: { mass: 0 } });
/** The cells at x = −72.5 and −2.5 from the centre. */
const [PEAK, BARRIER] = [5, 19];

const densityOf = (simulation: Simulation): Float64Array => simulation.field("density").data;

function relaxation(runtime: Runtime): Promise<Comparison[]> {
  return using(createSimulation(MEAN_FIELD, { runtime }), (simulation) => {
    const energy = (): number => 200 * mean(simulation.field("free_energy_density").data);
    const energies = [energy()];
    let early = 0;
    while (simulation.steps < 40000) {
      simulation.step(50);
      energies.push(energy());
      if (simulation.steps === 2000) early = densityOf(simulation)[PEAK];
    }
    const density = densityOf(simulation);
    const rise = largestOf(energies.slice(1).entries(), ([n, value]) => value - energies[n]);
    return [
      { name: "peak", measured: density[PEAK], expected: 1.629397329, tolerance: 1e-8 },
      { name: "barrier", measured: density[BARRIER], expected: 0.469830381, tolerance: 1e-8 },
      { name: "peak at t = 2000", measured: early, expected: 1.6023914, tolerance: 1e-6 },
      within(1e-9, "first free energy", energies[0], -333.5414844),
      within(1e-9, "last free energy", energies[energies.length - 1], -351.7013174),
      { name: "largest rise of the free energy", measured: Math.max(0, rise), expected: 0, tolerance: 1e-11 },
    ];
  });
}

/**
 * The mean density of each cell under exp(−E/k_BT), less Boltzmann's. A cell of N particles has the weight
 * exp(N − N ln(N/λ)), whose mean is near λ + ½; the scale of λ keeps the total.
 */
function gibbsShifts(): number[] {
  const weights = Array.from({ length: 40 }, (_, j) => ((j + 0.5) / 20 - 1) ** 2).map((square) =>
    Math.exp(5 * square * (1 - square)),
  );
  const boltzmann = weights.map((weight) => (5 * weight) / mean(weights));
  const counts = Array.from({ length: 4000 }, (_, n) => (n + 0.5) / 100);
  const meanCount = (scale: number): number => {
    const density = counts.map((count) => Math.exp(count - count * Math.log(count / scale)));
    return mean(density.map((value, n) => value * counts[n])) / mean(density);
  };
  let [factor, gibbs] = [1, boltzmann];
  for (let pass = 0; pass < 12; pass++) {
    gibbs = boltzmann.map((count) => meanCount(factor * count));
    factor *= 5 / mean(gibbs);
  }
  return gibbs.map((count, j) => (count - boltzmann[j]) / 5);
}

async function ensemble(runtime: Runtime): Promise<Comparison[]> {
  const runs = 1000;
  const smooth = await afterRun(changed(MEAN_FIELD, { time: { steps: 2000 } }), runtime, densityOf);
  return using(createSimulation(changed(DOUBLE_WELL, { scheme: { halvings: 4 } }), { runtime }), (simulation) => {
    const finals = Array.from({ length: runs }, () => {
      simulation.setField("density", new Float64Array(40).fill(1));
      simulation.step(2000);
      return densityOf(simulation);
    });
    const shifts = gibbsShifts();
    // The well is symmetric, so a cell and its mirror image are pooled.
    return Object.entries({ peak: PEAK, barrier: BARRIER }).flatMap(([name, cell]) => {
      const values = finals.flatMap((density) => [density[cell], density[39 - cell]]);
      const centre = mean(values);
      const deviation = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
      return [
        {
          name: `mean at the ${name}, beside mean-field theory with the shift of the Gibbs measure`,
          measured: centre,
          expected: smooth[cell] + shifts[cell],
          tolerance: (4 * deviation) / Math.sqrt(values.length),
        },
        within(
          0.2,
          `standard deviation at the ${name}`,
          deviation,
          Math.sqrt((smooth[cell] / 5) * (1 - smooth[cell] / 40)),
        ),
      ];
    });
  });
}

function positivity(runtime: Runtime): Promise<Comparison[]> {
  return using(createSimulation(DOUBLE_WELL, { runtime }), (simulation) => {
    let empty = 0;
    for (let step = 0; step < 2000; step++) {
      simulation.step();
      empty += densityOf(simulation).filter((density) => !(density > 0)).length;
    }
    const halved = simulation.summary().diagnostics.halvedShare > 0;
    return [
      { name: "densities that are not positive", measured: empty, expected: 0, tolerance: 0 },
      { name: "whether steps were halved", measured: Number(halved), expected: 1, tolerance: 0 },
      within(1e-12, "mean density", mean(densityOf(simulation)), 1),
    ];
  });
}

function bridge(runtime: Runtime): Promise<Comparison[]> {
  const count = 40000;
  const scenario = changed(BASE, { grid: { cells: [count], size: [50 * count] }, scheme: { integrator: "euler" } });
  return using(startSimulation(models, scenario, { runtime }), (simulation) => {
    simulation.step();
    const { increments } = (simulation.system.model as DdftModel).integrator;
    increments.begin(0);
    // In units of the step: a substep at depth d has the length 2⁻ᵈ.
    const increment = (substep: number): Float64Array => {
      increments.select(substep);
      return increments.sources[0].read().map((normal) => normal * Math.sqrt(2 ** -Math.floor(Math.log2(substep))));
    };
    return [1, 5].flatMap((substep) => {
      const [whole, first, second] = [substep, 2 * substep, 2 * substep + 1].map(increment);
      const half = substep === 1 ? 1 / 2 : 1 / 8;
      const moment = (a: Float64Array, b: Float64Array): number => mean(a.map((value, j) => value * b[j])) / half;
      const gap = largestOf(
        whole.keys(),
        (j) => Math.abs(first[j] + second[j] - whole[j]) / Math.max(1, Math.abs(whole[j])),
      );
      const name = substep === 1 ? "halves" : "eighths";
      return [
        { name: `${name}, largest error of their sum`, measured: gap, expected: 0, tolerance: 1e-15 },
        within(4 * Math.sqrt(2 / count), `${name}, variance of the first over its length`, moment(first, first), 1),
        within(4 * Math.sqrt(2 / count), `${name}, variance of the second over its length`, moment(second, second), 1),
        { name: `${name}, correlation`, measured: moment(first, second), expected: 0, tolerance: 4 / Math.sqrt(count) },
      ];
    });
  });
}

/** A drift of 0.1 across cells of 50 has a cell Péclet number of 5. */
async function stepProfile(runtime: Runtime): Promise<Comparison[]> {
  const excess: Record<string, number> = {};
  for (const flux of ["central", "hybrid", "upwind"]) {
    const scenario = changed(BASE, {
      grid: { cells: [120], size: [6000] },
      freeEnergy: { potential: "0.1 * x" },
      boundaries: { xLow: { chemicalPotential: -2.5 }, xHigh: {} },
      initial: { density: "x < 3000 ? 0.5 : 1" },
      time: { step: 5, steps: 400 },
      scheme: { integrator: "weak-runge-kutta-2", flux, upwindOrder: 1 },
      noise: { mass: 0 },
    });
    // The total variation around the step, beyond the step's own.
    excess[flux] = await afterRun(scenario, runtime, (simulation) => {
      const near = densityOf(simulation).subarray(30, 80);
      return near.slice(1).reduce((sum, value, j) => sum + Math.abs(value - near[j]), 0) - 0.5;
    });
  }
  return [
    { name: "upwind, excess variation", measured: excess.upwind, expected: 0, tolerance: 1e-6 },
    { name: "whether central oscillates", measured: Number(excess.central > 0.05), expected: 1, tolerance: 0 },
    { name: "hybrid's excess over central's", measured: excess.hybrid / excess.central, expected: 0.5, tolerance: 0.5 },
  ];
}

async function upwindDamping(runtime: Runtime): Promise<Comparison[]> {
  const spectrum = (flux: string): Promise<number> =>
    afterRun(
      changed(BASE, {
        grid: { cells: [2000], size: [100000] },
        time: { step: 25, steps: 20000 },
        scheme: { integrator: "euler", flux },
        noise: { initial: 1 },
        analysis: { every: 20, skip: 2000, structureFactors: ["density"] },
      }),
      runtime,
      (_, summary) => mean(curveOf(summary, "structure_factor_density").value),
    );
  const central = await spectrum("central");
  return [
    {
      name: "upwind, S over central's",
      measured: (await spectrum("upwind")) / central,
      expected: 0.9,
      tolerance: 0.02,
    },
    {
      name: "hybrid, S over central's",
      measured: (await spectrum("hybrid")) / central,
      expected: 0.99,
      tolerance: 0.01,
    },
  ];
}

export const potentialCases: ValidationCase[] = [
  { name: "Double well", source: `Boltzmann's profile in the well of ${RUSSO}, equation 78`, run: relaxation },
  { name: "Double well with noise", source: `${RUSSO}, section 4.2`, run: positivity },
  { name: "Double well, 1000 runs", source: `${RUSSO}, figure 8, and quadrature`, run: ensemble, slow: true },
  { name: "Brownian bridge", source: `${RUSSO}, equation 62`, run: bridge },
  { name: "Step profile", source: `${RUSSO}, figure 1`, run: stepProfile },
  {
    name: "Upwind damping",
    source: "An independent simulation at 25 particles a cell",
    run: upwindDamping,
    slow: true,
  },
];
