// The force that the mesh gives between two unit charges, on average over their place and direction, with h = 4πε = 1.
// With G and D the solver's symbols and W the kernel's transform, that average is an integral over all wavevectors:
//
//   F(r) = 4π ∫ d³k/(2π)³ W(k)² G(k) (D(k)·k̂) j₁(kr)
import { responsesOf } from "../../particles/windows.js";
import { windowNamed, type IonDomain, type KernelName } from "./kernels.js";
import type { PoissonSolver } from "./schema.js";
import { symbolsOf } from "./symbols.js";

/** Between entries of a table, in cells. */
export const TABLE_INTERVAL = 0.1;
/** The midpoint rule takes so many points up to π, and runs to 3π along each axis. */
const POINTS = 16;
const REACH = 3 * POINTS;

type Tools = Pick<IonDomain, "workspace" | "kernels">;

const tables = new Map<string, number[]>();

/** The integrand without j₁, summed over the points of equal |k|. There k² is (8n + 3)(π/2 POINTS)² for a whole n. */
function shellWeights(tools: Tools, kernel: KernelName, solver: PoissonSolver): Float64Array {
  const { square, gradient, compact } = symbolsOf(solver, tools.kernels.formula);
  const angles = Array.from({ length: REACH }, (_, index) => (Math.PI * (index + 0.5)) / POINTS);
  const responses = responsesOf(tools.workspace, tools.kernels.particles, windowNamed(tools, kernel), angles);
  const powers = angles.map((_, index) => responses[(responses.length / REACH) * index + 1]).map((w) => w * w);
  tools.workspace.free(responses);
  const aliased = angles.map((angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI)));
  const [squares, radial] = [aliased.map(square), aliased.map((angle, index) => gradient(angle) * angles[index])];
  const weights = new Float64Array((3 * REACH * (REACH - 1)) / 2 + 1);
  for (let i = 0; i < REACH; i++) {
    for (let j = 0; j < REACH; j++) {
      for (let k = 0; k < REACH; k++) {
        const a = squares[i], b = squares[j], c = squares[k]; // prettier-ignore
        const sum = a + b + c;
        const green = compact ? (1 - sum / 12) / (sum - (a * b + b * c + c * a) / 6 + (a * b * c) / 30) : 1 / sum;
        weights[(i * (i + 1) + j * (j + 1) + k * (k + 1)) / 2] +=
          powers[i] * powers[j] * powers[k] * green * (radial[i] + radial[j] + radial[k]);
      }
    }
  }
  return weights;
}

/** F at 0, 1, 2, … intervals, to two entries past the cutoff. */
export function meshForceTable(tools: Tools, kernel: KernelName, solver: PoissonSolver, cutoff: number): number[] {
  const length = Math.ceil(cutoff / TABLE_INTERVAL) + 3;
  const key = `${kernel} ${solver} ${length}`;
  const known = tables.get(key);
  if (known) return known;
  const { sin, cos } = tools.kernels.formula;
  const table = Array<number>(length).fill(0);
  shellWeights(tools, kernel, solver).forEach((weight, shell) => {
    const k = (Math.PI * Math.sqrt(8 * shell + 3)) / (2 * POINTS);
    const [turnSine, turnCosine] = [sin(k * TABLE_INTERVAL), cos(k * TABLE_INTERVAL)];
    for (let entry = 1, sine = turnSine, cosine = turnCosine; entry < length; entry++) {
      const x = k * entry * TABLE_INTERVAL;
      table[entry] += (4 * Math.PI * weight * (sine / x - cosine)) / (x * k * POINTS * POINTS * POINTS);
      const next = sine * turnCosine + cosine * turnSine;
      cosine = cosine * turnCosine - sine * turnSine;
      sine = next;
    }
  });
  tables.set(key, table);
  return table;
}

/** The force between Gaussian clouds of a width (equation A2), at the entries of a table. */
export function cloudForceTable({ kernels }: Tools, width: number, length: number): number[] {
  return Array.from({ length }, (_, entry) => {
    const r = entry * TABLE_INTERVAL;
    const x = r / (2 * width);
    return entry && (kernels.discos.erf(x) - (2 * x * kernels.formula.exp(-x * x)) / Math.sqrt(Math.PI)) / (r * r);
  });
}

/** The width of the clouds whose force is nearest to the mesh's within three cells, by least squares. */
export function cloudWidth(tools: Tools, kernel: KernelName, solver: PoissonSolver): number {
  const mesh = meshForceTable(tools, kernel, solver, 3).slice(0, 3 / TABLE_INTERVAL + 1);
  const misfit = (width: number): number =>
    cloudForceTable(tools, width, mesh.length).reduce(
      (sum, force, at) => sum + (force - mesh[at]) * (force - mesh[at]),
      0,
    );
  let [low, high] = [0.3, 1.5];
  while (high - low > 1e-4) {
    const third = (high - low) / 3;
    if (misfit(low + third) < misfit(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}
