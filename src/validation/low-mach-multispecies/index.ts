import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { changed, NOISELESS } from "../liquids/mixtures.js";
import { driftRows, invariantRows, mixingError, reservoirRows, timeOrders, withModel } from "../low-mach/common.js";
import { BLOB } from "./blob.js";
import { equilibriumCases, IONS, TERNARY } from "./equilibrium.js";

const PAPER = "Nonaka et al. 2015";
const FHDEX = "FHDeX (commit cdda2e7b) on the same problem";
const MAXWELL_STEFAN = { diffusion: { coefficients: 1 } };
const EXACT = { state: 1e-10, totals: 1e-12 };

function blob(runtime: Runtime): Promise<Comparison[]> {
  return withModel(changed(BLOB, { scheme: { tolerance: 1e-6 } }), runtime, (_, simulation) => {
    const peak = (name: string, expected: number): Comparison => ({
      name: `largest density ${name}`,
      measured: largestOf(simulation.field("density").data, (rho) => rho),
      expected,
      tolerance: 1e-7,
    });
    return [
      peak("at first", 1.9055747),
      ...invariantRows("without noise", simulation, () => simulation.step(80), EXACT),
      peak("at the end", 1.290225),
    ];
  });
}

function noisyBlob(runtime: Runtime): Promise<Comparison[]> {
  const tables = { noise: { momentum: 1e-8, mass: 1e-8 }, scheme: { tolerance: 1e-6 } };
  return withModel(changed(BLOB, tables), runtime, (_, simulation) =>
    invariantRows("with noise", simulation, () => simulation.step(4), EXACT),
  );
}

/** Strong noise, gravity and a varying viscosity, without the drift correction. */
async function noisyRuns(steps: number, runtime: Runtime): Promise<Comparison[]> {
  const noisy = changed(TERNARY, {
    grid: { cells: [8, 7], size: [7, 8], depth: 400 },
    fluid: { viscosity: "6 + 9 * w0" },
    diffusion: { coefficients: [[0.5], [1, 1.5]] },
    boundaries: { y: {} },
    forces: { gravity: [0, -0.3] },
    time: { step: 0.05 },
    scheme: { driftCorrectionEvery: 0 },
  });
  const reservoirs = {
    boundaries: { yLow: { massFractions: [0.1, 0.3, 0.6] }, yHigh: { massFractions: [0.4, 0.4, 0.2] } },
  };
  const variants = { walls: {}, ions: IONS, upwind: { scheme: { advection: "bds" } }, reservoirs };
  const rows: Comparison[] = [];
  for (const [name, tables] of Object.entries(variants)) {
    const tolerances = tables === reservoirs ? { state: EXACT.state } : EXACT;
    const found = await withModel(changed(noisy, tables), runtime, (_, simulation) =>
      invariantRows(name, simulation, () => simulation.step(steps), tolerances),
    );
    rows.push(...found);
  }
  return rows;
}

async function order(runtime: Runtime): Promise<Comparison[]> {
  const [measured] = await timeOrders(BLOB, 0.25, ["density"], runtime);
  return [{ name: "density", measured, expected: 2, tolerance: 0.2 }];
}

async function mixing(runtime: Runtime): Promise<Comparison[]> {
  const upwind = { ...MAXWELL_STEFAN, scheme: { advection: "bds-unlimited" } };
  const rows: Comparison[] = [];
  for (const [name, tables] of Object.entries({ centred: MAXWELL_STEFAN, upwind })) {
    const ratio = (await mixingError(20, tables, runtime)) / (await mixingError(40, tables, runtime));
    rows.push({ name: `order, ${name}`, measured: Math.log2(ratio), expected: 2, tolerance: 0.2 });
  }
  return rows;
}

export const cases: ValidationCase[] = [
  { name: "A dense blob", source: FHDEX, run: blob },
  { name: "A dense blob", source: PAPER, run: noisyBlob },
  { name: "The blob's order in time", source: FHDEX, slow: true, run: order },
  { name: "15 steps with noise", source: PAPER, run: (runtime) => noisyRuns(15, runtime) },
  { name: "10,000 steps with noise", source: PAPER, slow: true, run: (runtime) => noisyRuns(10_000, runtime) },
  { name: "Mixing in 1D", source: "The heat equation", run: mixing },
  {
    name: "Steady state between reservoirs",
    source: "The heat equation",
    run: (runtime) => reservoirRows(MAXWELL_STEFAN, runtime),
  },
  {
    name: "Drift correction",
    source: "Donev et al. 2015",
    run: (runtime) => driftRows(changed(TERNARY, { noise: NOISELESS }), runtime),
  },
  ...equilibriumCases,
];
