import { lowmachFamily } from "../../../build/kernels/lowmach.js";
import { mixtureFamily } from "../../../build/kernels/mixture.js";
import { momentumFields } from "../../grid/momentum.js";
import type { ModelDefinition } from "../../simulation/model.js";
import { sampleCount, stagesOf } from "../../numerics/integrators/stages.js";
import { ExplicitScheme } from "./explicit.js";
import { extraNames, fieldNames } from "./fields.js";
import { ImplicitScheme } from "./implicit.js";
import { Medium } from "./medium.js";
import { LowMachModel } from "./model.js";
import { problemOf } from "./problem.js";
import { complete, schema, type Scenario } from "./schema.js";
import { massFluxStaggerings } from "./scheme.js";

export const lowMach: ModelDefinition<Scenario> = {
  schema,
  complete,
  fieldNames: (scenario, grid) => fieldNames(problemOf(scenario), grid),
  memory(scenario, grid) {
    const problem = problemOf(scenario);
    const { integrator, noiseFilter } = problem.scheme;
    const n = problem.species.length;
    const [samples, own] =
      integrator === "implicit-trapezoidal"
        ? [1, ImplicitScheme.bytes(problem, grid)]
        : [sampleCount(stagesOf({ integrator })), ExplicitScheme.bytes(grid, n, stagesOf({ integrator }))];
    const doubles =
      Medium.fields(problem, grid) +
      n +
      2 * grid.dimension +
      extraNames(problem).length +
      Number(noiseFilter !== "none");
    const singles = samples * (momentumFields(grid) + Object.keys(massFluxStaggerings(problem, grid)).length);
    return own + grid.paddedLength * (8 * doubles + 4 * singles);
  },
  async load(workspace) {
    const kernels = { lowMach: await workspace.load(lowmachFamily), mixture: await workspace.load(mixtureFamily) };
    return { build: (scenario, domain, files) => new LowMachModel(domain, kernels, problemOf(scenario), files) };
  },
};
