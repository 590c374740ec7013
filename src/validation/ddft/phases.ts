import { createSimulation, phaseDiagram } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { mean, within } from "../common.js";
import { changed, LENNARD_JONES, RUSSO } from "./common.js";

const [VAPOUR, LIQUID] = [0.03994135, 0.59171458];
const FLUID = {
  model: "ddft",
  grid: { cells: [20], size: [20] },
  fluid: { density: 0.1, temperature: 0.8 },
  freeEnergy: LENNARD_JONES,
  time: { step: 0.02, steps: 0 },
};

async function bulk(runtime: Runtime): Promise<Comparison[]> {
  const { critical, coexistence } = await phaseDiagram(FLUID, [0.8, 0.7], { runtime });
  const [warm, cold] = coexistence;
  const values: [string, number | undefined, number][] = [
    ["critical temperature", critical?.temperature, 1.006173],
    ["critical density", critical?.density, 0.249129],
    ["T = 0.8, vapour", warm?.vapourDensity, VAPOUR],
    ["T = 0.8, liquid", warm?.liquidDensity, LIQUID],
    ["T = 0.8, chemical potential", warm?.chemicalPotential, -2.88314938],
    ["T = 0.8, vapour spinodal", warm?.vapourSpinodal, 0.11534462],
    ["T = 0.8, liquid spinodal", warm?.liquidSpinodal, 0.45755292],
    ["T = 0.7, vapour", cold?.vapourDensity, 0.0170379],
    ["T = 0.7, liquid", cold?.liquidDensity, 0.68799088],
  ];
  const rows = values.map(([name, measured = NaN, expected]) => ({ name, measured, expected, tolerance: 1e-6 }));
  for (const [spacing, expected] of [
    [1, 1.111],
    [2, 0.831],
    [5, 1.708],
  ]) {
    const scenario = changed(FLUID, { grid: { size: [20 * spacing] }, freeEnergy: { sampling: "point", cutoff: 100 } });
    const measured = (await phaseDiagram(scenario, [], { runtime })).critical?.temperature ?? NaN;
    rows.push({ name: `critical temperature from points ${spacing} apart`, measured, expected, tolerance: 5e-4 });
  }
  return rows;
}

/** The kernels, with no root finding: a slab of liquid settles on the binodal. */
function slab(runtime: Runtime): Promise<Comparison[]> {
  const scenario = changed(FLUID, {
    grid: { cells: [384], size: [128] },
    initial: { density: "abs(x - 64) < 32 ? 0.59 : 0.04" },
    time: { step: 400 },
    scheme: { integrator: "euler", implicitness: 1 },
    noise: { mass: 0 },
  });
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    simulation.step(40);
    const density = simulation.field("density").data;
    return [
      { name: "vapour", measured: density[0], expected: VAPOUR, tolerance: 1e-6 },
      { name: "liquid", measured: density[192], expected: LIQUID, tolerance: 1e-6 },
    ];
  });
}

const supersaturated = (ratio: number): object =>
  changed(FLUID, {
    grid: { cells: [16], size: [32], depth: 60 },
    fluid: { density: ratio * VAPOUR },
    boundaries: { x: { density: ratio * VAPOUR } },
    time: { step: 0.1 },
    scheme: { integrator: "euler" },
  });

function meanField(runtime: Runtime): Promise<Comparison[]> {
  return using(createSimulation(changed(supersaturated(2), { noise: { mass: 0 } }), { runtime }), (simulation) => {
    simulation.step(3000);
    const measured = largestOf(simulation.field("density").data, (density) => Math.abs(density - 2 * VAPOUR));
    return [{ name: "largest change of the density", measured, expected: 0, tolerance: 1e-10 }];
  });
}

async function nucleation(runtime: Runtime): Promise<Comparison[]> {
  const latency = (ratio: number): Promise<number> =>
    using(createSimulation(supersaturated(ratio), { runtime }), (simulation) => {
      const waits = Array.from({ length: 10 }, () => {
        simulation.setField("density", new Float64Array(16).fill(ratio * VAPOUR));
        const start = simulation.time;
        while (Math.max(...simulation.field("density").data) < 0.45 && simulation.time < start + 2e4)
          simulation.step(50);
        return simulation.time - start;
      });
      return mean(waits);
    });
  const slower = (await latency(2.3)) > (await latency(2.7));
  // Newton's iteration for the liquid with the reservoir's chemical potential.
  const potential = (density: number): number => {
    const e = (Math.PI * density) / 6;
    return 0.8 * (Math.log(density) + (8 * e - 9 * e * e + 3 * e ** 3) / (1 - e) ** 3) - (32 * Math.PI * density) / 9;
  };
  let liquid = 0.7;
  for (let n = 0; n < 50; n++)
    liquid -= (1e-6 * (potential(liquid) - potential(2.5 * VAPOUR))) / (potential(liquid + 1e-6) - potential(liquid));
  const plateau = await using(createSimulation(supersaturated(2.5), { runtime }), (simulation) => {
    simulation.step(100000);
    // Fluctuations lower a liquid's mean density, so it is left to settle without them.
    simulation.update({ noise: { mass: 0 } });
    simulation.step(20000);
    return simulation.field("density").data[8];
  });
  return [
    { name: "whether a vapour nearer coexistence waits longer", measured: Number(slower), expected: 1, tolerance: 0 },
    within(0.001, "density of the plateau", plateau, liquid),
  ];
}

export const phaseCases: ValidationCase[] = [
  { name: "Lennard-Jones bulk", source: `${RUSSO}, equations 80 to 85, solved independently`, run: bulk },
  { name: "Liquid slab", source: "The same binodal", run: slab },
  { name: "Metastable vapour without noise", source: `${RUSSO}, figure 10`, run: meanField },
  { name: "Nucleation", source: `${RUSSO}, section 4.3`, run: nucleation, slow: true },
];
