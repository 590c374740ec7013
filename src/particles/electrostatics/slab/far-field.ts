// The smooth part of a slab's potential. For each wave across the slab, ψ″ − k²ψ = −4πρ is solved on Chebyshev nodes
// with open ends, and the images are added (assembly/electrostatics/far-images.ts).
import type { FarImages } from "../../../../build/kernels/electrostatics.js";
import type { Window } from "../../../../build/kernels/particles.js";
import { addInterpolation, ChebyshevLines, nodesOf, OPEN_END } from "../../../numerics/chebyshev/lines.js";
import { Planner } from "../../../numerics/fft/planner.js";
import { halved, planReal } from "../../../numerics/fft/plans.js";
import type { Workspace } from "../../../runtime/workspace.js";
import { Gridding } from "../../gridding.js";
import { RESPONSE_LENGTH, responsesOf } from "../../windows.js";
import { windowOf } from "../ewald-sum.js";
import type { SlabParameters } from "./spec.js";
import type { SlabSystem } from "./system.js";
import type { PlaneAverage } from "./walls.js";

const [GROUP, TAIL_DOUBLES] = [4, 8];

/**
 * The images of the nodes. For k = 0 an image within the grid counts only by what it exceeds the straight line on its
 * side; `overshoots` holds Σ strength · (image − end) of each node, for each end.
 */
function planImages(
  workspace: Workspace,
  { problem, box }: SlabSystem,
  heights: Float64Array,
): Pick<FarImages, "round" | "tails" | "groups" | "targets" | "interpolation"> & { overshoots: number[][] } {
  const [height, nodes] = [box.cz, heights.length];
  const strengths = [problem.walls.below.strength, problem.walls.above.strength];
  const round = strengths[0] * strengths[1];
  const ends = [heights[0], heights[nodes - 1]];
  const tails = workspace.float64(TAIL_DOUBLES * nodes);
  const overshoots = ends.map(() => Array<number>(nodes).fill(0));
  const rows = new Map<number, Float64Array>();
  heights.forEach((z, j) => {
    for (const [side, outward] of [-1, 1].entries()) {
      const firstImages = [2 * side * height - z, z + 2 * outward * height];
      for (const [series, firstStrength] of [strengths[side], round].entries()) {
        let [image, strength] = [firstImages[series], firstStrength];
        for (; strength !== 0 && outward * (image - ends[side]) < 0; image += 2 * outward * height, strength *= round) {
          const row = rows.get(j) ?? new Float64Array(nodes);
          rows.set(j, row);
          addInterpolation(heights, image, strength, row);
          overshoots[side][j] += strength * (image - ends[side]);
        }
        tails[TAIL_DOUBLES * j + 4 * side + series] = Math.abs(image - ends[side]);
        tails[TAIL_DOUBLES * j + 4 * side + 2 + series] = strength;
      }
    }
  });
  const groups = Math.ceil(rows.size / GROUP);
  const [targets, interpolation] = [workspace.int32(GROUP * groups + 1), workspace.float64(GROUP * groups * nodes + 1)];
  [...rows].forEach(([j, row], index) => {
    targets[index] = j;
    const first = GROUP * nodes * Math.floor(index / GROUP) + (index % GROUP);
    row.forEach((weight, source) => (interpolation[first + GROUP * source] = weight));
  });
  return { round, tails: rows.size > 0 ? tails : 0, groups, targets, interpolation, overshoots };
}

/** For each mode: k twice, and the factor on the solution for the spread charges. */
function planModes(
  workspace: Workspace,
  { kernels, box }: SlabSystem,
  { grid, splitting }: SlabParameters,
  window: Window,
): Record<"wavenumbers" | "influence", Float64Array> {
  // A window's transform U, spread and gathered, becomes the clouds'; U/ΣU² rather than 1/U allows for its aliases.
  const [columns, rows] = [0, 1].map((axis) => {
    const n = grid[axis];
    const angles = Array.from({ length: halved(grid)[axis] }, (_, m) => (2 * Math.PI * Math.min(m, n - m)) / n);
    const responses = responsesOf(workspace, kernels.particles, window, angles);
    const modes = angles.map((angle, m) => {
      const [, transform, aliasPower] = responses.subarray(RESPONSE_LENGTH * m);
      const [k, inverse] = [(angle * n) / box.lengths[axis], transform / (transform * transform + aliasPower)];
      return { k, factor: inverse * inverse * kernels.particles.exp((-k * k) / (4 * splitting * splitting)) };
    });
    workspace.free(responses);
    return modes;
  });
  const [wavenumbers, influence] = [2, 1].map((width) => workspace.float64(width * columns.length * rows.length));
  rows.forEach((row, j) =>
    columns.forEach((column, i) => {
      const mode = i + columns.length * j;
      wavenumbers[2 * mode] = wavenumbers[2 * mode + 1] = Math.sqrt(row.k * row.k + column.k * column.k);
      influence[mode] = (-4 * Math.PI * row.factor * column.factor) / (box.ax * box.by);
    }),
  );
  return { wavenumbers, influence };
}

/** The plane average that is 0 at `reach` beyond each wall, for charges with these sums of q and of qz. */
export function planeAverage(
  { box }: Pick<SlabSystem, "box">,
  reach: number,
  net: number,
  moment: number,
): PlaneAverage {
  const scale = (4 * Math.PI) / (box.ax * box.by * (box.cz + 2 * reach));
  const [low, high] = [scale * (net * (box.cz + reach) - moment), -scale * (moment + net * reach)];
  return { values: [low * reach, -high * reach], slopes: [low, high] };
}

export interface FarField {
  gridding: Gridding;
  field: Float64Array;
  /** Turns the field of spread charges into their potential, weighted for gathering. */
  solve(average: PlaneAverage): void;
}

export function planFarField(workspace: Workspace, system: SlabSystem, parameters: SlabParameters): FarField {
  const { kernels, box, count } = system;
  const { grid, reach, splitting, support } = parameters;
  const [nodes, halfWidth] = [grid[2], box.cz / 2 + reach];
  // The nodes ascend, which the problem's symmetry allows.
  const heights = nodesOf(workspace, kernels, nodes, box.cz / 2, -halfWidth);
  const window = windowOf(workspace, kernels, "p3m", support);
  const levels = { heights, deviation: 1 / (2 * splitting), reach };
  const gridding = new Gridding(workspace, kernels.particles, { box, counts: grid, window, points: count, levels });
  const field = workspace.float64(gridding.fieldLength);

  const { wavenumbers, influence } = planModes(workspace, system, parameters, window);
  const modes = influence.length;
  const spectrum = workspace.float64(2 * modes * nodes);
  const planner = new Planner(workspace, kernels.fft);
  const [analysis, synthesis] = [true, false].map((forward) =>
    planReal(planner, gridding.layout, { forward, planar: true }),
  );
  const lines = new ChebyshevLines(workspace, kernels, { points: nodes, count: 2 * modes, sideBySide: true });
  const solveBvps = lines.planBvps(halfWidth, wavenumbers, OPEN_END, OPEN_END);
  // Clouds vanish at the ends, so the trapezoidal rule in the angle is exact to twice the degree of Clenshaw and Curtis's.
  const quadrature = workspace.float64(
    heights.map((z) => (Math.PI / (nodes - 1)) * Math.sqrt((z - heights[0]) * (heights[nodes - 1] - z))),
  );
  const { overshoots, ...ofNodes } = planImages(workspace, system, heights);
  const images = { ...ofNodes, nodes, modes, height: box.cz, wavenumbers, influence, quadrature };
  const imageWork = { count: modes, cost: nodes * (12 + 1.5 * images.groups), scratchBytes: 32 * nodes };
  return {
    gridding,
    field,
    solve({ slopes }) {
      analysis.run(field.byteOffset, spectrum.byteOffset);
      solveBvps(spectrum);
      kernels.electrostatics.addFarImages(imageWork, { images, spectrum });
      for (let j = 0; j < nodes; j++) {
        spectrum[2 * modes * j] -= quadrature[j] * (slopes[0] * overshoots[0][j] + slopes[1] * overshoots[1][j]);
      }
      synthesis.run(spectrum.byteOffset, field.byteOffset, spectrum.byteOffset);
    },
  };
}
