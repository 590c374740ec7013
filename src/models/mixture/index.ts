import { mixtureFamily } from "../../../build/kernels/mixture.js";
import { Reactions } from "../../physics/chemistry/reactions.js";
import { SpeciesFluxes } from "../../physics/mixture/fluxes.js";
import { UpwindFluxes } from "../../physics/mixture/upwind.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { liquidOf } from "../../simulation/schema/liquid.js";
import { reactionSpecOf } from "./chemistry.js";
import { derivedNames, fieldNames } from "./fields.js";
import { Flow } from "./flow.js";
import { Forces } from "./forces.js";
import { MixtureModel, upwindSpecOf } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";

export const mixture: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames,
  memory(scenario, grid) {
    const { species, scheme, noise } = scenario;
    const [n, liquid] = [species.length, liquidOf(scenario)];
    const fields = [
      3 * n + derivedNames(scenario).length,
      SpeciesFluxes.fields(grid, n, liquid.charges && scheme.electrolyte),
      noise.mass > 0 ? grid.dimension * n : 0,
      upwindSpecOf(scenario, liquid) ? UpwindFluxes.fields(grid, n) : 0,
      Reactions.fields(reactionSpecOf(scenario)),
      scheme.flow ? Flow.fields(scenario, grid) + Forces.fields(scenario, grid) : 0,
    ];
    return 8 * grid.paddedLength * fields.reduce((sum, count) => sum + count);
  },
  async load(workspace) {
    const kernels = await workspace.load(mixtureFamily);
    return { build: (scenario, domain, files) => new MixtureModel(domain, kernels, scenario, files) };
  },
};
