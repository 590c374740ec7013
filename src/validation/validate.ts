import { requireChoice } from "../runtime/checks.js";
import { createRuntime } from "../runtime/runtime.js";
import { using, type Comparison, type Topic } from "./case.js";

export const topics: Readonly<Record<string, Topic>> = {
  staggered: {
    description: "Staggered schemes (Balboa Usabiaga et al. 2012)",
    load: async () => (await import("./staggered/index.js")).cases,
  },
  "compressible-multispecies": {
    description: "Compressible gas mixtures (Srivastava et al. 2023)",
    load: async () => (await import("./compressible-multispecies/index.js")).cases,
  },
  "finite-volume": {
    description: "Collocated schemes for a scalar and a gas (Donev et al. 2010)",
    load: async () => (await import("./finite-volume/index.js")).cases,
  },
  integrators: {
    description: "Time integrators, and the Burgers equation (Delong et al. 2013)",
    load: async () => (await import("./integrators/index.js")).cases,
  },
  projection: {
    description: "Projection with an iterated wall correction (Mancini et al. 2022)",
    load: async () => (await import("./projection/index.js")).cases,
  },
  "low-mach": {
    description: "Binary liquids of unequal density (Donev et al. 2014)",
    load: async () => (await import("./low-mach/index.js")).cases,
  },
  "low-mach-multispecies": {
    description: "Several liquids, with implicit viscosity (Nonaka et al. 2015)",
    load: async () => (await import("./low-mach-multispecies/index.js")).cases,
  },
  "slab-electrostatics": {
    description: "Charges between dielectric walls (Maxian et al. 2021)",
    load: async () => (await import("./slab-electrostatics/index.js")).cases,
  },
  "reactive-mixtures": {
    description: "Reacting liquid mixtures (Kim et al. 2018)",
    load: async () => (await import("./reactive-mixtures/index.js")).cases,
  },
  electrolytes: {
    description: "Charged and electroneutral electrolytes (Donev et al. 2019)",
    load: async () => (await import("./electrolytes/index.js")).cases,
  },
  ddft: {
    description: "Fluctuating dynamical density functional theory (Russo et al. 2021)",
    load: async () => (await import("./ddft/index.js")).cases,
  },
  "fluctuating-lbm": {
    description: "Fluctuating lattice Boltzmann (De Rosis and Zhou 2026)",
    load: async () => (await import("./fluctuating-lbm/index.js")).cases,
  },
  "phase-field-lbm": {
    description: "Phase-field lattice Boltzmann (De Rosis and Enan 2021)",
    load: async () => (await import("./phase-field-lbm/index.js")).cases,
  },
  discos: {
    description: "Discrete ions in a fluctuating solvent (Ladiges et al. 2021)",
    load: async () => (await import("./discos/index.js")).cases,
  },
  multiblob: {
    description: "Rigid bodies of blobs, unbounded and above a wall (Balboa Usabiaga et al. 2016)",
    load: async () => (await import("./multiblob/index.js")).cases,
  },
};

export interface ValidationRow extends Comparison {
  topic: string;
  source: string;
  passed: boolean;
}

/** Runs the cases of one topic, or of all, through the product's own kernels. */
export function validate(
  only: string | undefined,
  { full, threads, onCase }: { full?: boolean; threads?: number; onCase?: (name: string) => void },
): Promise<ValidationRow[]> {
  const names = only === undefined ? Object.keys(topics) : [requireChoice("The topic", only, Object.keys(topics))];
  return using(createRuntime({ threads }), async (runtime) => {
    const rows: ValidationRow[] = [];
    for (const topic of names) {
      for (const each of await topics[topic].load()) {
        if (each.slow && !full) continue;
        onCase?.(`${topic}: ${each.name}`);
        for (const { name, measured, expected, tolerance } of await each.run(runtime)) {
          const passed = Math.abs(measured - expected) <= tolerance;
          rows.push({
            topic,
            name: `${each.name}: ${name}`,
            source: each.source,
            measured,
            expected,
            tolerance,
            passed,
          });
        }
      }
    }
    return rows;
  });
}
