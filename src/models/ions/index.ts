import { discosFamily } from "../../../build/kernels/discos.js";
import type { Grid } from "../../grid/grid.js";
import { particleModel } from "../../simulation/particles/definition.js";
import { gridFieldNames } from "./fields.js";
import { forcesMemory } from "./forces.js";
import { IonModel } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";
import { solventMemory } from "./solvent.js";

export const ions = particleModel<Scenario, Grid>({
  schema,
  complete,
  fieldNames: (scenario) => ({ particles: ["positions"], grid: gridFieldNames(scenario) }),
  memory(scenario, { count }, grid) {
    const { hydrodynamics, dryDiffusion, integrator } = scenario.scheme;
    const walled = grid.walledAxes.length;
    const perIon = 96 + (dryDiffusion ? 36 + 32 * walled : 0) + (integrator === "fixman" ? 96 : 0);
    const potentials = gridFieldNames(scenario).includes("potential") ? 1 + walled : 0;
    const solvent = hydrodynamics ? solventMemory(scenario, grid, count) : 0;
    return perIon * count + 8 * potentials * grid.paddedLength + forcesMemory(scenario, count) + solvent;
  },
  async load(workspace) {
    const discos = await workspace.load(discosFamily);
    return {
      build: (scenario, domain) => new IonModel({ ...domain, kernels: { ...domain.kernels, discos } }, scenario),
    };
  },
});
