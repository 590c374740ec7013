// Flows without noise whose solutions are known.
import type { Simulation } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, entriesOf, mean, within } from "../common.js";
import { latticeFluid, onEachLattice, SOURCE, type FluidLattice } from "./common.js";

function energy(simulation: Simulation): number {
  return simulation.fieldNames.reduce((sum, name) => {
    const { data } = simulation.field(name);
    const scaled = name === "density" ? data.map((density) => (density - 1) / Math.sqrt(3)) : data;
    return sum + dot(scaled, scaled);
  }, 0);
}

/** The rate at which a wave's amplitude decays over some further steps, over k². */
function damping(scenario: object, steps: number, wavenumber: number, runtime: Runtime): Promise<number> {
  return afterRun(scenario, runtime, (simulation) => {
    const before = energy(simulation);
    simulation.step(steps);
    return Math.log(before / energy(simulation)) / (2 * steps * wavenumber ** 2);
  });
}

async function shearWaves(lattice: FluidLattice, runtime: Runtime): Promise<Comparison[]> {
  const k = (2 * Math.PI) / 64;
  const viscosity = (diagonal: boolean, shearModes: string): Promise<number> => {
    const wave = `1e-5 * sin(${k} * (x + ${Number(diagonal)} * y))`;
    const velocity = [diagonal ? `-${wave}` : 0, wave, 0].slice(0, Number(lattice[1]));
    const fluid = latticeFluid(lattice, [64, diagonal ? 64 : 1, 1], 30, {}, { shearModes });
    return damping({ ...fluid, initial: { velocity } }, 100, diagonal ? Math.SQRT2 * k : k, runtime);
  };
  return [
    within(0.01, `${lattice}, ν along (1, 0, 0)`, await viscosity(false, "all"), 0.1),
    within(0.01, `${lattice}, ν along (1, 1, 0)`, await viscosity(true, "all"), 0.1),
    within(0.01, `${lattice}, the same with off-diagonal rates only`, await viscosity(true, "off-diagonal"), 1 / 6),
  ];
}

async function soundWaves(lattice: FluidLattice, runtime: Runtime): Promise<Comparison[]> {
  const k = (2 * Math.PI) / 128;
  const wave = `1e-6 * sin(${k} * x)`;
  const initial = { density: `1 + sqrt(3) * ${wave}`, velocity: [wave, 0, 0].slice(0, Number(lattice[1])) };
  const rate = (fluid: object): Promise<number> =>
    damping({ ...latticeFluid(lattice, [128, 1, 1], 50, fluid), initial }, 2000, k, runtime);
  return [
    within(0.01, `${lattice}, rate/k²`, await rate({}), (lattice === "D2Q9" ? 0.1 + 1 / 6 : 0.4 / 3 + 1 / 9) / 2),
    within(0.01, `${lattice}, the same with ζ = 0.03`, await rate({ bulkViscosity: 0.03 }), (0.4 / 3 + 0.03) / 2),
  ];
}

function taylorGreen(cells: number, expected: number, runtime: Runtime): Promise<Comparison> {
  const [speed, k, steps] = [1e-3, (2 * Math.PI) / cells, cells ** 2 / 8];
  const [x, y] = ["x", "y"].map((axis) => `${k} * (${axis} - 0.5)`);
  const initial = {
    density: `1 - ${0.75 * speed ** 2} * (cos(2 * ${x}) + cos(2 * ${y}))`,
    velocity: [`-${speed} * cos(${x}) * sin(${y})`, `${speed} * sin(${x}) * cos(${y})`],
  };
  return afterRun({ ...latticeFluid("D2Q9", [cells, cells], steps), initial }, runtime, (simulation) => {
    const amplitude = speed * Math.exp(-0.2 * k * k * steps);
    const sites = entriesOf([cells, cells]);
    const exact = [
      ...sites.map(([i, j]) => -amplitude * Math.cos(k * i) * Math.sin(k * j)),
      ...sites.map(([i, j]) => amplitude * Math.sin(k * i) * Math.cos(k * j)),
    ];
    const errors = [...simulation.field("velocity_x").data, ...simulation.field("velocity_y").data].map(
      (value, index) => value - exact[index],
    );
    return within(0.001, `error on ${cells}²`, Math.sqrt(dot(errors, errors) / dot(exact, exact)), expected);
  });
}

/** In a channel of unit width, at a fixed relaxation time, against the parabola of the continuum. */
async function channelFlow(lattice: FluidLattice, runtime: Runtime): Promise<Comparison[]> {
  const [density, viscosity, force, lid] = [0.9, 0.27, 0.002, 0.0007];
  const dimension = Number(lattice[1]);
  const error = (layers: number): Promise<number> => {
    const cells = [1, layers, 1].slice(0, dimension);
    const scenario = {
      ...latticeFluid(lattice, cells, 0, { density, viscosity }),
      grid: { cells, size: cells.map((count) => count / layers) },
      boundaries: { yLow: {}, yHigh: { velocity: [lid, 0, 0].slice(0, dimension) } },
      forces: { body: [force, 0, 0].slice(0, dimension) },
      time: { step: 1 / (3 * layers ** 2), steps: 16 * layers ** 2 },
    };
    const exact = (y: number): number => lid * y + (force * y * (1 - y)) / (2 * viscosity);
    return afterRun(scenario, runtime, (simulation) =>
      largestOf(simulation.field("velocity_x").data.entries(), ([j, u]) => Math.abs(u - exact((j + 0.5) / layers))),
    );
  };
  const [coarse, fine] = [await error(7), await error(14)];
  const slip = ((1 - (16 / 3) * 0.3 * 0.5) * force) / (8 * viscosity * 14 ** 2);
  return [
    within(0.01, `${lattice}, order from 7 to 14 cells`, Math.log2(coarse / fine), 2),
    within(0.01, `${lattice}, error on 14 cells`, fine, slip),
  ];
}

/** A staircase of radius 12 is off by a fraction of a cell, which moves the drag by a few percent. */
function cylinderArray(runtime: Runtime): Promise<Comparison[]> {
  const [side, force, viscosity] = [64, 1e-7, 1 / 6];
  const scenario = {
    ...latticeFluid("D2Q9", [side, side], 7000, { viscosity }),
    obstacles: { solid: "(x - 32)^2 + (y - 32)^2 < 144" },
    forces: { body: [force, 0] },
  };
  return afterRun(scenario, runtime, (simulation) => {
    const share = mean(simulation.field("solid").data);
    const drag = (force * side * side) / (viscosity * mean(simulation.field("velocity_x").data));
    const series = -Math.log(share) / 2 - 0.738 + share - 0.887 * share ** 2 + 2.038 * share ** 3;
    return [within(0.04, "drag/(ηU)", drag, (4 * Math.PI) / series)];
  });
}

export const flowCases: ValidationCase[] = [
  {
    name: "Shear waves",
    source: `${SOURCE}, eq. 5`,
    run: (runtime) => onEachLattice((lattice) => shearWaves(lattice, runtime)),
  },
  {
    name: "Damping of sound",
    source: "The linearised Navier-Stokes equations",
    run: (runtime) => onEachLattice((lattice) => soundWaves(lattice, runtime)),
  },
  {
    name: "Taylor-Green vortex",
    source: `${SOURCE}, test 2; errors from an independent implementation`,
    run: async (runtime) => [
      await taylorGreen(16, 1.8105e-2, runtime),
      await taylorGreen(32, 4.5009e-3, runtime),
      await taylorGreen(64, 1.1234e-3, runtime),
    ],
  },
  {
    name: "Couette-Poiseuille flow",
    source: "The parabola, and the slip of half-way bounce-back",
    run: (runtime) => onEachLattice((lattice) => channelFlow(lattice, runtime)),
  },
  { name: "A square array of cylinders", source: "The series of Sangani and Acrivos (1982)", run: cylinderArray },
];
