// The tables that mean the same in every model.
import * as z from "zod";
import { LINE_SHAPES } from "../../analysis/line-shapes.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import { NOISE_LIMITS } from "../../numerics/random/field-noise.js";
import { UNIT_SYSTEMS } from "../../physics/units.js";
import { anyNumber, choice, flag, list, nonNegative, perAxis, positive, table, wholeNumber } from "./values.js";

export const MOST_STEPS = 1e12;
const MOST_CELLS_PER_AXIS = 2 ** 22;

const quantity = z.string("the name of a field, or longitudinal, vortical_0 or vortical_1");
const quantities = list(
  z.union([quantity, z.tuple([quantity, quantity])], "a name, or a list of two for a cross spectrum"),
  64,
);
const axis = choice(AXIS_NAMES);
const factor = nonNegative.default(1);

export const commonTables = {
  units: choice(UNIT_SYSTEMS).default("reduced").describe("Sets Boltzmann's constant, which is 1 in reduced units."),
  boltzmannConstant: positive.optional().describe("In place of the value that `units` gives."),
  seed: wholeNumber(0, NOISE_LIMITS.seeds - 1)
    .default(1)
    .describe("The same scenario and seed give the same bits."),
  grid: table({
    cells: perAxis(wholeNumber(1, MOST_CELLS_PER_AXIS)).describe(
      "Cells along each axis; their number is the dimension.",
    ),
    size: perAxis(positive).describe("The length of each axis."),
    depth: positive
      .optional()
      .describe(
        "The thickness of a 2D grid, or the cross-section of a 1D one; 1 if absent. It sets the cell volume, hence the noise.",
      ),
  }),
  time: table({
    step: positive.describe("The step size."),
    steps: wholeNumber(0, MOST_STEPS).describe("The total number of steps."),
    allowUnstable: flag.default(false).describe("Run even if the step is above the stability limit."),
  }),
  noise: table({
    momentum: factor.describe("Factor on the variance of the random stress."),
    mass: factor.describe("Factor on the variance of the random mass flux."),
    heat: factor.describe("Factor on the variance of the random heat flux, in models that have one."),
    chemistry: factor.describe("Factor on the variance of reaction noise, in models that have it."),
    initial: nonNegative
      .default(0)
      .describe("Factor on the variance of equilibrium fluctuations added to the initial state."),
  }).prefault({}),
  analysis: table({
    every: wholeNumber(1, MOST_STEPS).default(10).describe("Steps between samples."),
    skip: wholeNumber(0, MOST_STEPS).default(0).describe("Steps to leave out of the averages at the start."),
    profiles: list(axis, 3).default([]).describe("Axes along which to give every field's mean and variance."),
    structureFactors: quantities.default([]).describe("Static spectra: a name, or two names for a cross spectrum."),
    mirroredStructureFactors: quantities
      .default([])
      .describe("The same, of the fields together with their images in the walls."),
    histograms: list(
      table({
        field: z.string("the name of a field").describe("Whose values over the cells to count."),
        from: anyNumber.describe("The low edge of the first bin."),
        to: anyNumber.describe("The high edge of the last bin."),
        bins: wholeNumber(1, 1024).default(40).describe("Of equal width."),
      }),
      16,
    ).default([]),
    correlations: table({
      axis: axis.describe("The axis along which to correlate; parallel lines are averaged."),
      cell: wholeNumber(0, MOST_CELLS_PER_AXIS).describe("The index of the chosen cell on that axis."),
      fields: quantities.describe("A field, or two: the first in the chosen cell, the second in every cell."),
    }).optional(),
    heightAveraged: table({
      axis: axis.describe("The axis to average over."),
      fields: quantities.describe("Spectra of these, after that average."),
    }).optional(),
    dynamic: table({
      fields: quantities.describe("Spectra in frequency of these."),
      modes: list(perAxis(wholeNumber(-MOST_CELLS_PER_AXIS, MOST_CELLS_PER_AXIS)), 64).describe(
        "At these modes m, with k = 2πm/L.",
      ),
      window: wholeNumber(4, 4096).multipleOf(2, "even").default(256).describe("Samples in each time window; even."),
      fit: z
        .union(
          [choice(LINE_SHAPES), list(choice(LINE_SHAPES), 64)],
          '"lorentzian" or "arma", or one for each of the fields',
        )
        .optional()
        .describe("The line to fit, a decay or a damped oscillation: one for all the fields, or one for each."),
    }).optional(),
  })
    .optional()
    .describe("Nothing is sampled without this table. With it, means and variances always are."),
  output: table({
    snapshotEvery: wholeNumber(0, MOST_STEPS).default(0).describe("Steps between snapshots for ParaView; 0 for none."),
    checkpointEvery: wholeNumber(0, MOST_STEPS)
      .default(0)
      .describe("Steps between checkpoints; 0 to go by the clock alone."),
    checkpointSeconds: positive.default(120).describe("The longest time between checkpoints."),
  }).prefault({}),
};

/** What the simulation layer reads of a scenario on a grid. */
export type CommonScenario = z.output<z.ZodObject<typeof commonTables>> & {
  model: string;
  boundaries: Boundaries<object>;
};

/** What it reads of any scenario. */
export type BaseScenario = Pick<
  CommonScenario,
  "model" | "units" | "boltzmannConstant" | "seed" | "time" | "output"
> & {
  analysis?: Pick<NonNullable<CommonScenario["analysis"]>, "every" | "skip" | "dynamic">;
};

export const SIDE_NAMES = ["Low", "High"] as const;
type BoundaryKey = `${(typeof AXIS_NAMES)[number]}${"" | (typeof SIDE_NAMES)[number]}`;
export type Boundaries<Wall> = { [Key in BoundaryKey]?: Wall | "periodic" };
type BoundaryShape<Wall extends z.ZodType> = Record<
  BoundaryKey,
  z.ZodOptional<z.ZodUnion<[z.ZodLiteral<"periodic">, Wall]>>
>;

/** `[boundaries]`, given the table of one wall. */
export function boundariesTable<Wall extends z.ZodType>(wall: Wall): z.ZodObject<BoundaryShape<Wall>, z.core.$strict> {
  const side = z
    .union([z.literal("periodic"), wall], '"periodic", or a table such as { velocity = "no-slip" }')
    .optional();
  const keys = AXIS_NAMES.flatMap((name) => [name, ...SIDE_NAMES.map((sideName) => name + sideName)]);
  return table(Object.fromEntries(keys.map((key) => [key, side])) as BoundaryShape<Wall>);
}
