// The statistics keys, as `[analysis]`.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { Table } from "../../io/toml.js";
import type { Box } from "../box.js";
import { readSpectra, readTime } from "../common.js";
import { WHOLE, wholeFrom, type Inputs } from "../inputs.js";

const MOST_FIELDS = 64;

/** FHDeX samples its moments at every step. Each sample is a row of series.csv, so longer runs take every tenth. */
const LONG_RUN = 10_000;

const UNMEASURED = {
  plot_covars:
    "covariances of two fields in each cell are not measured; analysis.correlations gives those of one layer.",
  plot_mom3: "third moments are not measured.",
  plot_mom4: "fourth moments are not measured.",
  all_correl: "correlations are taken with cross_cell alone.",
  do_slab_sf: "the spectra of slabs are not measured.",
  turbForcing: "it forces nothing, and the turbulence statistics that it asks for are not measured.",
};

export function readAnalysis(inputs: Inputs, box: Box, species: number): Table | undefined {
  const isOn = (key: string): boolean => inputs.number(key, WHOLE, 0) > 0;
  for (const [key, text] of Object.entries(UNMEASURED)) if (isOn(key)) inputs.warn(key, text);
  const vector = (stem: string): string[] => box.axes.map((axis) => `${stem}_${AXIS_NAMES[axis]}`);
  const bySpecies = (stem: string): string[] =>
    Array.from({ length: species > 1 ? species : 0 }, (_, k) => `${stem}_${k}`);
  const fields = [
    ...["density", "temperature", "energy_density"],
    ...["velocity", "momentum"].flatMap(vector),
    ...["partial_density", "mass_fraction"].flatMap(bySpecies),
  ].slice(0, MOST_FIELDS);
  const spectra = readSpectra(inputs, box, fields);
  const [means, variances, correlated] = ["plot_means", "plot_vars", "plot_cross"].map(isOn);
  const skip = inputs.number("n_steps_skip", WHOLE, 0);
  if (!spectra && !means && !variances && !correlated) return undefined;
  if (skip < 0) inputs.warn("n_steps_skip", `the averages start after ${-skip} steps, and are not reset again.`);
  const profileAxes = box.walledAxes.length > 0 ? box.walledAxes : [0];
  return {
    every: readTime(inputs).steps > LONG_RUN ? 10 : 1,
    skip: Math.abs(skip),
    profiles: means || variances ? profileAxes.map((axis) => AXIS_NAMES[axis]) : undefined,
    ...spectra,
    correlations: correlated
      ? {
          axis: "x",
          cell: inputs.number("cross_cell", wholeFrom(0, box.cells[0] - 1), 0),
          fields: [
            ...["density", "temperature", "energy_density", "momentum_x", ...bySpecies("partial_density")],
            ["temperature", "density"],
            ["density", "momentum_x"],
            ["velocity_x", "density"],
          ],
        }
      : undefined,
  };
}
