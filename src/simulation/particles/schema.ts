// The tables that mean the same in every model of particles.
import * as z from "zod";
import type { ParticleAnalysisPlan } from "../../analysis/particles/analysis.js";
import { PARTICLE_DENSITIES } from "../../analysis/particles/subject.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { requireChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { commonTables, MOST_STEPS, type BaseScenario } from "../schema/tables.js";
import { anyNumber, choice, list, nonNegative, perAxis, positive, table, wholeNumber } from "../schema/values.js";

export const MOST_PARTICLES = 2 ** 24;
const MOST_LISTED = 2 ** 16;
const MOST_BINS = 4096;

const positionsFile = table({
  file: z.string("the name of a file").min(1, "the name of a file"),
  array: z.string("the name of an array in the .npz file").optional(),
  frame: wholeNumber(0, MOST_STEPS).optional(),
  lengthUnit: positive.optional(),
});

/** The keys of `[initial]`. */
export const initialPositions = {
  positions: z
    .union(
      [z.literal("random"), list(perAxis(anyNumber), MOST_LISTED), positionsFile],
      '"random", a list such as [[0, 1, 2], [3, 4, 5]], or { file = "name.xyz" }',
    )
    .default("random")
    .describe("Species by species: random, listed, or from an .xyz, .npy or .npz file."),
  separation: nonNegative
    .optional()
    .describe(
      "The least distance between random positions, and twice that from a wall; the sum of the radii if absent.",
    ),
};

const { every, skip } = commonTables.analysis.unwrap().shape;

export const particleTables = {
  /** For a model without a grid. */
  box: table({ size: perAxis(positive).describe("The length of each axis.") }),
  initial: table(initialPositions).prefault({}),
  analysis: table({
    every,
    skip,
    window: wholeNumber(1, MOST_BINS)
      .default(10)
      .describe("Samples in each window over which displacements and the conductivity are taken."),
    profiles: list(choice(AXIS_NAMES), 3)
      .default([])
      .describe("Axes along which to give each species' density, and the mean and variance of any field on a grid."),
    profileBins: wholeNumber(1, MOST_BINS).default(40).describe("Layers in a profile of density."),
    pairCorrelation: table({
      range: positive.describe("The largest separation: at most half the box, and the width of a slit."),
      bins: wholeNumber(1, MOST_BINS).default(50).describe("Shells of equal thickness."),
    }).optional(),
    structureFactors: list(choice(PARTICLE_DENSITIES), 2).default([]).describe("Static spectra of these densities."),
    shells: wholeNumber(1, 64).default(8).describe("Points of a spectrum, at multiples of the lowest wavenumber."),
  })
    .optional()
    .describe("Nothing is sampled without this table. With it, displacements always are."),
  output: table({
    ...commonTables.output.unwrap().shape,
    snapshotEvery: wholeNumber(0, MOST_STEPS)
      .default(0)
      .describe("Steps between frames of trajectory.xyz, and snapshots of any grid; 0 for none."),
    lengthUnit: positive.default(1).describe("The trajectory's unit of length, such as 1e-10 for ångströms in SI."),
  }).prefault({}),
};

/** What the simulation layer reads of a scenario of particles. */
export type ParticleScenario = BaseScenario & z.output<z.ZodObject<Omit<typeof particleTables, "box">>>;

/** `[analysis]`, checked against the particles. */
export function particleAnalysisPlan(
  { analysis, time }: ParticleScenario,
  layout: ParticleLayout,
): ParticleAnalysisPlan | undefined {
  if (!analysis) return undefined;
  const { axes, size, periodic, periodicAxes, walledAxes, dimension } = layout;
  const { pairCorrelation, structureFactors } = analysis;
  if (pairCorrelation) {
    if (walledAxes.length > 1 || periodicAxes.length + walledAxes.length < dimension)
      throw new InputError("analysis.pairCorrelation needs a periodic box or a slit; remove it.");
    const longest = Math.min(...axes.map((axis) => size[axis] / (periodic[axis] ? 2 : 1)));
    if (pairCorrelation.range > longest) {
      throw new InputError(
        `analysis.pairCorrelation.range is ${pairCorrelation.range}; in this box it must be at most ${longest}.`,
      );
    }
  }
  if (structureFactors.length > 0 && periodicAxes.length === 0)
    throw new InputError("analysis.structureFactors needs a periodic axis; remove it.");
  if (structureFactors.includes("charge") && !layout.isCharged)
    throw new InputError('analysis.structureFactors has "charge", but no particle has one; remove it.');
  const profileAxes = analysis.profiles.map((name, index) =>
    AXIS_NAMES.indexOf(requireChoice(`analysis.profiles[${index}]`, name, AXIS_NAMES.slice(0, dimension))),
  );
  return {
    ...analysis,
    interval: analysis.every * time.step,
    profileAxes: [...new Set(profileAxes)],
    structureFactors: [...new Set(structureFactors)],
  };
}
