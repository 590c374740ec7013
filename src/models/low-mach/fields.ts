// What users can ask for. The state is the partial densities and the momentum.
import { momentumNames, velocityNames } from "../../analysis/wavevectors.js";
import { Field } from "../../grid/field.js";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { Prescribed } from "../../grid/prescribed.js";
import { parseFormula } from "../../numerics/formula/index.js";
import { InputError, RunError } from "../../runtime/errors.js";
import type { DerivedFields } from "../../simulation/model.js";
import { isCharged, massFractionNames } from "../../simulation/schema/liquid.js";
import type { LowMachModel } from "./model.js";
import { densityOf, type Problem } from "./problem.js";

/** w₀ times the coordinate along which it is averaged. That average is h_c of Donev et al. (2014). */
export const INTERFACE_HEIGHT = "interface_height";

export const partialDensityNames = ({ species }: Problem): string[] => species.map((_, s) => `partial_density_${s}`);

/** Those with memory of their own. */
export function extraNames(problem: Problem): string[] {
  const electric = problem.scheme.electrolyte === "charged" ? ["charge_density", "potential"] : ["potential"];
  const height = problem.analysis?.heightAveraged?.fields.flat().includes(INTERFACE_HEIGHT);
  return [...(isCharged(problem) ? electric : []), ...(height ? [INTERFACE_HEIGHT] : [])];
}

export function fieldNames(problem: Problem, grid: Grid): string[] {
  const primitive = ["density", ...velocityNames(grid), ...massFractionNames(problem)];
  return [...primitive, ...momentumNames(grid), ...partialDensityNames(problem), ...extraNames(problem)];
}

/** Puts the state on the equation of state at the medium's mass fractions. */
export function setPartialDensities({ medium, scheme }: LowMachModel): void {
  medium.cellDensity.forEachEntry((at) => {
    const w = medium.massFractions.map(({ data }) => data[at]);
    const density = densityOf(medium.problem, w);
    scheme.partialDensities.forEach(({ data }, s) => (data[at] = density * w[s]));
  });
}

export class LowMachFields implements DerivedFields {
  readonly fields: Record<string, Field>;
  readonly shown: string[];
  private readonly height: Prescribed | undefined;

  constructor(private readonly model: LowMachModel) {
    const { medium, scheme } = model;
    const { problem, domain } = medium;
    const held = [
      medium.cellDensity,
      scheme.velocity,
      medium.massFractions,
      scheme.projectedMomentum,
      scheme.partialDensities,
    ].flat();
    const names = fieldNames(problem, domain.grid);
    this.fields = Object.fromEntries(names.map((name, index) => [name, held[index] ?? new Field(domain)]));
    this.shown = names.filter((name) => !/^(momentum|partial|interface)/.test(name));
    if (!names.includes(INTERFACE_HEIGHT)) return;
    const value = parseFormula(`w0 * ${problem.analysis?.heightAveraged?.axis ?? AXIS_NAMES[0]}`, 1);
    this.height = Prescribed.onField(this.fields[INTERFACE_HEIGHT], { key: INTERFACE_HEIGHT, value });
  }

  refresh(): void {
    const { fields } = this;
    const { medium, scheme, time } = this.model;
    const { electric } = medium.flux;
    try {
      scheme.present(time);
    } catch (error) {
      // The fields of a run that has failed can still be read.
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      medium.velocityOf(scheme.velocity, scheme.momentum);
    }
    medium.compose(scheme.partialDensities, time, true);
    this.height?.setComposition(time, medium.massFractions);
    if (electric) fields.potential.combine(1, electric.potential, 0, electric.potential);
    if (fields.charge_density) electric?.chargeDensity(fields.charge_density, scheme.partialDensities);
  }

  /** Partial densities and momentum are set as they are. A mass fraction keeps the velocity and the equation of state. */
  assign(name: string, values: Float64Array): void {
    const { medium, scheme, time } = this.model;
    const species = massFractionNames(medium.problem).indexOf(name);
    const conserved = /^(momentum|partial)/.test(name);
    if (!conserved && species < 0 && !name.startsWith("velocity"))
      throw new InputError(`${name} follows from the mass fractions; set those.`);
    scheme.disturb();
    if (conserved) return this.model.state[name].write(values);
    medium.compose(scheme.partialDensities, time, true);
    medium.velocityOf(scheme.velocity, scheme.momentum);
    this.fields[name].write(values);
    if (species >= 0) {
      this.completeMassFractions(species);
      setPartialDensities(this.model);
      medium.compose(scheme.partialDensities, time);
    }
    medium.momentumOf(scheme.momentum, scheme.velocity);
  }

  /** The last species makes up the sum; if it is the one given, the others share what is left as they did. */
  private completeMassFractions(given: number): void {
    const { massFractions } = this.model.medium;
    const others = massFractions.slice(0, -1);
    const last = massFractions[others.length];
    last.forEachEntry((at) => {
      const [sum, left] = [others.reduce((total, { data }) => total + data[at], 0), 1 - last.data[at]];
      if (given < others.length) last.data[at] = 1 - sum;
      else for (const { data } of others) data[at] = sum === 0 ? left / others.length : (data[at] * left) / sum;
    });
  }
}
