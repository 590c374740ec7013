// What users can ask for besides the state: an electrolyte's charge and potential, and the molecules that react.
import { velocityNames } from "../../analysis/wavevectors.js";
import { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { InputError } from "../../runtime/errors.js";
import type { DerivedFields } from "../../simulation/model.js";
import { isCharged, massFractionNames } from "../../simulation/schema/liquid.js";
import type { MixtureModel } from "./model.js";
import type { Scenario } from "./schema.js";

function moleculeNames({ species, reactions }: Scenario): string[] {
  return reactions.length > 0 ? species.map((_, s) => `molecules_${s}`) : [];
}

/** An electroneutral liquid has no charge to show. */
function electricNames(scenario: Scenario): string[] {
  if (!isCharged(scenario)) return [];
  return scenario.scheme.electrolyte === "charged" ? ["charge_density", "potential"] : ["potential"];
}

export function derivedNames(scenario: Scenario): string[] {
  return [...electricNames(scenario), ...moleculeNames(scenario)];
}

export function fieldNames(scenario: Scenario, grid: Grid): string[] {
  return [
    ...(scenario.scheme.flow ? velocityNames(grid) : []),
    ...massFractionNames(scenario),
    ...derivedNames(scenario),
  ];
}

export class MixtureFields implements DerivedFields {
  readonly fields: Record<string, Field>;
  readonly shown: string[];

  constructor(private readonly model: MixtureModel) {
    const { scenario, state, domain } = model;
    this.fields = { ...state, ...Object.fromEntries(derivedNames(scenario).map((name) => [name, new Field(domain)])) };
    this.shown = [...Object.keys(state), ...electricNames(scenario)];
  }

  /** The potential is that of the mean fluxes, without the part that cancels the noise's current. */
  refresh(): void {
    const { fields } = this;
    const { scenario, fluxes, massFractions, liquid, domain, time } = this.model;
    const mass = scenario.fluid.density * domain.grid.cellVolume;
    moleculeNames(scenario).forEach((name, s) =>
      fields[name].combine(mass / liquid.masses[s], massFractions[s], 0, massFractions[s]),
    );
    const { electric } = fluxes;
    if (!electric) return;
    fluxes.findPotential(massFractions, time);
    fields.potential.combine(1, electric.potential, 0, electric.potential);
    if (fields.charge_density) electric.chargeDensity(fields.charge_density, massFractions);
  }

  assign(name: string, values: Float64Array): void {
    const field = this.model.state[name] as Field | undefined;
    if (!field) throw new InputError(`${name} follows from the mass fractions; set those.`);
    field.write(values);
  }
}
