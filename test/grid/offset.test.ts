import { expect, test } from "vitest";
import { loadDomainKernels } from "../../src/grid/domain.js";
import { Field } from "../../src/grid/field.js";
import { Grid, staggeredOn } from "../../src/grid/grid.js";
import { NoiseSet } from "../../src/grid/noise.js";
import { Prescribed } from "../../src/grid/prescribed.js";
import { parseFormula } from "../../src/numerics/formula/index.js";
import { Workspace } from "../../src/runtime/workspace.js";

test.each([[[5, 8]], [[5, 3, 8]]])(
  "a slab of the grid %j has the whole grid's noise and coordinates",
  async (cells) => {
    const workspace = Workspace.open({ threads: 1 });
    const kernels = await loadDomainKernels(workspace);
    const contents = (cells, offset) => {
      const grid = new Grid({ cells, size: cells.map((n) => n * 0.75), periodic: [false, true, true], offset });
      const domain = { grid, workspace, kernels };
      const noise = new NoiseSet(domain);
      const { edges } = noise.add(3, { edges: staggeredOn(0, 1) }, 1);
      noise.draw({ seed: 7, replica: 0, step: 11 });
      const field = new Field(domain);
      Prescribed.onField(field, { key: "field", value: parseFormula("x + 10 * y + 100 * z") }).setTime(0);
      return [edges.read(), field.read()];
    };
    const [whole, slab] = [contents(cells, 0), contents(cells.with(-1, 3), 5)];
    slab.forEach((values, index) => expect(values).toEqual(whole[index].slice(-values.length)));
  },
);
