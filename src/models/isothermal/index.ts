import { collocatedFamily } from "../../../build/kernels/collocated.js";
import { isothermalFamily } from "../../../build/kernels/isothermal.js";
import { rungeKuttaMemory } from "../../grid/runge-kutta.js";
import { collocatedWorkFields } from "../../physics/collocated-flow.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { fluidFieldNames } from "./fields.js";
import { IsothermalModel, noiseSources } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";

export const isothermal: ModelDefinition<Scenario> = {
  schema,
  halo: 2,
  complete,
  fieldNames: fluidFieldNames,
  memory(scenario, grid) {
    const { solute, scheme, forces } = scenario;
    const variables = 1 + grid.dimension + (solute ? 1 : 0);
    const work =
      scheme.layout === "staggered"
        ? 1 + (forces.body ?? []).filter((force) => force !== 0).length
        : collocatedWorkFields(grid);
    return (
      8 * grid.paddedLength * (variables - 1 + work) +
      rungeKuttaMemory(grid, variables, scheme, noiseSources(scenario, grid))
    );
  },
  async load(workspace) {
    const kernels = {
      staggered: await workspace.load(isothermalFamily),
      collocated: await workspace.load(collocatedFamily),
    };
    return { build: (scenario, domain, files) => new IsothermalModel(domain, kernels, scenario, files) };
  },
};
