// Equilibrium. A uniform fluid has S = k_BT/(δμ/δρ), and each mode decays at M ρ k̃² δμ/δρ. An ideal gas in a potential
// has Boltzmann's profile.
import type { Theory } from "../../analysis/measurement.js";
import { effectiveWavevector, halfPhases } from "../../analysis/wavevectors.js";
import type { Field } from "../../grid/field.js";
import { positionOf, type Triple } from "../../numerics/block.js";
import type { FreeEnergy } from "./free-energy.js";
import type { Problem, Reservoir } from "./problem.js";
import { noiseSpectrum } from "./stencils.js";

function boltzmannProfile(
  { grid, bulk }: Problem,
  external: Field,
  mean: number,
  reservoir: Reservoir | undefined,
): Theory {
  const { thermalEnergy } = bulk.parameters;
  const potential = external.read();
  const level = reservoir?.chemicalPotential ?? potential.reduce((a, b) => Math.min(a, b));
  const weights = potential.map((value) => Math.exp((level - value) / thermalEnergy));
  const scale = reservoir ? 1 : (mean * weights.length) / weights.reduce((sum, weight) => sum + weight);
  return {
    profile(field, axis) {
      if (field !== "density") return undefined;
      const layers = new Array<number>(grid.cells[axis]).fill(0);
      weights.forEach((weight, index) => (layers[positionOf(index, grid.cells)[axis]] += weight));
      return layers.map((sum) => (scale * sum * layers.length) / weights.length);
    },
  };
}

function uniformTheory(problem: Problem, { convolution }: FreeEnergy, density: number, open: boolean): Theory {
  const { grid, bulk, scenario } = problem;
  const { randomFlux } = scenario.scheme;
  const [local, interaction] = [bulk.localStiffness(density), bulk.interactionStiffness(density)];
  if (convolution?.transforms.some((transform) => local + interaction(transform) <= 0)) return {};
  const stiffness = (mode: Triple): number => local + interaction(convolution?.transformAt(mode) ?? 0);
  const squares = (mode: Triple): number[] => effectiveWavevector(grid, mode).map((k) => k * k);
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value);
  const spectrum = (mode: Triple): number => {
    const [k2, phases] = [squares(mode), halfPhases(grid, mode)];
    const forced = total(k2.map((square, axis) => square * noiseSpectrum(randomFlux, 2 * phases[axis])));
    const balance = total(k2) > 0 ? forced / total(k2) : Number(open);
    return (balance * scenario.noise.mass * bulk.parameters.thermalEnergy) / stiffness(mode);
  };
  const ofDensity = (...fields: string[]): boolean => fields.every((field) => field === "density");
  return {
    profile: (field, axis) => (ofDensity(field) ? new Array<number>(grid.cells[axis]).fill(density) : undefined),
    structureFactor: (a, b, mode) => (ofDensity(a, b) ? spectrum(mode) : undefined),
    variance(field) {
      if (!ofDensity(field)) return undefined;
      let sum = 0;
      for (let index = 1; index < grid.cellCount; index++) sum += spectrum(positionOf(index, grid.cells));
      return sum / grid.volume;
    },
    correlation(a, b, mode) {
      const rate = scenario.fluid.mobility * density * total(squares(mode)) * stiffness(mode);
      if (!ofDensity(a, b) || grid.walledAxes.length > 0 || rate === 0) return undefined;
      const power = spectrum(mode);
      return (time) => [power * Math.exp(-rate * time), 0];
    },
  };
}

/** `range` is that of the present density. */
export function equilibriumTheory(problem: Problem, energy: FreeEnergy, mean: number, range: [number, number]): Theory {
  const { grid, scenario, table } = problem;
  const open = problem.reservoirs.filter((side) => side !== undefined);
  const reservoir = open.at(0);
  if (energy.potentialVaries || open.some(({ density }) => density !== reservoir?.density)) return {};
  const external = energy.externalAt(0);
  if (external)
    return table || scenario.freeEnergy.local !== "ideal" ? {} : boltzmannProfile(problem, external, mean, reservoir);
  const averaged = noiseSpectrum(scenario.scheme.randomFlux, 1) !== 1;
  if (grid.walledAxes.length > 0 && (table || averaged)) return {};
  // A fluid that spans both spinodals has separated.
  const phases = problem.phases.coexistence();
  if (phases && range[0] < phases.vapourSpinodal && range[1] > phases.liquidSpinodal) return {};
  return uniformTheory(problem, energy, reservoir?.density ?? mean, reservoir !== undefined);
}
