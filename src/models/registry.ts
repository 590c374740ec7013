import type * as z from "zod";
import type { ModelRegistry } from "../simulation/model.js";

export const models: ModelRegistry = {
  incompressible: {
    description: "Incompressible fluctuating flow with a passive solute (Balboa Usabiaga et al. 2012)",
    load: async () => (await import("./incompressible/index.js")).incompressible,
  },
  isothermal: {
    description: "Isothermal compressible fluctuating flow with a passive solute (Balboa Usabiaga et al. 2012)",
    load: async () => (await import("./isothermal/index.js")).isothermal,
  },
  compressible: {
    description: "Compressible fluctuating flow of an ideal gas mixture (Srivastava et al. 2023)",
    load: async () => (await import("./compressible/index.js")).compressible,
  },
  burgers: {
    description: "The fluctuating Burgers equation in one dimension (Delong et al. 2013)",
    load: async () => (await import("./burgers/index.js")).burgers,
  },
  "advection-diffusion": {
    description: "A scalar that diffuses with noise in a uniform flow (Donev et al. 2010)",
    load: async () => (await import("./advection-diffusion/index.js")).advectionDiffusion,
  },
  mixture: {
    description: "Boussinesq liquid mixtures with reactions and ions (Kim et al. 2018, Donev et al. 2019)",
    load: async () => (await import("./mixture/index.js")).mixture,
  },
  "low-mach": {
    description: "Liquids of different densities that mix, without sound (Donev et al. 2014, Nonaka et al. 2015)",
    load: async () => (await import("./low-mach/index.js")).lowMach,
  },
  ddft: {
    description: "Fluctuating dynamical density functional theory (Russo et al. 2021)",
    load: async () => (await import("./ddft/index.js")).ddft,
  },
  "lattice-boltzmann": {
    description: "Fluctuating lattice Boltzmann, with walls and obstacles (De Rosis and Zhou 2026)",
    load: async () => (await import("./lattice-boltzmann/index.js")).latticeBoltzmann,
  },
  "two-phase": {
    description: "Two immiscible fluids by phase-field lattice Boltzmann (De Rosis and Enan 2021)",
    load: async () => (await import("./two-phase/index.js")).twoPhase,
  },
  ions: {
    description: "Discrete ions in a fluctuating solvent, periodic or in a slit (Ladiges et al. 2021)",
    load: async () => (await import("./ions/index.js")).ions,
  },
  "slab-ions": {
    description: "Brownian ions between dielectric walls or electrodes (Maxian et al. 2021)",
    load: async () => (await import("./slab-ions/index.js")).slabIons,
  },
};

/** A scenario of any model, as its schema takes it. */
export type Scenario = z.input<
  (
    | typeof import("./incompressible/schema.js")
    | typeof import("./isothermal/schema.js")
    | typeof import("./compressible/schema.js")
    | typeof import("./mixture/schema.js")
    | typeof import("./burgers/schema.js")
    | typeof import("./advection-diffusion/schema.js")
    | typeof import("./low-mach/schema.js")
    | typeof import("./ddft/schema.js")
    | typeof import("./lattice-boltzmann/schema.js")
    | typeof import("./two-phase/schema.js")
    | typeof import("./ions/schema.js")
    | typeof import("./slab-ions/schema.js")
  )["schema"]
>;
