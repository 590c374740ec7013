import { scalarFamily } from "../../../build/kernels/scalar.js";
import { StagedField } from "../../grid/staged-field.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { AdvectionDiffusionModel, stagesFor } from "./model.js";
import { complete, FIELD, schema, type Scenario } from "./schema.js";

export const advectionDiffusion: ModelDefinition<Scenario> = {
  schema,
  halo: 2,
  complete,
  fieldNames: () => [FIELD],
  memory: (scenario, grid) =>
    StagedField.bytes(grid, stagesFor(scenario), grid.dimension) +
    8 * grid.paddedLength * (grid.dimension + Number(scenario.scheme.implicitAdvection)),
  async load(workspace) {
    const kernels = await workspace.load(scalarFamily);
    return { build: (scenario, domain, files) => new AdvectionDiffusionModel(domain, kernels, scenario, files) };
  },
};
