// The mean field of a fixed number of ions between two walls, after Poisson and Boltzmann:
//
//   −ε φ″ = Σ q n,      n ∝ exp(−[q φ + V]/k_BT)
//
// V is the soft core's repulsion by the mirror images. The ions' correlations are left out, and so are their charges'
// images unless the caller gives an energy for them.
import { solveBanded } from "../numerics/dense.js";
import { softCoreEnergy } from "../particles/pair-forces.js";
import type { Electrolyte } from "./electrolyte.js";

export interface ChargedWall {
  electrode: boolean;
  /** The potential of an electrode, or else the charge per area. */
  value: number;
}

/** As functions of the height. */
export interface DoubleLayer {
  density(species: number, z: number): number;
  /** Its mean is 0 if neither wall is an electrode. */
  potential(z: number): number;
  /** Electro-osmosis between no-slip walls: the velocity times the viscosity over the field. */
  flow(z: number): number;
}

const CELLS = 800;
const MOST_ITERATIONS = 400;

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** By Newton's method, with the normalisation one iteration behind. Undefined if that does not converge. */
export function doubleLayer(
  electrolyte: Electrolyte,
  width: number,
  walls: readonly ChargedWall[],
  imageEnergy: (charge: number, z: number) => number = () => 0,
): DoubleLayer | undefined {
  const { species, thermalEnergy, permittivity, core } = electrolyte;
  const h = width / CELLS;
  const heights = Float64Array.from({ length: CELLS }, (_, cell) => (cell + 0.5) * h);
  const repulsions = species.map(({ diameter }) =>
    heights.map((z) =>
      core && core.walls !== false
        ? (softCoreEnergy(core, diameter, 2 * z) + softCoreEnergy(core, diameter, 2 * (width - z))) / 2
        : 0,
    ),
  );
  const densitiesIn = (potential: Float64Array): Float64Array[] =>
    species.map(({ charge, numberDensity }, index) => {
      const energies = potential.map(
        (value, cell) =>
          (charge * value + imageEnergy(charge, heights[cell]) + repulsions[index][cell]) / thermalEnergy,
      );
      const least = Math.min(...energies);
      const weights = energies.map((energy) => Math.exp(least - energy));
      const scale = numberDensity / meanOf(weights);
      return weights.map((weight) => scale * weight);
    });
  const moment = (densities: Float64Array[], power: number): Float64Array =>
    heights.map((_, cell) =>
      species.reduce((sum, { charge }, index) => sum + charge ** power * densities[index][cell], 0),
    );
  /** Solves (−∂² + shift) x = right, where a wall fixes x or else its slope at 0. */
  const solve = (fixed: boolean[], shift: Float64Array, right: Float64Array): Float64Array => {
    const ends = (cell: number): number =>
      cell === 0 ? (fixed[0] ? 1 : -1) : cell === CELLS - 1 ? (fixed[1] ? 1 : -1) : 0;
    return solveBanded(1, (i, j) => (i === j ? (2 + ends(i)) / (h * h) + shift[i] : -1 / (h * h)), right);
  };
  const ghost = ({ electrode, value }: ChargedWall, inside: number): number =>
    electrode ? 2 * value - inside : inside + (h * value) / permittivity;
  const electrodes = walls.map(({ electrode }) => electrode);
  const unit = thermalEnergy / Math.max(...species.map(({ charge }) => Math.abs(charge)));
  let potential = new Float64Array(CELLS);
  for (let iteration = 0, change = unit < Infinity ? Infinity : 0; change > 1e-7; iteration++) {
    if (iteration === MOST_ITERATIONS) return undefined;
    const [old, densities] = [potential, densitiesIn(potential)];
    const residual = moment(densities, 1).map((charge, cell) => {
      const [below, above] = [old[cell - 1] ?? ghost(walls[0], old[0]), old[cell + 1] ?? ghost(walls[1], old[cell])];
      return charge / permittivity + (below - 2 * old[cell] + above) / (h * h);
    });
    const step = solve(
      electrodes,
      moment(densities, 2).map((sum) => sum / (permittivity * thermalEnergy)),
      residual,
    );
    const offset = electrodes.includes(true) ? 0 : meanOf(step);
    change = Math.max(...step.map((value) => Math.abs(value - offset))) / unit;
    if (!Number.isFinite(change)) return undefined;
    potential = old.map((value, cell) => value + (step[cell] - offset) / Math.max(1, change));
  }
  const densities = densitiesIn(potential);
  const flow = solve([true, true], new Float64Array(CELLS), moment(densities, 1));
  const at = (values: Float64Array, z: number): number => {
    const cell = Math.max(0, Math.min(CELLS - 2, Math.floor(z / h - 0.5)));
    return values[cell] + (z / h - 0.5 - cell) * (values[cell + 1] - values[cell]);
  };
  return {
    density: (index, z) => at(densities[index], z),
    potential: (z) => at(potential, z),
    flow: (z) => at(flow, z),
  };
}
