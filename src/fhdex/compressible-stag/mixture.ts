// The gases, and the ambient state that rho0, rhobar and T_init give.
import type { Table } from "../../io/toml.js";
import { dot } from "../../numerics/dense.js";
import { readBoltzmann, readTemperature } from "../common.js";
import { ANY, NON_NEGATIVE, POSITIVE, WHOLE, wholeFrom, type Inputs } from "../inputs.js";

const MOST_SPECIES = 32;
const SUM_TOLERANCE = 1e-6;

/** Whether a value that others determine agrees with them, allowing for typing it to three or four digits. */
export const agrees = (given: number, implied: number): boolean => Math.abs(given / implied - 1) < 1e-3;

export const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
export const sumsToOne = (values: number[]): boolean => Math.abs(total(values) - 1) <= SUM_TOLERANCE;

export class Mixture {
  readonly count: number;
  readonly molarMasses: number[];
  /** R/M of each species. */
  readonly gasConstants: number[];
  /** c_v, per mass. */
  readonly specificHeats: number[];
  /** The energy per mass at T = 0. Without reactions it only moves the zero of energy. */
  readonly formationEnergies: number[];
  readonly species: Table[];
  readonly density: number;
  readonly temperature: number;

  constructor(private readonly inputs: Inputs) {
    const count = (this.count = inputs.number("nspecies", wholeFrom(1, MOST_SPECIES), 2));
    if (inputs.number("algorithm_type", WHOLE, 0) !== 2 && count > 1)
      throw inputs.fault("algorithm_type", "it must be 2, since in fluctus several species always move and diffuse.");
    const boltzmann = readBoltzmann(inputs);
    if (inputs.has("avogadro") && inputs.has("Runiv")) throw inputs.fault("avogadro", "give it or Runiv, not both.");
    const universal = inputs.has("avogadro")
      ? boltzmann * inputs.number("avogadro", POSITIVE)
      : inputs.number("Runiv", POSITIVE, 8.314462175e7);
    this.molarMasses = inputs.numbers("molmass", count, POSITIVE, 1);
    this.gasConstants = this.molarMasses.map((mass) => universal / mass);
    const freedoms = this.readFreedoms();
    this.specificHeats = freedoms.map((freedom, k) => (freedom * this.gasConstants[k]) / 2);
    this.formationEnergies = inputs.numbers("e0", count, ANY, 0);
    if (this.formationEnergies.some((energy) => energy !== 0))
      inputs.warn("e0", "without reactions it only moves the zero of energy, and energy_density leaves it out.");
    this.species = inputs.numbers("diameter", count, POSITIVE, 1).map((diameter, k) => ({
      molecularMass: boltzmann / this.gasConstants[k],
      diameter,
      degreesOfFreedom: freedoms[k],
    }));
    this.density = inputs.number("rho0", POSITIVE, 1);
    this.temperature = readTemperature(inputs, POSITIVE);
  }

  get massFractions(): number[] {
    return this.fractions("rhobar");
  }

  get pressure(): number {
    return this.density * this.gasConstant(this.massFractions) * this.temperature;
  }

  gasConstant(massFractions: number[]): number {
    return dot(massFractions, this.gasConstants);
  }

  fractions(key: string): number[] {
    const values = this.inputs.numbers(key, this.count, NON_NEGATIVE, this.count === 1 ? 1 : undefined);
    if (!sumsToOne(values)) throw this.inputs.fault(key, `its first ${this.count} values must sum to 1.`);
    return values;
  }

  /** A negative hcv or hcp follows from dof. */
  private readFreedoms(): number[] {
    const { inputs, count, gasConstants } = this;
    const [atVolume, atPressure] = ["hcv", "hcp"].map((key) => inputs.numbers(key, count, ANY, -1));
    const written = (k: number): number => inputs.numbers("dof", count, ANY)[k];
    return gasConstants.map((gasConstant, k) => {
      const freedom = atVolume[k] < 0 ? written(k) : (2 * atVolume[k]) / gasConstant;
      if (!(freedom > 0)) throw inputs.fault(atVolume[k] < 0 ? "dof" : "hcv", "a specific heat must be positive.");
      const ideal = (freedom / 2 + 1) * gasConstant;
      if (!agrees(atPressure[k] < 0 ? (written(k) / 2 + 1) * gasConstant : atPressure[k], ideal))
        throw inputs.fault("hcp", `an ideal gas has c_p = c_v + Runiv/molmass, here ${ideal} for species ${k + 1}.`);
      return freedom;
    });
  }
}
