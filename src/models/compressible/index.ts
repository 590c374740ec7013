import { collocatedFamily } from "../../../build/kernels/collocated.js";
import { gasFamily } from "../../../build/kernels/gas.js";
import { rungeKuttaMemory } from "../../grid/runge-kutta.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { collocated } from "./collocated.js";
import { gasFieldNames } from "./fields.js";
import { CompressibleModel } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";
import { staggered } from "./staggered.js";

const SCHEMES = { staggered, collocated };

export const compressible: ModelDefinition<Scenario> = {
  schema,
  halo: 2,
  complete,
  fieldNames: ({ species }, grid) => gasFieldNames(grid, species.length),
  memory(scenario, grid) {
    const { layout } = scenario.scheme;
    const [scheme, variables] = [SCHEMES[layout], 1 + grid.dimension + scenario.species.length];
    return (
      8 * grid.paddedLength * scheme.workFields(grid) +
      rungeKuttaMemory(grid, variables, scenario.scheme, scheme.noiseSources(scenario, grid))
    );
  },
  async load(workspace) {
    const kernels = { gas: await workspace.load(gasFamily), collocated: await workspace.load(collocatedFamily) };
    return {
      build: (scenario, domain, files) =>
        new CompressibleModel(domain, kernels, scenario, files, SCHEMES[scenario.scheme.layout]),
    };
  },
};
