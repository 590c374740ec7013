import { loadSlabKernels } from "../../particles/electrostatics/slab/system.js";
import { pairForcesMemory } from "../../particles/pair-forces.js";
import { particleModel } from "../../simulation/particles/definition.js";
import { coulombMemory } from "./coulomb.js";
import { SlabIonModel } from "./model.js";
import { complete, schema, type Scenario } from "./schema.js";
import { STEP_BYTES } from "./step.js";

export const slabIons = particleModel<Scenario>({
  schema,
  complete,
  fieldNames: () => ({ particles: ["positions", "previous_noise"] }),
  memory: (scenario, layout) =>
    STEP_BYTES * layout.count +
    coulombMemory(scenario, layout) +
    (scenario.steric ? pairForcesMemory(layout.count) : 0),
  async load(workspace) {
    const electrostatic = await loadSlabKernels(workspace);
    return {
      build: (scenario, domain) =>
        new SlabIonModel({ ...domain, kernels: { ...domain.kernels, ...electrostatic } }, scenario),
    };
  },
});
