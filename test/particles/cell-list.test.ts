import fc from "fast-check";
import { expect, test } from "vitest";
import { electrostaticsFamily } from "../../build/kernels/electrostatics.js";
import { particlesFamily } from "../../build/kernels/particles.js";
import { framedBox } from "../../src/particles/box.js";
import { CellList } from "../../src/particles/cell-list.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { sharedRuntime } from "../support/runtime.js";
import { scattered } from "./systems.js";

const { runtime } = await sharedRuntime();

/** Σ q/r within the cutoff, from the pair kernel with a table of zeros in place of the screening. */
function searched(workspace, [particles, electrostatics], { box, positions, charges }, cutoff, slab) {
  const count = charges.length;
  const list = new CellList(workspace, particles, framedBox(box, slab), count, cutoff);
  list.sort(workspace.float64(positions), workspace.float64(charges));
  const sums = workspace.float64(4 * count * list.copies).fill(NaN);
  const near = {
    alpha: 1e-3,
    beta: 0,
    table: workspace.float64(6),
    copies: list.copies,
    sums,
    partnerStarts: 0,
    partners: 0,
    below: 0,
    above: 0,
  };
  electrostatics.sumPairs(list.pairWork(1), { cells: list.cells, near });
  return Array.from(list.cells.slots, (slot) => {
    let total = 0;
    for (let copy = 0; copy < list.copies; copy++) total += sums[4 * (copy * count + slot) + 3];
    return total;
  });
}

function counted({ box: [a, b, c], positions, charges }, cutoff, slab) {
  return charges.map((_, i) => {
    let total = 0;
    charges.forEach((charge, j) => {
      const [x, y, z] = [0, 1, 2].map((axis) => positions[3 * i + axis] - positions[3 * j + axis]);
      const within = (centre, period) => {
        const first = Math.ceil((centre - cutoff) / period);
        return Array.from({ length: Math.floor((centre + cutoff) / period) - first + 1 }, (_, n) => first + n);
      };
      for (const k of slab ? [0] : within(z, c[2])) {
        for (const m of within(y - k * c[1], b[1])) {
          for (const n of within(x - k * c[0] - m * b[0], a[0])) {
            const r = Math.hypot(x - k * c[0] - m * b[0] - n * a[0], y - k * c[1] - m * b[1], z - k * c[2]);
            if (r > 0 && r < cutoff) total += charge / r;
          }
        }
      }
    });
    return total;
  });
}

test("the search finds each image of each neighbour once, in periodic, tilted and slab boxes", async () => {
  const workspace = Workspace.open({ runtime });
  const kernels = [await workspace.load(particlesFamily), await workspace.load(electrostaticsFamily)];
  const real = (low, high) => fc.integer({ min: 0, max: 997 }).map((n) => low + ((high - low) * n) / 997);
  const [edge, tilt] = [real(0.9, 9), real(-3, 3)];
  const boxes = fc.tuple(edge, edge, edge, tilt, tilt, tilt);
  const property = fc.property(
    boxes,
    real(0.2137, 3.1),
    fc.integer({ min: 1, max: 50 }),
    fc.boolean(),
    ([x, y, z, xy, xz, yz], cutoff, count, slab) => {
      const box = [[x, 0, 0], [xy, y, 0], slab ? [0, 0, z] : [xz, yz, z]];
      const system = scattered(box, count, slab ? [0, 1] : [-2, 3], 1000 + count);
      const expected = counted(system, cutoff, slab);
      searched(workspace, kernels, system, cutoff, slab).forEach((value, i) =>
        expect(value).toBeCloseTo(expected[i], 9),
      );
    },
  );
  fc.assert(property, { numRuns: 150, seed: 1 });
  workspace.dispose();
});
