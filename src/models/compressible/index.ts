import { gasFamily } from "../../../build/kernels/gas.js";
import { sampleCount } from "../../numerics/runge-kutta.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { gasFieldNames } from "./fields.js";
import { CompressibleModel } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";
import { staggered } from "./staggered.js";

export const compressible: ModelDefinition<Scenario> = {
  schema,
  halo: 2,
  complete,
  fieldNames: ({ species }, grid) => gasFieldNames(grid, species.length),
  memory(scenario, grid) {
    const doubles = 3 * (1 + grid.dimension + scenario.species.length);
    const normals = staggered.noiseSources(scenario, grid).flatMap(({ staggerings }) => Object.keys(staggerings));
    return grid.paddedLength * (8 * doubles + 4 * sampleCount(scenario.scheme.noiseWeights) * normals.length);
  },
  async load(workspace) {
    const kernels = await workspace.load(gasFamily);
    return { build: (scenario, domain, files) => new CompressibleModel(domain, kernels, scenario, files, staggered) };
  },
};
