// The gases of Srivastava et al. (2023), Table I, in cgs with the constants of the authors' code.
import type { Sphere } from "../../physics/hard-spheres.js";

export const PAPER = "Srivastava et al. (2023)";
export const BOLTZMANN = 1.38064852e-16;
const GAS_CONSTANT = 8.314462175e7;

const sphere = (molarMass: number, diameter: number): Sphere => ({
  mass: (molarMass * BOLTZMANN) / GAS_CONSTANT,
  diameter,
});

export const HELIUM = sphere(4.0026, 2.18e-8);
export const NEON = sphere(20.1797, 2.58e-8);
export const ARGON = sphere(39.948, 3.63e-8);
export const KRYPTON = sphere(83.8, 4.16e-8);
/** As in the paper's giant fluctuations, whose mean free path needs this diameter. */
export const WIDER_ARGON = sphere(39.948, 3.66e-8);

export interface Mixture {
  spheres: Sphere[];
  density: number;
  temperature: number;
}

/** At 1.01 bar. */
export const FOUR_GASES: Mixture = { spheres: [HELIUM, NEON, ARGON, KRYPTON], density: 4.815308e-4, temperature: 300 };
export const NEON_KRYPTON: Mixture = { spheres: [NEON, KRYPTON], density: 1.45e-3, temperature: 273 };

/** Equal mass fractions on cells of the given sides; the sides beyond the dimension make the depth. */
export function gasScenario(
  { spheres, density, temperature }: Mixture,
  cells: number[],
  sides: number[],
  step: number,
  tables: object = {},
): object {
  return {
    model: "compressible",
    units: "cgs",
    boltzmannConstant: BOLTZMANN,
    grid: {
      cells,
      size: cells.map((count, axis) => count * sides[axis]),
      depth: cells.length < 3 ? sides.slice(cells.length).reduce((depth, side) => depth * side) : undefined,
    },
    fluid: { density, temperature },
    species: spheres.map(({ mass, diameter }) => ({ molecularMass: mass, diameter })),
    initial: { massFractions: spheres.map(() => 1 / spheres.length) },
    time: { step, steps: 0 },
    ...tables,
  };
}

export const cube = (side: number): number[] => [side, side, side];
export const QUIET = { momentum: 0, mass: 0, heat: 0 };
