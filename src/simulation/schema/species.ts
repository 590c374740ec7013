// What `[[species]]` means in every model of a mixture.
import type { UnitSystem } from "../../physics/units.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { positive } from "./values.js";

export const massKeys = {
  molecularMass: positive.optional().describe("The mass of a molecule. Give this or molarMass."),
  molarMass: positive.optional().describe("In g/mol, with si or cgs units."),
};

export function requireMass(
  key: string,
  { molecularMass, molarMass }: { molecularMass?: number; molarMass?: number },
  units: UnitSystem,
): void {
  if ((molecularMass === undefined) === (molarMass === undefined))
    throw new InputError(`${key} needs one of molecularMass and molarMass.`);
  if (molarMass !== undefined && units === "reduced") {
    throw new InputError(
      `${key}.molarMass is in g/mol, which reduced units do not have; set units, or give molecularMass.`,
    );
  }
}

export function requireEverySpecies(key: string, values: unknown, count: number): void {
  if (!Array.isArray(values) || values.length !== count) {
    throw new InputError(
      `${key} is ${values === undefined ? "missing" : quote(values)}; it must be a list of ${count}, one for each species.`,
    );
  }
}
