import { ddftFamily } from "../../../build/kernels/ddft.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { convolutionMemory } from "./convolution.js";
import { implicitFields } from "./implicit.js";
import { areaSets } from "./increments.js";
import { DdftModel, FIELD_NAMES } from "./model.js";
import { Problem } from "./problem.js";
import { complete, implicitnessOf, schema, type Scenario } from "./schema.js";

export const ddft: ModelDefinition<Scenario> = {
  schema,
  halo: 2,
  complete,
  fieldNames: () => [...FIELD_NAMES],
  memory(scenario, grid) {
    const { scheme, freeEnergy } = scenario;
    const rungeKutta = Number(scheme.integrator === "weak-runge-kutta-2");
    const hybrid = Number(scheme.flux === "hybrid");
    const areas = areaSets(scheme);
    const solver = implicitnessOf(scheme) > 0 ? implicitFields(scenario, grid) : 0;
    const onCells = 3 + Number(freeEnergy.potential !== 0) + 2 * rungeKutta + hybrid + solver;
    // Each set of normals is kept in single and in double precision.
    const onFaces = 1.5 * (1 + areas) + 1.5 + Number(areas > 0) + rungeKutta + hybrid;
    return 8 * grid.paddedLength * (onCells + grid.dimension * onFaces) + convolutionMemory(freeEnergy, grid);
  },
  async load(workspace) {
    const kernels = await workspace.load(ddftFamily);
    return { build: (scenario, domain, files) => new DdftModel(new Problem(scenario, domain, kernels), files) };
  },
};
