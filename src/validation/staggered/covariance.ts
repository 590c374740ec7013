// Crank-Nicolson gives the equilibrium covariance (k_BT/ρΔV) P at any step size, with or without walls.
import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf } from "../common.js";
import { projector } from "../projector.js";
import { awkwardScenario, cellVolume, PAPER, SPACING, VELOCITY_SPECTRUM, VISCOSITY } from "./common.js";

interface Box {
  cells: number[];
  walls: Partial<Record<string, string>>;
  /** ν Δt/Δx² */
  beta: number;
  stress?: string;
  integrator?: string;
}

export async function compareCovariance(box: Box, runtime: Runtime): Promise<{ row: Comparison; trace: number }> {
  const { cells, walls, beta, stress = "symmetric", integrator = "implicit-trapezoidal" } = box;
  const scenario = awkwardScenario(cells, (beta * SPACING[0] ** 2) / VISCOSITY, {
    solute: undefined,
    initial: undefined,
    boundaries: Object.fromEntries(Object.entries(walls).map(([axis, velocity]) => [axis, { velocity }])),
    scheme: { stress, tolerance: 1e-13, integrator },
  });
  const exact = await exactCovariance(scenario, { runtime });
  const { faces, entry } = projector(cells, walls, SPACING);
  const measured = (i: number, j: number): number =>
    (exact.covariance(...faces[i], ...faces[j]) * cellVolume(cells)) / VELOCITY_SPECTRUM;
  const pairs = entriesOf([faces.length, faces.length]).filter(([i, j]) => i <= j);
  // A uniform flow that no wall holds back is conserved, and so has no variance.
  const slides = !Object.values(walls).includes("no-slip");
  const conserved = (i: number, j: number): number =>
    slides && faces[i][0] === faces[j][0] && !walls[faces[i][0].slice(-1)] ? 1 / entriesOf(cells).length : 0;
  const kinds = Object.entries(walls).map(([axis, kind]) => `${kind} ${axis}`);
  return {
    row: {
      name: `${cells.join("×")}, ${kinds.join(", ")}, β = ${beta}${stress === "symmetric" ? "" : `, ${stress} stress`}`,
      measured: largestOf(pairs, ([i, j]) => Math.abs(measured(i, j) - entry(i, j) + conserved(i, j))),
      expected: 0,
      tolerance: 1e-10,
    },
    trace: faces.reduce((sum, _, i) => sum + measured(i, i), 0),
  };
}

async function box(runtime: Runtime): Promise<Comparison[]> {
  const walls = { x: "no-slip", y: "no-slip" };
  const small = await compareCovariance({ cells: [10, 10], walls, beta: 0.6, integrator: "split" }, runtime);
  const large = await compareCovariance({ cells: [4, 5], walls, beta: 12, stress: "independent" }, runtime);
  const duct = await compareCovariance(
    { cells: [3, 4, 3], walls: { y: "no-slip", z: "no-slip" }, beta: 2.5, integrator: "split" },
    runtime,
  );
  return [
    small.row,
    { name: "10×10, rank of P", measured: small.trace, expected: 81, tolerance: 1e-10 },
    large.row,
    duct.row,
  ];
}

async function stiffBox(runtime: Runtime): Promise<Comparison[]> {
  return [
    (await compareCovariance({ cells: [10, 10], walls: { x: "no-slip", y: "no-slip" }, beta: 100 }, runtime)).row,
  ];
}

async function channel(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [cells, beta] of [[[6, 5], 0.6] as const, [[4, 5, 3], 7] as const]) {
    for (const y of ["no-slip", "free-slip"])
      rows.push((await compareCovariance({ cells: [...cells], walls: { y }, beta }, runtime)).row);
  }
  return rows;
}

export const covarianceCases: ValidationCase[] = [
  { name: "Crank-Nicolson covariance − P, box", source: `${PAPER}, eq. 45`, run: box },
  { name: "Crank-Nicolson covariance − P, box", source: `${PAPER}, eq. 45`, slow: true, run: stiffBox },
  { name: "Crank-Nicolson covariance − P, channel", source: `${PAPER}, eq. 45`, run: channel },
];
