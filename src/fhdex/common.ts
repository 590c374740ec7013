// Keys that mean the same in all of FHDeX's programs.
import { AXIS_NAMES } from "../grid/grid.js";
import type { Table } from "../io/toml.js";
import { SIDE_NAMES } from "../simulation/schema/tables.js";
import { SIDES, type Box, type Side } from "./box.js";
import { ANY, POSITIVE, WHOLE, wholeFrom, type Inputs, type Range } from "./inputs.js";
import type { Choices, Origins } from "./program.js";

/** Decomposition, storage, printing and solver controls: no physics. */
export const BOOKKEEPING = new RegExp(
  `^(${[
    "max_grid_size|max_grid_projection|max_particle_tile_size|ngc|nvars|nprimvars|\\w+_grid_refine",
    "(plot|chk)_base_name|plot_stag|plot_ascii|print_int|reset_stats",
    "(stag_mg|mg|cg|gmres|poisson)_\\w+|precon_type|visc_schur_approx|p_norm_weight|scale_factor|stokes_solver_type",
    "(amrex|fabarray|fab|vismf|tiny_profiler|DistributionMapping)\\..+",
  ].join("|")})$`,
);

export const COMMON_ORIGINS: Origins = {
  boltzmannConstant: ["k_B"],
  "grid.cells": ["n_cells"],
  "grid.size": ["prob_lo", "prob_hi"],
  "grid.depth": ["cell_depth", "do_1D", "do_2D"],
  "fluid.temperature": ["T_init"],
  initial: ["prob_type"],
  "time.step": ["fixed_dt"],
  "time.steps": ["max_step"],
  "analysis.every": ["struct_fact_int"],
  "analysis.skip": ["n_steps_skip"],
  "analysis.heightAveraged": ["project_dir"],
  "output.snapshotEvery": ["plot_int"],
  "output.checkpointEvery": ["chk_int"],
};

/** `keys` gives those of one wall, by the name of its setting. */
export function wallOrigins(keys: (axis: string, side: string) => Origins): Origins {
  return Object.fromEntries(
    AXIS_NAMES.flatMap((axis) =>
      SIDES.flatMap((side, index) =>
        Object.entries(keys(axis, side)).map(([name, from]) => [
          `boundaries.${axis}${SIDE_NAMES[index]}.${name}`,
          from,
        ]),
      ),
    ),
  );
}

export const WALL_VELOCITIES = { 1: "free-slip", 2: "no-slip" } as const;

export function readMovingWall(inputs: Inputs, box: Box, axis: number, side: Side): Table {
  const velocity = box.condition("vel", axis, side, WALL_VELOCITIES);
  const key = `wallspeed_${AXIS_NAMES[axis]}_${side}`;
  const speed = inputs.numbers(key, box.built, ANY, 0);
  if (speed.every((component) => component === 0)) return { velocity };
  if (speed[axis] !== 0) throw inputs.fault(key, "a wall cannot move along its normal.");
  if (velocity === "no-slip") return { velocity: speed };
  inputs.warn(key, "a slip wall does not drag the fluid, here or in FHDeX.");
  return { velocity };
}

export function readBoltzmann(inputs: Inputs): number {
  return inputs.number("k_B", POSITIVE, 1.38064852e-16);
}

/** T_init may have a second value, for problems with two temperatures. */
export function readTemperature(inputs: Inputs, range: Range): number {
  return inputs.numbers("T_init", 1, range, 1)[0];
}

function readSeed(inputs: Inputs, { seed }: Choices, noisy: boolean): number | undefined {
  const written = inputs.number("seed", wholeFrom(0), 0);
  if (seed !== undefined || written > 0 || !noisy) return seed ?? (written || undefined);
  const drawn = 1 + Math.floor(Math.random() * 2 ** 31);
  inputs.notes.add(
    `A seed of 0, FHDeX's default, asks for a new one each time. This one is ${drawn}; --seed repeats it.`,
  );
  return drawn;
}

/** The scenario's keys before its tables. */
export function readHeading(inputs: Inputs, choices: Choices, noisy: boolean): Table {
  if (inputs.has("FILE")) throw inputs.fault("FILE", "other files are not read. Put that file's lines in its place.");
  if (inputs.number("restart", WHOLE, -1) > 0) {
    throw inputs.fault(
      "restart",
      'fluctus cannot read the checkpoints of FHDeX. Set it to -1, and go on from a run with "fluctus resume".',
    );
  }
  const boltzmann = readBoltzmann(inputs);
  const near = (value: number): boolean => Math.abs(boltzmann / value - 1) < 0.01;
  return {
    units: near(1.38e-16) ? "cgs" : near(1.38e-23) ? "si" : "reduced",
    boltzmannConstant: boltzmann === 1 ? undefined : boltzmann,
    seed: readSeed(inputs, choices, noisy),
  };
}

export function readTime(inputs: Inputs): { step: number; steps: number } {
  return { step: inputs.number("fixed_dt", POSITIVE, 1), steps: inputs.number("max_step", wholeFrom(0), 1) };
}

/** Steps between events; zero or negative is off. */
export function readInterval(inputs: Inputs, key: string): number | undefined {
  return Math.max(0, inputs.number(key, WHOLE, 0)) || undefined;
}

export function readOutput(inputs: Inputs): Table | undefined {
  const [snapshotEvery, checkpointEvery] = ["plot_int", "chk_int"].map((key) => readInterval(inputs, key));
  return snapshotEvery || checkpointEvery ? { snapshotEvery, checkpointEvery } : undefined;
}

/** The keys of `[analysis]` that struct_fact_int switches on, for these fields and pairs. */
export function readSpectra(inputs: Inputs, box: Box, fields: (string | string[])[]): Table | undefined {
  const every = readInterval(inputs, "struct_fact_int");
  const axis = inputs.number("project_dir", wholeFrom(-1, box.built - 1), -1);
  const sliced = inputs.number("slicepoint", WHOLE, -1) >= 0;
  if (!every) return undefined;
  if (axis >= 0 && sliced) inputs.warn("slicepoint", "the spectra of a slice are not measured.");
  const averaged = box.axes.includes(axis) && !sliced;
  return { every, structureFactors: fields, heightAveraged: averaged ? { axis: AXIS_NAMES[axis], fields } : undefined };
}
