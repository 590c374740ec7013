// How well the grid and the step suit the species of a liquid, judged at its most unlike compositions.
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { FieldInspector } from "../grid/inspect.js";
import { dot } from "../numerics/dense.js";
import type { ElectricField } from "../physics/mixture/electric.js";
import { ambipolarDiffusivity, type LiquidPoint } from "../physics/mixture/liquid.js";
import type { SpeciesSides } from "../physics/mixture/sides.js";

/** The mean of some fields; their values where each is greatest; and the same of each reservoir. */
export function sampleCompositions(fields: readonly Field[], sides: SpeciesSides): number[][] {
  const samplesOf = (arrays: readonly Float64Array[], forEach: (visit: (at: number) => void) => void): number[][] => {
    const scans = arrays.map((data) => {
      let [sum, count, peak] = [0, 0, -1];
      forEach((at) => {
        sum += data[at];
        count++;
        if (peak < 0 || data[at] > data[peak]) peak = at;
      });
      return { mean: sum / count, peak };
    });
    return [scans.map(({ mean }) => mean), ...scans.map(({ peak }) => arrays.map((data) => data[peak]))];
  };
  return [
    ...samplesOf(
      fields.map(({ data }) => data),
      (visit) => fields[0].forEachEntry(visit),
    ),
    ...sides.all.flatMap(({ reservoir }) =>
      reservoir ? samplesOf(reservoir.values, (visit) => reservoir.values[0].forEach((_, at) => visit(at))) : [],
    ),
  ];
}

export interface LiquidAssessment {
  /** The fastest decay on the grid, and its cause. */
  rate: number;
  cause: string;
  slowestDiffusion: number;
  diagnostics: Record<string, number>;
  warnings: string[];
  remarks: string[];
}

/** The Debye length over the cell size that divides the two forms. */
const RESOLVED_SCREENING = 0.5;

function describeScreening(cells: number, form: string): { fits: boolean; text: string } {
  const fitting = cells >= RESOLVED_SCREENING ? "charged" : "electroneutral";
  const length = `The Debye length is ${cells.toPrecision(3)} cells`;
  if (form === fitting) return { fits: true, text: `${length}, so the ${form} form fits.` };
  const reason =
    form === "charged" ? "too short for the grid to resolve double layers" : "too long for cells to be neutral";
  return { fits: false, text: `${length}, ${reason}; scheme.electrolyte = "${fitting}" fits.` };
}

const mostAbundant = (amounts: readonly number[]): number => amounts.lastIndexOf(Math.max(...amounts));

/** For a `rule` that takes the last species as the solvent. */
export function solventWarnings({ moleFractions, liquid: { names } }: LiquidPoint, rule: string): string[] {
  const [solvent, last] = [mostAbundant(moleFractions), names.length - 1];
  return moleFractions[solvent] > (1 + 1e-6) * moleFractions[last]
    ? [
        `${rule} takes the last species, ${names[last]}, as the solvent, but there is more ${names[solvent]}; list the solvent last.`,
      ]
    : [];
}

/** Two species need only the first one's diffusivity, and then neither is a solvent. */
export function diluteWarnings(mean: LiquidPoint, species: readonly { diffusivity?: number }[]): string[] {
  return species.at(-1)?.diffusivity === undefined ? [] : solventWarnings(mean, "A diffusivity for each species");
}

/** Of each cation with each anion, as if they were alone in the most abundant neutral species. */
function ambipolarDiagnostics({ liquid, moleFractions }: LiquidPoint): Record<string, number> {
  const { charges = [], masses, friction } = liquid;
  const solvent = mostAbundant(moleFractions.map((x, s) => (charges[s] === 0 ? x : -1)));
  if (charges[solvent] !== 0) return {};
  const ions = (sign: number): number[] => [...charges.keys()].filter((s) => sign * charges[s] > 0);
  const salts = ions(1).flatMap((cation) => ions(-1).map((anion) => [cation, anion]));
  return Object.fromEntries(
    salts.map((salt) => [
      `ambipolarDiffusivity_${salt.join("_")}`,
      ambipolarDiffusivity(
        salt.map((s) => charges[s] * masses[s]),
        salt.map((s) => 1 / friction[s][solvent]),
      ),
    ]),
  );
}

/** The first of the points is the mean. `diffusivities` are the least and the greatest, if the points do not tell them. */
export function assessLiquid(
  grid: Grid,
  step: number,
  points: LiquidPoint[],
  electric?: ElectricField,
  diffusivities?: readonly number[],
): LiquidAssessment {
  const [mean] = points;
  const { liquid } = mean;
  const resolved = grid.axes.filter((axis) => grid.cells[axis] > 1 || !grid.periodic[axis]);
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const fastest = diffusivities?.[1] ?? Math.max(...points.map((point) => point.fastestDiffusion()));
  const slowestDiffusion = diffusivities?.[0] ?? Math.min(...points.map((point) => point.slowestDiffusion()));
  const molecules = (mean.density * grid.cellVolume) / mean.meanMass;
  const diffusiveCfl = (fastest * step) / finest ** 2;
  const result: LiquidAssessment = {
    rate: 4 * fastest * resolved.reduce((sum, axis) => sum + grid.spacing[axis] ** -2, 0),
    cause: `diffusion is too fast, at a diffusive CFL number of ${diffusiveCfl.toPrecision(3)}`,
    slowestDiffusion,
    diagnostics: {
      diffusiveCfl,
      cellVolume: grid.cellVolume,
      moleculesPerCell: molecules,
      rarestMoleculesPerCell: molecules * Math.min(...mean.moleFractions.filter((x) => x > 1e-30)),
    },
    warnings: [],
    remarks: [],
  };
  if (slowestDiffusion < -1e-6 * fastest) {
    result.warnings.push(
      "With this diffusion.excessHessian a diffusivity is negative: the liquid would separate, which the model cannot describe.",
    );
  }
  if (!electric) return result;

  const { form } = electric.spec;
  Object.assign(result.diagnostics, { conductivity: mean.conductivity(), ...ambipolarDiagnostics(mean) });
  if (form === "electroneutral" && electric.iterations > 0)
    result.diagnostics.potentialIterations = electric.iterations;
  if (liquid.permittivity === 0 || mean.conductivity() === 0) return result;
  const debyeLength = mean.debyeLength();
  const { fits, text } = describeScreening(debyeLength / finest, form);
  Object.assign(result.diagnostics, { debyeLength, debyeLengthOverCell: debyeLength / finest });
  (fits ? result.remarks : result.warnings).push(text);
  if (form === "electroneutral") return result;
  const relaxation = Math.max(...points.map((point) => point.conductivity())) / liquid.permittivity;
  result.diagnostics.chargeRelaxationNumber = relaxation * step;
  if (relaxation > result.rate)
    result.cause = `charge relaxes too fast, with σΔt/ε = ${(relaxation * step).toPrecision(3)}`;
  result.rate += relaxation;
  return result;
}

/** About the field of the last fluxes. */
export function electricWarnings(electric: ElectricField, inspector: FieldInspector, mean: LiquidPoint): string[] {
  const { grid } = electric.potential.domain;
  const { charges = [], masses, thermalEnergy, permittivity } = mean.liquid;
  const charge = Math.max(...charges.map((z, s) => Math.abs(z) * masses[s]));
  const drop = Math.max(
    ...electric.gradient.map((field, axis) => inspector.largestMagnitude(field) * grid.spacing[axis]),
  );
  const cellNumber = (charge * drop) / thermalEnergy;
  const ions = grid.volume * mean.density * dot(charges.map(Math.abs), mean.massFractions);
  const unbalanced = electric.unbalancedCharge(grid.volume * mean.density * dot(charges, mean.massFractions));
  const roundOff =
    (1e-10 * permittivity * drop * grid.volume) / Math.min(...grid.axes.map((a) => grid.spacing[a])) ** 2;
  const share = ions > 0 ? `, ${(unbalanced / ions).toPrecision(2)} of its ions'` : "";
  return [
    ...(cellNumber > 2
      ? [
          `An ion's energy changes by ${cellNumber.toPrecision(2)} k_BT across a cell; above 2 densities oscillate or turn negative. Use finer cells.`,
        ]
      : []),
    ...(Math.abs(unbalanced) > 1e-6 * ions + roundOff
      ? [
          `The liquid and its walls have a net charge${share}, which a uniform background cancels; balance it, or give a wall a potential.`,
        ]
      : []),
  ];
}
