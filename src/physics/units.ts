export const UNIT_SYSTEMS = ["reduced", "si", "cgs"] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

/** Boltzmann's constant, exact by the definition of the SI. */
export const BOLTZMANN: Record<UnitSystem, number> = { reduced: 1, si: 1.380649e-23, cgs: 1.380649e-16 };

export function boltzmannOf({ units, boltzmannConstant }: { units: UnitSystem; boltzmannConstant?: number }): number {
  return boltzmannConstant ?? BOLTZMANN[units];
}

const AVOGADRO = 6.02214076e23;

/** The mass of a molecule, from a molar mass in g/mol. */
export function molecularMassOf(molarMass: number, units: UnitSystem): number {
  return molarMass / (units === "si" ? 1000 * AVOGADRO : AVOGADRO);
}
