// The paper's own checks of its splitting: Tables III and IV.
import { createSlab } from "../../particles/electrostatics/index.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { fieldsOf, meanLength, PAPER, randomCharges, solved } from "./common.js";

const permittivity = { inside: 1, below: 1 / 20, above: 1 / 50 };
const SLAB = { box: [2, 2, 0.75], chargeWidth: 0.025, permittivity };

const presets: ValidationCase = {
  name: "The preset for 3 digits",
  source: `${PAPER}, Table III`,
  async run(runtime) {
    const rows: Comparison[] = [];
    const { box, chargeWidth } = SLAB;
    // prettier-ignore
    for (const [nodes, xi, reach, range, levels] of [[20, 4.26, 0.5, 0.707, 59], [40, 9.17, 0.25, 0.341, 71], [50, 12.2, 0.2, 0.266, 77]]) {
      const found = await using(createSlab({ ...SLAB, preset: { digits: 3, nodes } }, { runtime }), (slab) => {
        slab.solve({ positions: [1, 1, 0.3], charges: [0] });
        return slab.parameters ?? { splitting: NaN, cutoff: NaN, support: NaN, grid: [NaN] };
      });
      const deviation = 1 / (2 * found.splitting);
      const extent = (found.support * box[0]) / (2 * found.grid[0]);
      const row = (name: string, measured: number, expected: number, tolerance: number): number =>
        rows.push({ name: `${name} with ${nodes} nodes`, measured, expected, tolerance });
      row("ξ", 1 / (2 * Math.sqrt(deviation ** 2 - chargeWidth ** 2)), xi, 0.005);
      row("half-width of a window", extent, reach, 1e-12);
      row("range of the near field", found.cutoff - (extent * chargeWidth) / deviation, range, 5e-4);
      // The paper's grid extends three half-widths beyond each wall, and ours little more than one.
      const widened = Math.ceil((Math.PI * (box[2] / 2 + 3 * extent) * found.grid[0]) / box[0]);
      row("nodes along z, were the margin the paper's,", widened, levels, 0);
    }
    return rows;
  },
};

const independence: ValidationCase = {
  name: "The field does not depend on the splitting",
  source: `${PAPER}, Table III: 100 charges, against the unsplit solver`,
  async run(runtime) {
    const system = await randomCharges(runtime, SLAB.box, 100, 4.5 * SLAB.chargeWidth);
    const unsplit = fieldsOf(await solved(runtime, { ...SLAB, split: false, tolerance: 1e-6 }, system), system);
    const rows: Comparison[] = [];
    for (const nodes of [20, 40, 50, 76]) {
      const fields = fieldsOf(await solved(runtime, { ...SLAB, preset: { digits: 3, nodes } }, system), system);
      const squares = fields.reduce((sum, field, i) => sum + (field - unsplit[i]) ** 2, 0);
      const measured = Math.sqrt(squares / fields.length) / meanLength(unsplit);
      rows.push({ name: `RMS error with ${nodes} nodes at 3 digits`, measured, expected: 0, tolerance: 1e-4 });
    }
    return rows;
  },
};

const work: ValidationCase = {
  name: "Force is minus the gradient of the energy",
  source: `${PAPER}, Table IV: 10 charges between Gaussian patches of charge`,
  async run(runtime) {
    const [box, nodes, deviation, step] = [[2, 2, 1], 38, 0.2, 1e-4];
    const bell = (i: number): number => Math.exp(-(((2 * i) / nodes - 1) ** 2) / (2 * deviation ** 2));
    const patch = (sign: number): number[][] =>
      Array.from({ length: nodes }, (_, i) =>
        Array.from({ length: nodes }, (_, j) => (sign * bell(i) * bell(j)) / (4 * Math.PI * deviation ** 2)),
      );
    const { positions, charges } = await randomCharges(runtime, box, 10, 0.045);
    const moves = (await randomCharges(runtime, [1, 1, 1], 20, 0)).positions.slice(30).map((u) => step * (u - 0.5));
    const spec = {
      box,
      permittivity,
      wallCharge: { below: patch(1), above: patch(-1) },
      preset: { digits: 4, nodes },
    } as const;
    const rows: Comparison[] = [];
    for (const chargeWidth of [1e-2, 1e-3, 1e-4, 1e-10]) {
      await using(createSlab({ ...spec, chargeWidth }, { runtime }), (slab) => {
        const [before, { forces }, after] = [-1, 0, 1].map((sign) =>
          slab.solve({ positions: positions.map((x, i) => x + sign * moves[i]), charges }),
        );
        const done = forces.reduce((sum, force, i) => sum + 2 * force * moves[i], 0);
        const name = `work over the energy lost, for a width of ${chargeWidth}`;
        rows.push({ name, measured: done / (before.energy - after.energy), expected: 1, tolerance: 1e-3 });
      });
    }
    return rows;
  },
};

export const splittingCases = [presets, independence, work];
