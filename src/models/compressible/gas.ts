// The thermodynamics and transport of a scenario's gas, one state at a time.
import type { GasKernels, Mixture } from "../../../build/kernels/gas.js";
import { dot, matrixOf, type Matrix } from "../../numerics/dense.js";
import { HardSphereTransport, type Transport } from "../../physics/hard-spheres.js";
import { boltzmannOf, molecularMassOf } from "../../physics/units.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { Scenario } from "./schema.js";

export interface GasPoint {
  partialDensities: number[];
  temperature: number;
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export class Gas {
  readonly boltzmann: number;
  readonly masses: number[];
  /** c_v, per mass. */
  readonly specificHeats: number[];
  readonly mixture: Mixture;
  readonly hardSpheres: HardSphereTransport;

  constructor(
    workspace: Workspace,
    kernels: GasKernels,
    private readonly scenario: Scenario,
  ) {
    const { species, units, fluid } = scenario;
    const boltzmann = (this.boltzmann = boltzmannOf(scenario));
    const masses = (this.masses = species.map(
      ({ molecularMass, molarMass = 0 }) => molecularMass ?? molecularMassOf(molarMass, units),
    ));
    this.specificHeats = species.map(({ degreesOfFreedom }, k) => (degreesOfFreedom * boltzmann) / (2 * masses[k]));
    this.mixture = { species: species.length, boltzmann, masses, specificHeats: this.specificHeats };
    const spheres = species.map(({ diameter = 1 }, k) => ({ mass: masses[k], diameter }));
    this.hardSpheres = new HardSphereTransport(workspace, kernels, spheres, boltzmann, fluid.thermodiffusion);
  }

  numberDensity(partialDensities: readonly number[]): number {
    return total(partialDensities.map((density, k) => density / this.masses[k]));
  }

  pressure({ partialDensities, temperature }: GasPoint): number {
    return this.boltzmann * temperature * this.numberDensity(partialDensities);
  }

  /** The adiabatic one. */
  soundSpeed(point: GasPoint): number {
    const pressure = this.pressure(point);
    const ratio = 1 + pressure / (point.temperature * dot(point.partialDensities, this.specificHeats));
    return Math.sqrt((ratio * pressure) / total(point.partialDensities));
  }

  transport(point: GasPoint): Transport {
    const { viscosity, conductivity } = this.scenario.fluid;
    const spheres = this.hardSpheres.at(point.temperature, this.pressure(point), this.moleFractions(point));
    return {
      ...spheres,
      viscosity: viscosity ?? spheres.viscosity,
      conductivity: conductivity ?? spheres.conductivity,
    };
  }

  /** At equilibrium the ρ_k and T fluctuate independently; these are the roots of their structure factors. */
  thermalScales({ partialDensities, temperature }: GasPoint): number[] {
    const ofTemperature = temperature * Math.sqrt(this.boltzmann / dot(partialDensities, this.specificHeats));
    return [...partialDensities.map((density, k) => Math.sqrt(this.masses[k] * Math.max(density, 0))), ofTemperature];
  }

  /**
   * The linearised equations for (ρ_k…, T, i v) along a wavevector, each variable over its thermal scale:
   * d/dt = k sound − k² damping. Then `sound` is antisymmetric and `damping` symmetric, by Onsager's relations.
   */
  linearised(given: GasPoint): { sound: Matrix; damping: Matrix } {
    const { masses, boltzmann } = this;
    const { temperature } = given;
    const least = 1e-12 * this.numberDensity(given.partialDensities);
    const partialDensities = given.partialDensities.map((density, k) => Math.max(density, least * masses[k]));
    const point = { partialDensities, temperature };
    const n = masses.length;
    const [density, numberDensity] = [total(partialDensities), this.numberDensity(partialDensities)];
    const moles = this.moleFractions(point);
    const { viscosity, conductivity, soretRatios, diffusion } = this.transport(point);
    const scales = [...this.thermalScales(point), Math.sqrt((boltzmann * temperature) / density)];
    const heatCapacity = dot(partialDensities, this.specificHeats);

    // δp/p and the diffusion force d_l, for a unit change of each scalar.
    const compression = (j: number): number => (j < n ? 1 / (masses[j] * numberDensity) : 1 / temperature);
    const force = (l: number, j: number): number =>
      (j < n ? Number(l === j) : moles[l] * (1 + soretRatios[l])) * compression(j) -
      (partialDensities[l] / density) * compression(j);
    const loss = matrixOf(
      n,
      n + 1,
      (k, j) => partialDensities[k] * diffusion[k].reduce((sum, entry, l) => sum + entry * force(l, j), 0),
    );
    const cooling = (j: number): number =>
      ((j === n ? conductivity : 0) +
        boltzmann * temperature * total(masses.map((mass, k) => ((1 + soretRatios[k]) * loss[k][j]) / mass))) /
      heatCapacity;
    const longitudinal = ((4 / 3) * viscosity + this.scenario.fluid.bulkViscosity) / density;
    const push = (j: number): number =>
      j > n ? 0 : (this.pressure(point) * compression(j) * scales[j]) / (density * scales[n + 1]);
    return {
      sound: matrixOf(n + 2, n + 2, (i, j) => (i > n ? push(j) : j > n ? -push(i) : 0)),
      damping: matrixOf(n + 2, n + 2, (i, j) => {
        if (i > n || j > n) return i === j ? longitudinal : 0;
        return ((i < n ? loss[i][j] : cooling(j)) * scales[j]) / scales[i];
      }),
    };
  }

  private moleFractions({ partialDensities }: GasPoint): number[] {
    const numberDensity = this.numberDensity(partialDensities);
    return partialDensities.map((density, k) => density / (this.masses[k] * numberDensity));
  }
}
