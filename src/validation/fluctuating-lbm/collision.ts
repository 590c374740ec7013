// The collision alone: on a periodic grid of one cell, streaming changes nothing.
import { models } from "../../models/registry.js";
import { dot } from "../../numerics/dense.js";
import { velocitiesOf } from "../../physics/lattice/velocity-sets.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import type { GridSystem } from "../../simulation/grid-system.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { latticeFluid, onEachLattice, SOURCE, type FluidLattice } from "./common.js";

const FLOW = [0.11, -0.07, 0.05];
const RATE = 1 / 0.8;

interface Site {
  start: number[];
  modes: string[];
  collide: (populations: number[], noise?: Record<string, number[]>) => number[];
}

function withSite<T>(scenario: object, runtime: Runtime, use: (site: Site) => T): Promise<T> {
  const unchecked = { ...scenario, time: { step: 1, steps: 0, allowUnstable: true } };
  return using(startSimulation(models, unchecked, { runtime }), (simulation) => {
    const fields = Object.values((simulation.system as GridSystem).model.state);
    const read = (): number[] => fields.map((field) => field.read()[0]);
    return use({
      start: read(),
      modes: Object.keys(simulation.noiseShapes),
      collide(populations, noise = {}) {
        fields.forEach((field, index) => field.write(Float64Array.of(populations[index])));
        simulation.step(1, { noise });
        return read();
      },
    });
  });
}

const difference = (a: number[], b: number[]): number[] => a.map((value, index) => value - b[index]);
const vanishes = (name: string, values: number[], tolerance: number): Comparison => ({
  name,
  measured: largestOf(values, Math.abs),
  expected: 0,
  tolerance,
});

/** The columns of B in f* = A f + B η. */
const kicks = ({ start, modes, collide }: Site): number[][] =>
  modes.map((mode) => difference(collide(start, { [mode]: [1] }), collide(start)));

/** With 3ρk_BT = 1 and every rate 1, column v of B is w M_v/√b_v. */
function norms(lattice: FluidLattice, runtime: Runtime): Promise<Comparison> {
  const weights = velocitiesOf(lattice).map(({ weight }) => weight);
  return withSite(latticeFluid(lattice, [1, 1, 1], 0, { viscosity: 1 / 6, temperature: 1 / 3 }), runtime, (site) => {
    const columns = kicks(site);
    const errors = columns.flatMap((left, v) => {
      const overWeights = left.map((value, i) => value / weights[i]);
      return columns.map((right, w) => dot(overWeights, right) - Number(v === w));
    });
    return vanishes(`${lattice}, Σ w M M/b less the identity`, errors, 1e-14);
  });
}

function fixedPoint(lattice: FluidLattice, runtime: Runtime): Promise<Comparison[]> {
  const velocity = FLOW.slice(0, Number(lattice[1]));
  const scenario = { ...latticeFluid(lattice, [1, 1, 1], 0, { temperature: 1 / 3000 }), initial: { velocity } };
  return withSite(scenario, runtime, ({ start, modes, collide }) => {
    const kicked = collide(start, Object.fromEntries(modes.map((mode, index) => [mode, [Math.cos(index * index)]])));
    const carried = (axis: number): number[] => velocitiesOf(lattice).map(({ c }) => c[axis]);
    const errors = velocity.map((speed, axis) => dot(kicked, carried(axis)) - speed);
    return [
      vanishes(`${lattice}, change of the equilibrium`, difference(collide(start), start), 1e-14),
      vanishes(`${lattice}, change of ρ and ρu by noise`, [kicked.reduce((sum, f) => sum + f, -1), ...errors], 1e-14),
    ];
  });
}

function balance(lattice: FluidLattice, collision: string, runtime: Runtime): Promise<Comparison> {
  const [density, temperature, impulse] = [0.9, 1 / 3000, 1e-6];
  const scenario = latticeFluid(lattice, [1, 1, 1], 0, { density, temperature }, { collision });
  const variances = velocitiesOf(lattice).map(({ weight }) => 3 * density * temperature * weight);
  return withSite(scenario, runtime, (site) => {
    const { start, collide } = site;
    const responses = start.map((f, j) =>
      difference(collide(start.with(j, f + impulse)), collide(start.with(j, f - impulse))).map(
        (change) => (change * Math.sqrt(variances[j])) / (2 * impulse),
      ),
    );
    const columns = [...responses, ...kicks(site)];
    const errors = variances.flatMap((left, i) =>
      variances.map(
        (right, j) =>
          columns.reduce((sum, each) => sum + each[i] * each[j], 0) / Math.sqrt(left * right) - Number(i === j),
      ),
    );
    return vanishes(`${lattice}, ${collision}, (A W Aᵀ + B Bᵀ − W)/W`, errors, 1e-8);
  });
}

/** In the basis of monomials, the shear stresses relax at ω and all else takes its value at equilibrium. */
function monomialBasis(runtime: Runtime): Promise<Comparison[]> {
  const velocities = velocitiesOf("D2Q9");
  const scenario = { ...latticeFluid("D2Q9", [1, 1], 0), initial: { velocity: FLOW.slice(0, 2) } };
  return withSite(scenario, runtime, ({ start, collide }) => {
    const before = start.map((f, i) => f * (1 + 0.2 * Math.sin(i * i)));
    const moment = (f: number[], p: number, q: number, [ux, uy] = [0, 0]): number =>
      velocities.reduce((sum, { c }, i) => sum + f[i] * (c[0] - ux) ** p * (c[1] - uy) ** q, 0);
    const density = moment(before, 0, 0);
    const u: [number, number] = [moment(before, 1, 0) / density, moment(before, 0, 1) / density];
    const normal = ((1 - RATE) * (moment(before, 2, 0, u) - moment(before, 0, 2, u))) / 2;
    const expected = [
      [density, 0, density / 3 - normal],
      [0, (1 - RATE) * moment(before, 1, 1, u), 0],
      [density / 3 + normal, 0, density / 9],
    ];
    const after = collide(before);
    const errors = expected.flatMap((row, p) => row.map((value, q) => moment(after, p, q, u) - value));
    return [vanishes("D2Q9, largest difference in a central moment", errors, 1e-14)];
  });
}

export const collisionCases: ValidationCase[] = [
  {
    name: "Norms of the modes",
    source: `${SOURCE}, eqs. 22 and 52`,
    run: (runtime) => onEachLattice((lattice) => norms(lattice, runtime)),
  },
  {
    name: "Fixed point",
    source: `${SOURCE}, test 1`,
    run: (runtime) => onEachLattice((lattice) => fixedPoint(lattice, runtime)),
  },
  {
    name: "Balance of the collision",
    source: `${SOURCE}, eq. 36`,
    run: (runtime) =>
      onEachLattice(async (lattice) => [
        await balance(lattice, "central-moments", runtime),
        await balance(lattice, "raw-moments", runtime),
        await balance(lattice, "bgk", runtime),
      ]),
  },
  { name: "The non-orthogonal basis", source: `${SOURCE}, eqs. 19 and 66`, run: monomialBasis },
];
