// LowMachFHD, the Fortran predecessor of multispec, which has electroneutral liquids and reactions too.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { Table } from "../../io/toml.js";
import { InputError } from "../../runtime/errors.js";
import { Box, formula, SIDES, type Side } from "../box.js";
import { wallOrigins } from "../common.js";
import { ANY, Inputs, NON_NEGATIVE, POSITIVE, WHOLE, wholeFrom } from "../inputs.js";
import { readNamelists, type NamelistSchema } from "../namelist.js";
import type { Choices, Scenario, Translator } from "../program.js";
import {
  blend,
  bubble,
  gaussian,
  gradient,
  outsideBand,
  readLayout,
  smoothing,
  smoothStep,
  type Arrangement,
  type Layout,
} from "./initial.js";
import { electricWall, isSet, LIQUID_CONDITIONAL, LIQUID_ORIGINS, translateLiquid, type Liquids } from "./translate.js";

const [MOST_SPECIES, MOST_REACTIONS] = [10, 20];

const SCHEMA: NamelistSchema = {
  groups: ["common", "multispecies", "charged", "chemistry", "gmres"].map((name) => `probin_${name}`),
  spellings: [
    ...["k_B", "Runiv", "T_init", "Dbar", "Dtherm", "H_diag", "H_offdiag", "L_pos", "L_trans", "L_zero"],
    ...["Epot_wall", "Epot_wall_bc_type", "E_ext_type", "E_ext_value"],
    ...["use_Poisson_rng", "use_mole_frac_LMA", "include_discrete_LMA_correction"],
  ],
  ignored: ["density_weights"],
  arrays: {
    c_init: { extents: [2, MOST_SPECIES], along: 1 },
    c_bc: { extents: [3, 2, MOST_SPECIES], along: 2 },
    wallspeed_lo: { extents: [2, 3], along: 0 },
    wallspeed_hi: { extents: [2, 3], along: 0 },
    shift_cc_to_boundary: { extents: [3, 2], along: 0 },
    Epot_wall: { extents: [2, 3], along: 0 },
    Epot_wall_bc_type: { extents: [2, 3], along: 0 },
    stoichiometric_factors: { extents: [MOST_SPECIES, 2, MOST_REACTIONS], along: 0 },
  },
};

/** Those that differ from FHDeX's. */
const DEFAULTS = { k_B: 1, seed: 1, n_cells: 1, prob_hi: 1, bc_lo: -1, bc_hi: -1 };

/** The namelists of a file as inputs. */
export function namelistInputs(text: string, what: string): Inputs {
  const { entries, groups } = readNamelists(text, what, SCHEMA);
  const foreign = groups.find((group) => group.startsWith("probin") && !SCHEMA.groups.includes(group));
  if (foreign || !groups.includes("probin_common")) {
    throw new InputError(
      `${what} ${foreign ? `has the group &${foreign}` : "has no group &probin_common"}; fluctus reads the namelists of LowMachFHD's isothermal liquid mixtures only.`,
    );
  }
  const inputs = new Inputs(entries, what, DEFAULTS);
  inputs.notes.add(`${what} is read as Fortran namelists for LowMachFHD.`);
  for (const group of groups.filter((name) => !SCHEMA.groups.includes(name)))
    inputs.notes.add(
      `The group &${group} is passed over${/^hydroanalysis/.test(group) ? "; [analysis] says what is measured" : ""}.`,
    );
  return inputs;
}

/** One code gives a side's velocity and mass conditions, and the third size of a 2D box is its depth. */
class NamelistBox extends Box {
  override get grid(): Box["grid"] {
    const [low, high] = [this.inputs.numbers("prob_lo", 3, ANY, 0), this.inputs.numbers("prob_hi", 3, ANY)];
    return { cells: this.cells, size: this.size, depth: this.built === 2 ? high[2] - low[2] : undefined };
  }

  protected override conditionKey(_: string, side: Side): string {
    return `bc_${side}`;
  }
}

/** A sharp interface may have one row of cells disturbed: at random for widths from −1 to 0, and by a cosine for −2. */
function disturbed({ inputs, box }: Layout, width: number, sharp: string, rows: number[]): string {
  if (width < -1 && width !== -2) throw inputs.fault("smoothing_width", "it must be from -1 up, or -2.");
  if (width === -2 && (box.built === 3 || rows.length > 1))
    throw inputs.refusal("smoothing_width", "that disturbance in this initial state");
  if (width < 0 && width >= -1)
    inputs.notes.add("The random disturbance of the interface is a fixed, irregular function of position.");
  const irregular = formula`abs(43758.5 * sin(${12.9898 / box.spacing(0)} * x${box.built === 3 ? formula` + ${78.233 / box.spacing(2)} * z` : ""})) % 1`;
  const first =
    width === -2
      ? `(1 + cos(4 * pi * ${box.position(0)} / Lx)) / 2`
      : width === 0
        ? "0"
        : formula`${-width} * (${irregular})`;
  const inRow = rows.map((row) => formula`floor(y / ${box.spacing(1)}) == ${Math.floor(row * box.cells[1])}`);
  return `${inRow.join(" || ")} ? 1 - ${first} : ${sharp}`;
}

/** The velocity along x is u_init(1) where `inside` holds. */
function withShear({ inputs, box }: Layout, inside: string, initial: Table): Table {
  const [first, second] = inputs.numbers("u_init", 2, ANY, 0);
  const along = first === second ? first : formula`${inside} ? ${first} : ${second}`;
  return { ...initial, velocity: along === 0 ? undefined : box.axes.map((axis) => (axis === 0 ? along : 0)) };
}

const layers: Arrangement = (layout) => {
  const width = smoothing(layout, ANY);
  const share =
    width > 0
      ? smoothStep("y - Ly / 2", width * layout.box.spacing(1))
      : disturbed(layout, width, "y >= Ly / 2", [0.5]);
  return withShear(layout, "y < Ly / 2", blend(layout, share));
};

const wavyLayers: Arrangement = (layout) => {
  const { box } = layout;
  const waves = box.axes
    .filter((axis) => axis !== 1)
    .map((axis) => `sin(2 * pi * ${box.position(axis)} / L${AXIS_NAMES[axis]})`);
  const share = smoothStep(
    `y - Ly / 2 + 0.1 * Ly * (${waves.join(" + ")})`,
    smoothing(layout, POSITIVE) * box.spacing(1),
  );
  return withShear(layout, "y < Ly / 2", blend(layout, share));
};

const band =
  (edge: number): Arrangement =>
  (layout) => {
    const [width, sharp] = [smoothing(layout, ANY), outsideBand(layout, edge, 0)];
    const share = width > 0 ? outsideBand(layout, edge, width) : disturbed(layout, width, sharp, [0.25, 0.75]);
    return withShear(layout, `!(${sharp})`, blend(layout, share));
  };

const ARRANGEMENTS: Record<number, Arrangement> = {
  1: (layout) => bubble(layout, layout.box.size[0] / 4),
  2: gradient,
  3: layers,
  10: wavyLayers,
  12(layout) {
    if (layout.box.walledAxes.includes(1))
      throw layout.inputs.refusal("prob_type", "a built-in motion of the walls across y");
    return gaussian(layout);
  },
  15: band(1 / 4),
  16: band(1 / 3),
};

function readWall(inputs: Inputs, box: Box, liquids: Liquids, axis: number, side: Side): Table {
  const end = SIDES.indexOf(side);
  const kinds = { 100: [false, false], 101: [false, true], 200: [true, false], 201: [true, true] };
  const [slips, reservoir] = box.condition("vel", axis, side, kinds);
  const speeds = inputs.numbers(`wallspeed_${side}(:,${axis + 1})`, box.built - 1, ANY, 0);
  const moves = !slips && speeds.some((speed) => speed !== 0);
  const wall = {
    velocity: moves ? speeds.toSpliced(axis, 0, 0) : slips ? "free-slip" : "no-slip",
    massFractions: reservoir
      ? [...inputs.numbers(`c_bc(${axis + 1},${end + 1},:)`, liquids.count - 1, NON_NEGATIVE, 0), "rest"]
      : undefined,
  };
  if (!liquids.electrolyte) return wall;
  const key = `Epot_wall_bc_type(:,${axis + 1})`;
  const kind = inputs.numbers(key, 2, wholeFrom(1, 2), 1)[end];
  // A gradient is that of the potential into the fluid.
  return {
    ...wall,
    ...electricWall(inputs, liquids, key, kind, inputs.numbers(`Epot_wall(:,${axis + 1})`, 2, ANY, 0)[end], -1),
  };
}

function readChemistry(inputs: Inputs, { model, species }: Scenario): Table {
  const count = inputs.number("nreactions", wholeFrom(0, MOST_REACTIONS), 0);
  if (count === 0) return {};
  if (model !== "mixture")
    throw inputs.fault("nreactions", "reactions need the Boussinesq scheme, algorithm_type = 6.");
  const names = (species as { name: string }[]).map(({ name }) => name);
  const side = (reaction: number, which: number): string =>
    inputs
      .numbers(`stoichiometric_factors(:,${which},${reaction + 1})`, names.length, wholeFrom(0), 0)
      .flatMap((molecules, s) => (molecules === 0 ? [] : `${molecules > 1 ? `${molecules} ` : ""}${names[s]}`))
      .join(" + ");
  const multiplier = inputs.number("rate_multiplier", NON_NEGATIVE, 1);
  const activities = isSet(inputs, "use_mole_frac_LMA");
  const solvent = inputs.number("exclude_solvent_comput_rates", wholeFrom(0, names.length), 0);
  if (activities && solvent > 0)
    throw inputs.fault("exclude_solvent_comput_rates", "it does not go with use_mole_frac_LMA.");
  if (activities && !isSet(inputs, "is_ideal_mixture", 1))
    throw inputs.refusal("use_mole_frac_LMA", "ideal rates in a mixture that is not ideal");
  const samplings = { [-1]: "deterministic", 0: "langevin", 1: "poisson" };
  return {
    reactions: inputs
      .numbers("rate_const", count, NON_NEGATIVE, 0)
      .map((rate, reaction) => ({ equation: `${side(reaction, 1)} -> ${side(reaction, 2)}`, rate: multiplier * rate })),
    chemistry: {
      rateLaw: activities ? "activity" : "number-density",
      solvent: names[solvent - 1],
      sampling: inputs.choice(
        "use_Poisson_rng",
        samplings,
        1,
        "fluctus does not have the stochastic simulation algorithm.",
      ),
      integerCorrection: isSet(inputs, "include_discrete_LMA_correction", 1),
    },
  };
}

function translate(inputs: Inputs, choices: Choices): Scenario {
  const dimension = inputs.number("dim_in", wholeFrom(2, 3), 2);
  if (dimension !== (choices.dimension ?? dimension))
    throw inputs.fault("dim_in", "it sets the dimension; leave out --dimension.");
  const box = new NamelistBox(inputs, dimension);
  const scenario = translateLiquid(inputs, choices, {
    box,
    initial({ count }) {
      const arrange = inputs.choice("prob_type", ARRANGEMENTS, 1, "fluctus does not have that initial state.");
      return arrange(readLayout(inputs, box, ["c_init(1,:)", "c_init(2,:)"], count));
    },
    wall: (liquids, axis, side) => readWall(inputs, box, liquids, axis, side),
    analysis(fields) {
      const [every, across] = ["hydro_grid_int", "project_dir"].map((key) => Math.abs(inputs.number(key, WHOLE, 0)));
      const skip = Math.max(0, inputs.number("n_steps_skip", WHOLE, 0));
      const axis = box.axes.includes(across - 1) ? AXIS_NAMES[across - 1] : undefined;
      const lateral = box.axes.some((other) => other !== across - 1 && !box.walledAxes.includes(other));
      if (every === 0) return undefined;
      return {
        every,
        skip,
        profiles: axis && [axis],
        structureFactors: fields,
        heightAveraged: axis && lateral ? { axis, fields } : undefined,
      };
    },
  });
  return { ...scenario, ...readChemistry(inputs, scenario) };
}

const UNUSED = [
  "cfl|use_bl_rng|seed_\\w+|perturb_width|u_init|check_base_name|plot_\\w+|stats_int|stat_save_type|n_steps_save_stats",
  "reset_tavg_\\w+|analyze_\\w+|center_snapshots|histogram_unit|rate_const|rate_multiplier",
  "use_Poisson_rng|use_mole_frac_LMA|include_discrete_LMA_correction|exclude_solvent_comput_rates",
  "(c_bc|wallspeed_lo|wallspeed_hi|shift_cc_to_boundary|Epot_wall|Epot_wall_bc_type|stoichiometric_factors)\\(.*",
].join("|");

export const lowMachFhd: Translator = {
  translate,
  conditional: new RegExp(`^(${LIQUID_CONDITIONAL}|${UNUSED})$`),
  origins: {
    ...LIQUID_ORIGINS,
    "grid.depth": ["prob_hi"],
    "initial.massFractions": ["c_init(1,:)", "c_init(2,:)"],
    reactions: ["rate_const", "molmass"],
    "analysis.every": ["hydro_grid_int"],
    ...wallOrigins((axis, side) => ({
      velocity: [`bc_${side}`],
      massFractions: [`c_bc(${"xyz".indexOf(axis) + 1},${side === "lo" ? 1 : 2},:)`],
    })),
  },
};
