import { latticeFamily } from "../../../build/kernels/lattice.js";
import { twophaseFamily } from "../../../build/kernels/twophase.js";
import { linkMemory } from "../../physics/lattice/links.js";
import { populationMemory } from "../../physics/lattice/populations.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { phaseFieldNames } from "./fields.js";
import { TwoPhaseModel } from "./model.js";
import { complete, latticeOf, schema, type Scenario } from "./schema.js";

export const twoPhase: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: phaseFieldNames,
  memory(scenario, grid) {
    const { fluid, forces, immersed } = scenario;
    const lattice = latticeOf(scenario, grid);
    const prescribed = (forces.body ?? []).filter((force) => force !== 0).length + (immersed ? 1 + grid.dimension : 0);
    const fields = phaseFieldNames(scenario, grid).length + prescribed;
    const links = linkMemory(grid, lattice) + 8 * (grid.paddedLength - grid.cellCount);
    return 8 * grid.paddedLength * fields + (fluid ? 2 : 1) * populationMemory(grid, lattice) + links;
  },
  async load(workspace) {
    const kernels = { lattice: await workspace.load(latticeFamily), phases: await workspace.load(twophaseFamily) };
    return { build: (scenario, domain, files) => new TwoPhaseModel(domain, kernels, scenario, files) };
  },
};
