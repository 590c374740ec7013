export const PAPER = "Balboa Usabiaga et al. (2012)";

/** Nothing equals 1 and no two sides of a cell are alike, since unit values hide wrong amplitudes. */
export const FLUID = { density: 0.9, viscosity: 0.63, temperature: 0.0013 };
export const SOLUTE = { diffusivity: 0.27, molecularMass: 0.0021 };
export const MASS_FRACTION = 0.3;
export const SPACING = [0.75, 1.1, 0.85];
const DEPTH = 1.9;

export const VISCOSITY = FLUID.viscosity / FLUID.density;
export const VELOCITY_SPECTRUM = FLUID.temperature / FLUID.density;
export const SOLUTE_SPECTRUM = (SOLUTE.molecularMass * MASS_FRACTION * (1 - MASS_FRACTION)) / FLUID.density;

export function cellVolume(cells: readonly number[]): number {
  return SPACING[0] * SPACING[1] * (cells.length === 3 ? SPACING[2] : DEPTH);
}

/** The fluid and solute above on a 2D or 3D grid; `tables` replace whole tables. */
export function awkwardScenario(cells: readonly number[], step: number, tables: object = {}): object {
  return {
    model: "incompressible",
    grid: {
      cells,
      size: cells.map((count, axis) => count * SPACING[axis]),
      depth: cells.length === 3 ? undefined : DEPTH,
    },
    fluid: FLUID,
    solute: SOLUTE,
    initial: { massFraction: MASS_FRACTION },
    time: { step, steps: 0 },
    ...tables,
  };
}
