import { latticeFamily } from "../../../build/kernels/lattice.js";
import { linkMemory } from "../../physics/lattice/links.js";
import { populationMemory } from "../../physics/lattice/populations.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { fluidFieldNames } from "./fields.js";
import { LatticeBoltzmannModel } from "./model.js";
import { complete, latticeOf, schema, type Scenario } from "./schema.js";

export const latticeBoltzmann: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: fluidFieldNames,
  memory(scenario, grid) {
    const lattice = latticeOf(scenario, grid);
    const forces = (scenario.forces.body ?? []).filter((force) => force !== 0).length;
    const fields = fluidFieldNames(scenario, grid).length + forces;
    return 8 * grid.paddedLength * fields + populationMemory(grid, lattice) + linkMemory(grid, lattice);
  },
  async load(workspace) {
    const kernels = await workspace.load(latticeFamily);
    return { build: (scenario, domain, files) => new LatticeBoltzmannModel(domain, kernels, scenario, files) };
  },
};
