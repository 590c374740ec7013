// One Ewald sum with fixed parameters: 1/r = erf(αr)/r, on the mesh, + erfc(αr)/r, over pairs.
import { electrostaticsFamily, type ElectrostaticsKernels } from "../../../build/kernels/electrostatics.js";
import { fftFamily, type FftKernels } from "../../../build/kernels/fft.js";
import { particlesFamily, type ParticlesKernels, type Window } from "../../../build/kernels/particles.js";
import { product } from "../../numerics/block.js";
import { Planner } from "../../numerics/fft/planner.js";
import { halved, planReal } from "../../numerics/fft/plans.js";
import type { Workspace } from "../../runtime/workspace.js";
import { gridMapping, type FramedBox } from "../box.js";
import { CellList } from "../cell-list.js";
import { Gridding } from "../gridding.js";
import { bSpline, gaussian, placeWindow, responsesOf } from "../windows.js";
import type { CoulombParameters, Method, Problem } from "./spec.js";

export interface Kernels {
  particles: ParticlesKernels;
  electrostatics: ElectrostaticsKernels;
  fft: FftKernels;
}

/** All that the choice of parameters depends on. */
export interface System {
  kernels: Kernels;
  problem: Problem;
  box: FramedBox;
  count: number;
  /** (V/N)^⅓ */
  spacing: number;
}

/** In the shared memory. */
export type ChargeArrays = Record<"positions" | "charges" | "potentials" | "forces", Float64Array>;

/** Returns the energy, which is not finite if any result is not. */
export type EwaldSum = (arrays: ChargeArrays, netCharge: number) => number;

/** The extent of assembly/electrostatics/screening.ts: 40 entries a unit up to 36, of 6 terms. */
const [TABLE_ENTRIES, TABLE_TERMS] = [40 * 36 + 2, 6];
const TABLE_REACH = 6;

export function screeningTable(workspace: Workspace, { electrostatics }: Kernels): Float64Array {
  const table = workspace.float64(TABLE_ENTRIES * TABLE_TERMS);
  electrostatics.tabulateScreening({ count: TABLE_ENTRIES, cost: 1000 }, { table });
  return table;
}

/** (V/N)^⅓ */
export function meanSpacing({ particles }: Kernels, volume: number, count: number): number {
  return particles.exp(particles.log(volume / count) / 3);
}

export async function loadKernels(workspace: Workspace): Promise<Kernels> {
  const [particles, electrostatics, fft] = await Promise.all([
    workspace.load(particlesFamily),
    workspace.load(electrostaticsFamily),
    workspace.load(fftFamily),
  ]);
  return { particles, electrostatics, fft };
}

/** The Gaussian is cut at 0.95 √(π support) deviations, which balances truncation and aliasing (Lindbo and Tornberg 2011). */
export function windowOf(workspace: Workspace, kernels: Kernels, method: Method, support: number): Window {
  const variance = support / (4 * Math.PI * 0.95 * 0.95);
  return placeWindow(workspace, method === "p3m" ? bSpline(support) : gaussian(kernels.particles, support, variance));
}

/** Rough nanoseconds of the pair sum for one charge, at unit density. */
export function nearFieldCost(cutoff: number, precise: boolean): number {
  return 150 + (precise ? 28 : 24) * cutoff * cutoff * cutoff;
}

/** Beyond 6/α the near field is below round-off. */
export function effectiveCutoff({ cutoff, splitting }: Pick<CoulombParameters, "cutoff" | "splitting">): number {
  return Math.min(cutoff, TABLE_REACH / splitting);
}

/** Turns a field of charge into its potential, in place. */
function planPoisson(
  workspace: Workspace,
  { kernels, box }: System,
  { layout }: Gridding,
  window: Window,
  alpha: number,
): (field: Float64Array) => void {
  const { counts } = layout;
  const modes = halved(counts);
  const influence = workspace.float64(product(modes));
  const responses = counts.map((n, axis) => {
    const angles = Array.from({ length: modes[axis] }, (_, m) => (2 * m <= n ? [m, m - n] : [m - n, m]));
    return responsesOf(
      workspace,
      kernels.particles,
      window,
      angles.flat().map((m) => (2 * Math.PI * m) / n),
    );
  });
  const mapping = gridMapping(box, counts);
  kernels.electrostatics.optimalInfluence(
    { count: modes[1] * modes[2], cost: 80 * modes[0] },
    { influence, rowModes: modes[0], rows: modes[1], responses, mapping, alpha, volume: box.volume },
  );
  for (const array of responses) workspace.free(array);
  const planner = new Planner(workspace, kernels.fft);
  const [analysis, synthesis] = [true, false].map((forward) => planReal(planner, layout, { forward, inPlace: true }));
  return (field) => {
    analysis.run(field.byteOffset, field.byteOffset);
    kernels.electrostatics.applyInfluence(
      { count: modes[1] * modes[2], cost: modes[0] },
      { spectrum: field, rowLength: layout.strides[1], rowModes: modes[0], influence },
    );
    synthesis.run(field.byteOffset, field.byteOffset);
  };
}

export function planEwaldSum(workspace: Workspace, system: System, parameters: CoulombParameters): EwaldSum {
  const { kernels, problem, box, count, spacing } = system;
  const { electrostatics } = kernels;
  const { beta, coupling, exclusions } = problem;
  const [alpha, cutoff] = [parameters.splitting, effectiveCutoff(parameters)];
  const window = windowOf(workspace, kernels, problem.method, parameters.support);
  const list = new CellList(workspace, kernels.particles, box, count, cutoff);
  const gridding = new Gridding(workspace, kernels.particles, { box, counts: parameters.grid, window, points: count });
  const field = workspace.float64(gridding.fieldLength);
  const solvePoisson = planPoisson(workspace, system, gridding, window, alpha);

  const table = screeningTable(workspace, kernels);
  const [potentials, gradients, sums] = [1, 3, 4 * list.copies].map((width) => workspace.float64(width * count));
  const excludes = exclusions.partners.length > 0;
  const partnerStarts = workspace.int32(excludes ? count + 1 : 1).fill(exclusions.partners.length);
  partnerStarts.set(exclusions.starts);
  const partners = excludes ? workspace.int32(exclusions.partners) : 0;
  const clouds = { alpha, beta: beta < Infinity ? beta : 0 };
  const near = { ...clouds, table, copies: list.copies, sums, partnerStarts, partners, below: 0, above: 0 };
  const { cells } = list;
  const pairWork = list.pairWork(nearFieldCost(cutoff / spacing, false), exclusions.mostPartners);

  return (arrays, netCharge) => {
    list.sort(arrays.positions, arrays.charges);
    gridding.setPoints(cells.particles, 4);
    gridding.spread(list.values, field);
    solvePoisson(field);
    gridding.gather(field, potentials, gradients);
    if (cutoff > 0) electrostatics.sumPairs(pairWork, { cells, near });
    const cost = 10 + (30 * exclusions.partners.length) / count;
    electrostatics.addNearField({ count, cost, scratchBytes: 64 }, { cells, near, potentials, gradients });
    // The mesh has no mode k = 0; this takes out the near field's, so that the potential averages to zero.
    const background = ((-Math.PI * netCharge) / box.volume) * (1 / (alpha * alpha) - 1 / (beta * beta));
    const sorted = { slots: cells.slots, sortedPotentials: potentials, gradients };
    electrostatics.deliver({ count, cost: 6 }, { ...arrays, ...sorted, frame: box.frame, coupling, background });
    return electrostatics.energyOf(count, arrays.charges, arrays.potentials, arrays.forces);
  };
}
