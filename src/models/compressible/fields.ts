// The conserved state of a gas, and the fields that follow from it.
import type { GasKernels, GasState } from "../../../build/kernels/gas.js";
import { momentumNames, velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { Field, starts, wrap } from "../../grid/field.js";
import type { Grid, Staggering } from "../../grid/grid.js";
import { perMass, perVolume } from "../../grid/per-mass.js";
import { InputError } from "../../runtime/errors.js";
import type { DerivedFields } from "../../simulation/model.js";
import type { Gas, GasPoint } from "./gas.js";

const numbered = (stem: string, count: number): string[] => Array.from({ length: count }, (_, k) => `${stem}_${k}`);

function primitiveNames(grid: Grid, species: number): string[] {
  return [
    "density",
    ...velocityNames(grid),
    "temperature",
    "pressure",
    ...numbered("mass_fraction", species > 1 ? species : 0),
  ];
}

/** The conserved fields come last, so that setting all fields in order gives a state back exactly. */
export function gasFieldNames(grid: Grid, species: number): string[] {
  return [
    ...primitiveNames(grid, species),
    ...momentumNames(grid),
    "energy_density",
    ...numbered("partial_density", species > 1 ? species : 0),
  ];
}

/** Density, energy, momentum, then the partial densities but the last. */
export function createState(
  domain: Domain,
  species: number,
  momentumAt: (axis: number) => Staggering,
): Record<string, Field> {
  return {
    density: new Field(domain),
    energy_density: new Field(domain),
    ...Object.fromEntries(momentumNames(domain.grid).map((name, axis) => [name, new Field(domain, momentumAt(axis))])),
    ...Object.fromEntries(numbered("partial_density", species - 1).map((name) => [name, new Field(domain)])),
  };
}

/** Fields in the order of `createState`, by their meaning. */
export function partsOf(state: readonly Field[]): {
  density: Field;
  energy: Field;
  momentum: Field[];
  partialDensities: Field[];
} {
  const [density, energy, ...rest] = state;
  const { dimension } = density.domain.grid;
  return { density, energy, momentum: rest.slice(0, dimension), partialDensities: rest.slice(dimension) };
}

export function stateRecord(state: readonly Field[]): GasState {
  const { density, energy, momentum, partialDensities } = partsOf(state);
  return {
    density: density.start,
    energy: energy.start,
    momentum: starts(momentum),
    partialDensities: starts(partialDensities),
  };
}

export class GasFields implements DerivedFields {
  readonly fields: Record<string, Field>;
  readonly shown: string[];
  readonly density: Field;
  readonly velocity: Field[];
  readonly temperature: Field;
  readonly pressure: Field;
  /** Empty for a single species. */
  readonly massFractions: Field[];
  /** Bytes from a cell's low momentum to its high one. */
  readonly momentumStrides: number[];
  private readonly conserved: Field[];
  private readonly lastPartialDensity: Field | undefined;

  constructor(
    private readonly kernels: GasKernels,
    private readonly gas: Gas,
    private readonly state: Record<string, Field>,
    lend: (staggering?: Staggering) => Field,
  ) {
    this.conserved = Object.values(state);
    const { density, momentum } = partsOf(this.conserved);
    const { grid } = density.domain;
    const species = gas.masses.length;
    this.density = density;
    this.velocity = momentum.map(({ staggering }) => lend(staggering));
    this.temperature = lend();
    this.pressure = lend();
    this.massFractions = species > 1 ? gas.masses.map(() => lend()) : [];
    this.lastPartialDensity = species > 1 ? lend() : undefined;
    this.momentumStrides = momentum.map(({ staggering }, axis) => (staggering[axis] ? 8 * grid.strides[axis] : 0));
    this.shown = primitiveNames(grid, species);
    const primitives = [density, ...this.velocity, this.temperature, this.pressure, ...this.massFractions];
    this.fields = Object.fromEntries(
      gasFieldNames(grid, species).map((name, index) => [
        name,
        primitives[index] ?? state[name] ?? this.lastPartialDensity,
      ]),
    );
  }

  refresh(): void {
    const { density, lastPartialDensity: last } = this;
    const { momentum, partialDensities } = partsOf(this.conserved);
    wrap(momentum);
    this.kernels.thermodynamics(density.domain.grid.pairs(5 + 3 * this.gas.masses.length), {
      mixture: this.gas.mixture,
      state: stateRecord(this.conserved),
      strides: this.momentumStrides,
      temperature: this.temperature.start,
      pressure: this.pressure.start,
    });
    this.velocity.forEach((component, axis) => perMass(component, momentum[axis], density));
    if (!last) return;
    partialDensities.forEach((partial, k) => last.combine(1, k === 0 ? density : last, -1, partial));
    [...partialDensities, last].forEach((partial, k) => perMass(this.massFractions[k], partial, density));
  }

  /**
   * Momentum, energy and partial densities are set as they are. Otherwise density, velocity, temperature and
   * composition keep their values, but for the one that is set. A pressure sets the temperature; the last species makes
   * room for any other, and all the others for the last.
   */
  assign(name: string, values: Float64Array): void {
    const field = this.fields[name];
    const wrong = ["density", "temperature", "pressure"].includes(name) ? values.findIndex((value) => value <= 0) : -1;
    if (wrong >= 0) throw new InputError(`${name}[${wrong}] is ${values[wrong]}; it must be positive.`);
    const stray = name.startsWith("mass_fraction") ? values.findIndex((value) => Math.abs(value - 0.5) > 0.6) : -1;
    if (stray >= 0)
      throw new InputError(
        `${name}[${stray}] is ${values[stray]}; noise does not take a mass fraction so far outside 0 to 1.`,
      );
    if (name in this.state && field !== this.density) return field.write(values);
    this.refresh();
    const { density, temperature, massFractions } = this;
    const before = field.data.slice();
    field.write(values);
    if (field === this.lastPartialDensity)
      return field.forEachEntry((at) => (density.data[at] += field.data[at] - before[at]));
    if (field === this.pressure) field.forEachEntry((at) => (temperature.data[at] *= field.data[at] / before[at]));
    if (field === massFractions.at(-1)) {
      const others = massFractions.slice(0, -1);
      field.forEachEntry((at) => {
        const sum = others.reduce((total, { data }) => total + data[at], 0);
        for (const { data } of others)
          data[at] = (1 - field.data[at]) * (sum === 0 ? 1 / others.length : data[at] / sum);
      });
    }
    this.conserve();
  }

  /** The state at an index of the padded arrays, from the primitive fields. */
  pointAt(at: number): GasPoint {
    const density = this.density.data[at];
    const partialDensities = this.massFractions.slice(0, -1).map(({ data }) => density * data[at]);
    partialDensities.push(partialDensities.reduce((rest, partial) => rest - partial, density));
    return { partialDensities, temperature: this.temperature.data[at] };
  }

  /** Sets the state from the density, velocity, temperature and all mass fractions but the last. */
  conserve(): void {
    const { density, temperature, massFractions, momentumStrides } = this;
    const { energy, momentum, partialDensities } = partsOf(this.conserved);
    const { specificHeats } = this.gas;
    momentum.forEach((component, axis) => perVolume(component, this.velocity[axis], density));
    partialDensities.forEach((partial, k) => perVolume(partial, massFractions[k], density));
    wrap(momentum);
    const lastHeat = specificHeats[specificHeats.length - 1];
    energy.forEachEntry((at) => {
      let [capacity, squares] = [density.data[at] * lastHeat, 0];
      for (let k = 0; k < partialDensities.length; k++)
        capacity += partialDensities[k].data[at] * (specificHeats[k] - lastHeat);
      for (let a = 0; a < momentum.length; a++) {
        const sum = momentum[a].data[at] + momentum[a].data[at + momentumStrides[a] / 8];
        squares += sum * sum;
      }
      energy.data[at] = capacity * temperature.data[at] + squares / (8 * density.data[at]);
    });
  }
}
