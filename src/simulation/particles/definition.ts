import { analysisFamily } from "../../../build/kernels/analysis.js";
import { brownianFamily } from "../../../build/kernels/brownian.js";
import { particlesFamily } from "../../../build/kernels/particles.js";
import { USUAL_BATCHES } from "../../analysis/batch-means.js";
import { particleAnalysisMemory } from "../../analysis/particles/analysis.js";
import { loadDomainKernels } from "../../grid/domain.js";
import type { Grid } from "../../grid/grid.js";
import { requireMemory } from "../memory.js";
import type { SystemDefinition } from "../model.js";
import { filledIn, parseWith } from "../schema/parse.js";
import type { ParticleDefinition } from "./model.js";
import { particleAnalysisPlan, type ParticleScenario } from "./schema.js";
import { ParticleSystem, type ParticlePlan } from "./system.js";

/** What the registry takes. Only the models of particles import this, and with it their kernels. */
export function particleModel<Scenario extends ParticleScenario, OwnGrid extends Grid | undefined = undefined>(
  model: ParticleDefinition<Scenario, OwnGrid>,
): SystemDefinition {
  const definition: SystemDefinition<ParticlePlan<Scenario>> = {
    schema: model.schema,
    plan(given) {
      const filled = filledIn(model.schema, given);
      const { layout, grid } = model.complete(filled);
      const scenario = parseWith(model.schema, filled);
      const { particles: particleFields, grid: gridFields = [] } = model.fieldNames(scenario);
      const [fieldNames, analysis] = [[...particleFields, ...gridFields], particleAnalysisPlan(scenario, layout)];
      const layers = analysis?.profileAxes.reduce((sum, axis) => sum + (grid?.cells[axis] ?? 0), 0) ?? 0;
      const memoryBytes =
        model.memory(scenario, layout, grid as OwnGrid) +
        (analysis ? particleAnalysisMemory(layout, analysis) : 0) +
        16 * USUAL_BATCHES * layers * gridFields.length;
      const plan = { definition, scenario, fieldNames, particleFields, grid, particles: layout, analysis, memoryBytes };
      requireMemory(
        plan,
        `The scenario has ${layout.count} particles${grid ? ` and ${grid.cellCount} cells` : ""}`,
        "fewer",
      );
      return plan;
    },
    async load(shared) {
      const builder = await model.load(shared);
      const kernels = {
        ...(await loadDomainKernels(shared)),
        brownian: await shared.load(brownianFamily),
        particles: await shared.load(particlesFamily),
      };
      const analysisKernels = await shared.load(analysisFamily);
      return {
        build(plan, files, workspace) {
          const domain = { layout: plan.particles, grid: plan.grid as OwnGrid, workspace, kernels };
          return new ParticleSystem(plan, files, domain, builder.build(plan.scenario, domain, files), analysisKernels);
        },
      };
    },
  };
  return definition;
}
