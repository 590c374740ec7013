// The interface coupled to its flow, in lattice units. Free-slip walls are mirrors, so a symmetric flow needs only a part
// of its box.
import type { ScalarObservable } from "../../analysis/observable.js";
import { createSimulation, type Simulation } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, conservationRow, within } from "../common.js";
import { SOURCE } from "./tracking.js";

const valueOf = (simulation: Simulation, name: string): number =>
  (simulation.summary().observables[name] as ScalarObservable).value;

const MIRROR = { velocity: "free-slip" };

/** The light fluid has unit density, and both have one kinematic viscosity. */
function fluids(cells: number[], density: number, viscosity: number, surfaceTension: number, steps = 0): object {
  return {
    model: "two-phase",
    grid: { cells, size: cells },
    fluid: { heavy: { density, viscosity: density * viscosity }, light: { density: 1, viscosity }, surfaceTension },
    time: { step: 1, steps },
  };
}

async function invariants(runtime: Runtime): Promise<Comparison[]> {
  const [velocity, force, density, steps] = [[0.11, -0.07, 0.05], 3e-4, 2.3, 10];
  const base = { ...fluids([7, 6, 5], density, 0.07, 0.003, steps), interface: { width: 3, mobility: 0.02 } };
  const uniform = { ...base, initial: { phase: 1, velocity, pressure: 0.01 } };
  const changes = (scenario: object, expected: Record<string, number>): Promise<number> =>
    afterRun(scenario, runtime, (simulation) =>
      largestOf(Object.entries(expected), ([name, value]) =>
        largestOf(simulation.field(name).data, (each) => Math.abs(each / value - 1)),
      ),
    );
  const stirred = { ...base, initial: { distance: "2 * sin(x + y) - cos(z)", velocity }, boundaries: { y: {} } };
  const steady = await changes(uniform, {
    phase: 1,
    pressure: 0.01,
    velocity_x: 0.11,
    velocity_y: -0.07,
    velocity_z: 0.05,
  });
  const pushed = await changes(
    { ...uniform, forces: { body: [force, 0, 0] } },
    { velocity_x: 0.11 + (steps * force) / density },
  );
  return [
    await conservationRow("Σφ", stirred, 100, ["phase"], runtime),
    { name: "an equilibrium, largest relative change", measured: steady, expected: 0, tolerance: 1e-12 },
    { name: "u under a force, relative error", measured: pushed, expected: 0, tolerance: 1e-12 },
  ];
}

/** A quarter of a drop of radius 16 in a periodic box of 64². */
function laplace(density: number, runtime: Runtime): Promise<Comparison> {
  const scenario = {
    ...fluids([32, 32], density, 0.1, 0.01, 12000),
    interface: { width: 4, mobility: 0.05 },
    boundaries: { x: MIRROR, y: MIRROR },
    initial: { distance: "16 - sqrt(x^2 + y^2)" },
  };
  return afterRun(scenario, runtime, (simulation) => {
    const radius = Math.sqrt((4 * valueOf(simulation, "volume_heavy")) / Math.PI);
    return within(
      0.04,
      `Δp R/σ at a density ratio of ${density}`,
      (valueOf(simulation, "pressure_jump") * radius) / 0.01,
      1,
    );
  });
}

/** Two layers between walls, driven along them: the stress is continuous, and so is the velocity. */
function layers(runtime: Runtime): Promise<Comparison[]> {
  const [half, force, heavy, light] = [40, 1e-7, 0.9, 0.3];
  const scenario = {
    ...fluids([1, 2 * half], heavy / light, light, 0, 25000),
    interface: { width: 3, mobility: 0.05 },
    boundaries: { y: {} },
    initial: { distance: `${half} - y` },
    forces: { body: [force, 0] },
  };
  const exact = (y: number): number =>
    ((force * half * half) / (2 * (y < 0 ? heavy : light))) *
    ((2 * (y < 0 ? heavy : light) + y * (heavy - light)) / (heavy + light) - y * y);
  return afterRun(scenario, runtime, (simulation) => {
    const { data } = simulation.field("velocity_x");
    return [20, 60].map((j) => within(0.03, `u in cell ${j}`, data[j], exact((j + 0.5) / half - 1)));
  });
}

interface Overturn {
  dimension: number;
  side: number;
  width: number;
  /** The spike's height over the side, at every half of the time unit. */
  references: { label: string; heights: number[]; tolerance: number }[];
}

function rayleighTaylor({ dimension, side, width, references }: Overturn, runtime: Runtime): Promise<Comparison[]> {
  const speed = 0.04;
  const [reynolds, capillary, peclet] = dimension === 2 ? [30000, 0.26, 500] : [256, 960, 1024];
  const viscosity = (speed * side) / reynolds;
  const unit = (side / speed) * (dimension === 2 ? Math.SQRT2 : 1);
  const ripple = dimension === 2 ? "0.1 * cos(pi * x / Lx)" : "0.05 * (cos(pi * x / Lx) + cos(pi * z / Lx))";
  const scenario = {
    ...fluids([side / 2, 4 * side, side / 2].slice(0, dimension), 3, viscosity, (viscosity * speed) / capillary),
    interface: { width, mobility: (speed * side) / peclet },
    boundaries: { x: MIRROR, y: {}, z: dimension === 2 ? "periodic" : MIRROR },
    initial: { distance: `y - ${side} * (2 + ${ripple})` },
    forces: { gravity: [0, -(speed * speed) / side, 0].slice(0, dimension), referenceDensity: 2 },
  };
  return using(createSimulation(scenario, { runtime }), (simulation) =>
    references[0].heights.flatMap((_, index) => {
      simulation.step(Math.round((unit * index) / 2) - simulation.steps);
      const measured = valueOf(simulation, "interface_low_y") / side;
      return references.map(({ label, heights, tolerance }) => ({
        name: `the spike at t/t₀ = ${index / 2}, ${label}`,
        measured,
        expected: heights[index],
        tolerance,
      }));
    }),
  );
}

const TABLE_VIII = { label: "table VIII", heights: [1.9, 1.829, 1.62, 1.365, 1.118, 0.863, 0.575], tolerance: 0.05 };
/** Its Navier-Stokes-Cahn-Hilliard column. */
const TABLE_IX = { label: "table IX", heights: [1.904, 1.869, 1.776, 1.618, 1.396, 1.149, 0.863], tolerance: 0.08 };
const COARSE_2D = { label: "independent", heights: [1.9, 1.833, 1.632, 1.382, 1.145, 0.902, 0.604], tolerance: 0.02 };
const COARSE_3D = { label: "independent", heights: [1.901, 1.874, 1.79, 1.645, 1.444, 1.198, 0.914], tolerance: 0.02 };

function overturn(setting: Overturn): ValidationCase {
  const name = `Rayleigh-Taylor in ${setting.dimension}D, ${setting.side} cells wide`;
  const source = `${SOURCE}, or an independent implementation on this grid`;
  return { name, source, slow: true, run: (runtime) => rayleighTaylor(setting, runtime) };
}

export const flowCases: ValidationCase[] = [
  { name: "Invariants", source: `${SOURCE}, eqs. 24, 34 and 54`, run: invariants },
  {
    name: "A drop at rest",
    source: "Laplace's law",
    run: async (runtime) => [await laplace(10, runtime), await laplace(1000, runtime)],
  },
  { name: "Two layers in a channel", source: "The exact solution for a sharp interface", run: layers },
  overturn({ dimension: 2, side: 96, width: 3, references: [TABLE_VIII, COARSE_2D] }),
  overturn({ dimension: 2, side: 256, width: 5, references: [TABLE_VIII] }),
  overturn({ dimension: 3, side: 32, width: 3, references: [COARSE_3D] }),
  overturn({ dimension: 3, side: 64, width: 5, references: [TABLE_IX] }),
];
