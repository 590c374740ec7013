import { incompressibleFamily } from "../../../build/kernels/incompressible.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import { needsIteration } from "../../grid/stokes/choose.js";
import { projectionFields } from "../../grid/stokes/projection.js";
import { sampleCount } from "../../numerics/integrators/stages.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { velocityWalls } from "../../simulation/schema/flow.js";
import { SOLUTE_FIELD } from "../../simulation/schema/solute.js";
import { IncompressibleModel } from "./model.js";
import { stagesFor } from "./parameters.js";
import { complete, schema, type Scenario } from "./schema.js";

export const incompressible: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: ({ solute }, grid) => [...velocityNames(grid), ...(solute ? [SOLUTE_FIELD] : [])],
  memory(scenario, grid) {
    const { solute, scheme, forces } = scenario;
    const d = grid.dimension;
    const stages = stagesFor(scenario);
    const buffers = scheme.integrator === "split" ? 1 : Math.min(stages.length, 2);
    const solver =
      scheme.solver === "projection"
        ? projectionFields(grid)
        : d * Number(needsIteration(grid, velocityWalls(scenario, grid)));
    const tables = stages[0].filter ? stages.length * (d + Number(Boolean(solute))) : 0;
    const doubles =
      d * (1 + buffers) +
      solver +
      tables +
      (forces.body ?? []).filter((force) => force !== 0).length +
      (solute ? 3 : 0);
    const singles =
      sampleCount(stages) * ((scheme.stress === "symmetric" ? (d * (d + 1)) / 2 : d * d) + (solute ? d : 0));
    return grid.paddedLength * (8 * doubles + 4 * singles);
  },
  async load(workspace) {
    const kernels = await workspace.load(incompressibleFamily);
    return { build: (scenario, domain, files) => new IncompressibleModel(domain, kernels, scenario, files) };
  },
};
