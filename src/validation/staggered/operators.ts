// Identities of the explicit operators, whose matrices are read off the real kernels.
import { Field } from "../../grid/field.js";
import type { IncompressibleModel } from "../../models/incompressible/model.js";
import type { Solute } from "../../models/incompressible/solute.js";
import { models } from "../../models/registry.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf } from "../common.js";
import {
  awkwardScenario,
  cellVolume,
  FLUID,
  MASS_FRACTION,
  PAPER,
  SOLUTE,
  SOLUTE_SPECTRUM,
  VELOCITY_SPECTRUM,
} from "./common.js";

const CELLS = [6, 5];
const STEP = 0.4;

const joined = (fields: readonly Field[]): number[] => fields.flatMap((field) => [...field.read()]);
const unit = (length: number, index: number): Float64Array => new Float64Array(length).fill(1, index, index + 1);
const minus = (a: number[], b: number[]): number[] => a.map((value, index) => value - b[index]);

function withModel<T>(
  scenario: object,
  runtime: Runtime,
  use: (model: IncompressibleModel, solute: Solute) => T,
): Promise<T> {
  return using(startSimulation(models, scenario, { runtime }), ({ system }) => {
    const model = system.model as IncompressibleModel;
    return use(model, model.solute as Solute);
  });
}

/** The solute after the explicit terms alone, carried by the model's velocity. */
function soluteOperator(
  { domain, momentum, stages }: IncompressibleModel,
  solute: Solute,
): (c: Float64Array) => number[] {
  const result = new Field(domain);
  momentum.fillGhosts(momentum.velocity, 0);
  return (c) => {
    solute.massFraction.write(c);
    solute.sum(stages[0], solute.massFraction, result, [momentum.velocity, momentum.velocity], 0);
    return joined([result]);
  };
}

/**
 * The largest entry of L + D C Dᵀ over the largest of L. `explicit` maps x to x + ½aΔt L x + noise, and the noise has
 * covariance 2aΔt σ² D C Dᵀ for the equilibrium variance σ².
 */
function imbalance(
  { noise }: IncompressibleModel,
  explicit: (state: Float64Array) => number[],
  base: Float64Array,
  unknowns: number[],
  variance: number,
): number {
  noise.supply({});
  const rest = explicit(base);
  const diffusion = unknowns.map((j) =>
    minus(minus(explicit(base.with(j, base[j] + 1)), rest), [...unit(base.length, j)]),
  );
  const forcing = Object.entries(noise.fields).flatMap(([name, { length }]) =>
    Array.from({ length }, (_, entry) => {
      noise.supply({ [name]: unit(length, entry) });
      return minus(explicit(base), rest);
    }),
  );
  const rows = unknowns.map((i) => forcing.map((column) => column[i]));
  const pairs = entriesOf([unknowns.length, unknowns.length]);
  const residual = largestOf(pairs, ([i, j]) =>
    Math.abs(diffusion[j][unknowns[i]] + dot(rows[i], rows[j]) / (4 * variance)),
  );
  return residual / largestOf(pairs, ([i, j]) => Math.abs(diffusion[j][unknowns[i]]));
}

async function balance(runtime: Runtime): Promise<Comparison[]> {
  const walls = [
    ["periodic", "periodic", undefined],
    ["no-slip", "Dirichlet", { velocity: "no-slip", massFraction: MASS_FRACTION }],
    ["free-slip", "Neumann", { velocity: "free-slip", massFraction: "no-flux" }],
  ] as const;
  const rows: Comparison[] = [];
  for (const [velocityName, soluteName, wall] of walls) {
    const scenario = awkwardScenario(CELLS, STEP, {
      boundaries: { x: wall, y: wall },
      scheme: { stress: "independent", integrator: "split" },
    });
    await withModel(scenario, runtime, (model, solute) => {
      const cells = Array.from({ length: model.domain.grid.cellCount }, (_, cell) => cell);
      const uniform = new Float64Array(cells.length).fill(MASS_FRACTION);
      const ofSolute = imbalance(
        model,
        soluteOperator(model, solute),
        uniform,
        cells,
        SOLUTE_SPECTRUM / cellVolume(CELLS),
      );

      const { momentum } = model;
      const inside = momentum.velocity.flatMap(({ shape }, axis) =>
        entriesOf(shape).map((entry) => !wall || entry[axis] % CELLS[axis] > 0),
      );
      const explicit = (state: Float64Array): number[] => {
        momentum.velocity[0].write(state);
        momentum.velocity[1].write(state.subarray(momentum.velocity[0].length));
        momentum.sum(model.stages[0], momentum.velocity, momentum.buffers[0], 0);
        return joined(momentum.buffers[0]);
      };
      const faces = [...inside.keys()].filter((face) => inside[face]);
      const ofVelocity = imbalance(
        model,
        explicit,
        new Float64Array(inside.length),
        faces,
        VELOCITY_SPECTRUM / cellVolume(CELLS),
      );
      rows.push(
        { name: `velocity, ${velocityName}`, measured: ofVelocity, expected: 0, tolerance: 1e-12 },
        { name: `solute, ${soluteName}`, measured: ofSolute, expected: 0, tolerance: 1e-12 },
      );
    });
  }
  return rows;
}

async function advection(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [name, cells, boundaries] of [
    ["periodic", [6, 5], {}],
    ["duct", [4, 5, 3], { x: {}, z: {} }],
  ] as const) {
    // Initial fluctuations make a random divergence-free velocity; without diffusion only advection is left.
    const scenario = awkwardScenario(cells, STEP, {
      boundaries,
      fluid: { ...FLUID, viscosity: 0, temperature: 0.2 },
      solute: { ...SOLUTE, diffusivity: 0 },
      noise: { initial: 1 },
      time: { step: STEP, steps: 0, allowUnstable: true },
    });
    await withModel(scenario, runtime, (model, solute) => {
      const { momentum, domain } = model;
      const count = domain.grid.cellCount;
      const explicit = soluteOperator(model, solute);
      const advected = (c: Float64Array): number[] => minus(explicit(c), [...c]);
      const columns = Array.from({ length: count }, (_, cell) => advected(unit(count, cell)));
      const size = largestOf(columns.flat(), Math.abs);
      const symmetric = largestOf(entriesOf([count, count]), ([i, j]) => Math.abs(columns[i][j] + columns[j][i]));
      const ofUniform = largestOf(advected(new Float64Array(count).fill(1)), Math.abs);
      momentum.sum(model.stages[0], momentum.velocity, momentum.buffers[0], 0);
      const velocity = joined(momentum.velocity);
      const change = minus(joined(momentum.buffers[0]), velocity);
      const work = dot(velocity, change) / Math.sqrt(dot(velocity, velocity) * dot(change, change));
      rows.push(
        { name: `${name}, w·Sc + c·Sw`, measured: symmetric / size, expected: 0, tolerance: 1e-12 },
        { name: `${name}, S1`, measured: ofUniform / size, expected: 0, tolerance: 1e-12 },
        { name: `${name}, work of momentum advection`, measured: work, expected: 0, tolerance: 1e-12 },
      );
    });
  }
  return rows;
}

export const operatorCases: ValidationCase[] = [
  { name: "Balance L + D C Dᵀ", source: `${PAPER}, eq. 54`, run: balance },
  { name: "Skew-adjoint advection", source: `${PAPER}, eq. 44`, run: advection },
];
