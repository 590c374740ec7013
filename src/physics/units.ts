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

const ELEMENTARY_CHARGE = 1.602176634e-19;

/** In coulombs, in cgs too. */
export function elementaryChargeOf(units: UnitSystem): number {
  return units === "reduced" ? 1 : ELEMENTARY_CHARGE;
}

/** 1/(4πε₀), with ε₀ from CODATA 2018. */
const COULOMB_SI = 1 / (4 * Math.PI * 8.8541878128e-12);
const PAIR_ENERGY = COULOMB_SI * ELEMENTARY_CHARGE * ELEMENTARY_CHARGE;

/** Units of molecular simulation. Two unit charges a unit apart have the energy `coupling`. */
export const CHARGE_UNITS = {
  metal: { coupling: PAIR_ENERGY / (1e-10 * ELEMENTARY_CHARGE), length: "Å", charge: "e", energy: "eV" },
  real: { coupling: (PAIR_ENERGY * AVOGADRO) / (1e-10 * 4184), length: "Å", charge: "e", energy: "kcal/mol" },
  gromacs: { coupling: (PAIR_ENERGY * AVOGADRO) / (1e-9 * 1000), length: "nm", charge: "e", energy: "kJ/mol" },
  atomic: { coupling: 1, length: "bohr", charge: "e", energy: "hartree" },
  si: { coupling: COULOMB_SI, length: "m", charge: "C", energy: "J" },
  reduced: { coupling: 1, length: "length", charge: "charge", energy: "charge²/length" },
};
