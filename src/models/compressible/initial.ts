import { velocityNames } from "../../analysis/wavevectors.js";
import { copyIntoGhosts } from "../../grid/boundary.js";
import type { Field } from "../../grid/field.js";
import { thermalise } from "../../grid/noise.js";
import { perMass, perVolume } from "../../grid/per-mass.js";
import { Prescribed } from "../../grid/prescribed.js";
import { FIRST_INITIAL_STREAM } from "../../grid/runge-kutta.js";
import { dot } from "../../numerics/dense.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import type { GasFields } from "./fields.js";
import type { Gas } from "./gas.js";
import type { Scenario } from "./schema.js";

/** How far mass fractions may miss a sum of 1; the last species makes up the difference. */
const SUM_TOLERANCE = 1e-6;

export function requirePositive(key: string, value: number): void {
  if (!(value > 0)) throw new InputError(`${key} reaches ${value}; it must be positive everywhere.`);
}

export function requireComposition(key: string, fractions: readonly Float64Array[], at: number): void {
  let sum = 0;
  for (let k = 0; k < fractions.length; k++) {
    if (fractions[k][at] < -1e-12)
      throw new InputError(`${key}[${k}] reaches ${fractions[k][at]}; it must not be negative.`);
    sum += fractions[k][at];
  }
  if (Math.abs(sum - 1) > SUM_TOLERANCE)
    throw new InputError(`${key} sums to ${sum} somewhere; it must sum to 1 everywhere.`);
}

/** Sets the primitive fields to `[initial]`. */
export function evaluateInitial({ initial, fluid }: Scenario, files: InputFiles, gas: Gas, fields: GasFields): void {
  const { density, temperature, pressure, velocity, massFractions } = fields;
  const set = (field: Field, key: string, value: FieldValue, name = key): void =>
    Prescribed.onField(field, prescribe(`initial.${key}`, value, files, name)).setTime(0);
  const scalars = {
    density: initial.density ?? fluid.density,
    temperature: initial.temperature ?? fluid.temperature,
    pressure: initial.pressure ?? 1,
  };
  for (const [name, value] of Object.entries(scalars)) {
    const field = fields.fields[name];
    set(field, name, value);
    field.forEachEntry((at) => field.data[at] > 0 || requirePositive(`initial.${name}`, field.data[at]));
  }
  velocityNames(density.domain.grid).forEach((name, axis) =>
    set(velocity[axis], `velocity[${axis}]`, initial.velocity?.[axis] ?? 0, name),
  );
  massFractions.forEach((field, k) =>
    set(field, `massFractions[${k}]`, initial.massFractions?.[k] ?? 0, `mass_fraction_${k}`),
  );

  const fractions = massFractions.map(({ data }) => data);
  density.forEachEntry((at) => {
    if (fractions.length > 0) requireComposition("initial.massFractions", fractions, at);
    const ideal = gas.pressure(fields.pointAt(at));
    if (initial.pressure === undefined) pressure.data[at] = ideal;
    else (initial.density === undefined ? density : temperature).data[at] *= pressure.data[at] / ideal;
  });
}

/** Adds equilibrium fluctuations to the primitive fields, keeping the mass of each species. */
export function addFluctuations(factor: number, gas: Gas, fields: GasFields, label: Omit<NoiseLabel, "stream">): void {
  const { density, temperature, velocity, massFractions } = fields;
  const scale = factor / density.domain.grid.cellVolume;
  let stream = FIRST_INITIAL_STREAM;
  const add = (field: Field, variance: (value: number, at: number) => number): void =>
    thermalise(field, { ...label, stream: stream++ }, (value, at) => scale * variance(value, at));

  // A face takes the values of the cell above it, which at the high side is a ghost.
  for (const field of [density, temperature]) copyIntoGhosts(field);
  for (const component of velocity)
    add(component, (_, at) => (gas.boltzmann * temperature.data[at]) / density.data[at]);
  add(
    temperature,
    (value, at) => (gas.boltzmann * value * value) / dot(fields.pointAt(at).partialDensities, gas.specificHeats),
  );
  // For a moment the mass fractions hold partial densities.
  massFractions.forEach((field) => perVolume(field, field, density));
  const partialDensities = massFractions.length > 0 ? massFractions : [density];
  partialDensities.forEach((field, k) => add(field, (value) => gas.masses[k] * Math.max(value, 0)));
  massFractions.forEach((field, k) => density.combine(Number(k > 0), k > 0 ? density : field, 1, field));
  massFractions.forEach((field) => perMass(field, field, density));
  density.forEachEntry((at) => {
    if (density.data[at] > 0 && temperature.data[at] > 0) return;
    throw new InputError(
      "noise.initial makes a density or a temperature negative, as the cells hold too few molecules; use larger cells.",
    );
  });
}
