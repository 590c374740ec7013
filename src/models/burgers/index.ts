import { scalarFamily } from "../../../build/kernels/scalar.js";
import { StagedField } from "../../grid/staged-field.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { BurgersModel, stagesFor } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";

export const burgers: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: () => ["velocity_x"],
  memory: (scenario, grid) => StagedField.bytes(grid, stagesFor(scenario), 1),
  async load(workspace) {
    const kernels = await workspace.load(scalarFamily);
    return { build: (scenario, domain, files) => new BurgersModel(domain, kernels, scenario, files) };
  },
};
