import { incompressibleFamily } from "../../../build/kernels/incompressible.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import { needsIteration } from "../../grid/stokes/choose.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { velocityWalls } from "../../simulation/schema/flow.js";
import { SOLUTE_FIELD } from "../../simulation/schema/solute.js";
import { IncompressibleModel } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";

export const incompressible: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: ({ solute }, grid) => [...velocityNames(grid), ...(solute ? [SOLUTE_FIELD] : [])],
  memory(scenario, grid) {
    const { solute, scheme, forces } = scenario;
    const d = grid.dimension;
    const velocities =
      (scheme.integrator === "split" ? 2 : 3) + Number(needsIteration(grid, velocityWalls(scenario, grid)));
    const doubles = d * velocities + (forces.body ?? []).filter((force) => force !== 0).length + (solute ? 3 : 0);
    const singles = (scheme.stress === "symmetric" ? (d * (d + 1)) / 2 : d * d) + (solute ? d : 0);
    return grid.paddedLength * (8 * doubles + 4 * singles);
  },
  async load(workspace) {
    const kernels = await workspace.load(incompressibleFamily);
    return { build: (scenario, domain, files) => new IncompressibleModel(domain, kernels, scenario, files) };
  },
};
