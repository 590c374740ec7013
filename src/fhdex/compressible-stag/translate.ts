// FHDeX's compressible_stag program: gas mixtures on the staggered grid. It is always built for three dimensions.
import { AXIS_NAMES } from "../../grid/grid.js";
import { Box } from "../box.js";
import { readHeading, readOutput, readTime, wallOrigins } from "../common.js";
import { ANY, NON_NEGATIVE, WHOLE, type Inputs } from "../inputs.js";
import type { Choices, Scenario, Translator } from "../program.js";
import { readInitial } from "./initial.js";
import { Mixture } from "./mixture.js";
import { readAnalysis } from "./statistics.js";
import { Walls } from "./walls.js";

const ADVECTION = { 0: "enthalpy", 1: "primitive", 2: "conserved" };

function refuseOtherPhysics(inputs: Inputs): void {
  inputs.refuseAbove("nreaction", 0, "chemistry in a gas");
  inputs.refuseAbove("n_ads_spec", 0, "surface chemistry");
  inputs.refuseAbove("nspec_mui", 0, "surface chemistry");
  inputs.refuseAbove("turbForcing", 1, "turbulent forcing");
  inputs.refuseAbove("membrane_cell", -1, "a membrane");
  inputs.choice("transport_type", { 1: true }, 1, "fluctus has only the transport model of Giovangigli.");
  if (Math.abs(inputs.number("visc_type", WHOLE, 1)) === 3 && inputs.number("zeta_ratio", NON_NEGATIVE) > 0)
    throw inputs.refusal("zeta_ratio", "a bulk viscosity that follows the shear viscosity");
}

function readBox(inputs: Inputs, choices: Choices): Box {
  const [rows, planes] = ["do_1D", "do_2D"].map((key) => inputs.number(key, WHOLE, 0) !== 0);
  if (rows && planes) throw inputs.fault("do_2D", "do_1D is on as well. Keep one.");
  const dimension = rows ? 1 : planes ? 2 : 3;
  if (![undefined, 3, dimension].includes(choices.dimension)) {
    throw inputs.fault(
      `do_${rows ? 1 : planes ? 2 : choices.dimension}D`,
      `in this program do_1D and do_2D set the dimension, which is ${dimension}, not ${choices.dimension}.`,
    );
  }
  const box = new Box(inputs, 3, dimension);
  if (box.axes.some((axis) => box.cells[axis] === 1))
    throw inputs.fault("n_cells", "this program allows a single cell only along z with do_2D, or y and z with do_1D.");
  const copies = box.cells.slice(dimension).reduce((product, count) => product * count, 1);
  if (copies > 1) {
    inputs.notes.add(
      `With do_${dimension}D, FHDeX runs ${copies} independent ${rows ? "rows" : "planes"}. This is one of them, with the same cell volume.`,
    );
  }
  return box;
}

/** One key switches all the noise. The program reads the usual factors, and uses none. */
function readNoisy(inputs: Inputs): boolean {
  const noisy = inputs.number("stoch_stress_form", WHOLE, 1) === 1;
  for (const key of ["variance_coef_mom", "variance_coef_mass", "variance_coef_ener"]) {
    if (inputs.number(key, ANY, 1) !== 1 && noisy)
      inputs.warn(key, "this program ignores it, so the noise is on in full; stoch_stress_form = 0 removes it.");
  }
  return noisy;
}

function translate(inputs: Inputs, choices: Choices): Scenario {
  refuseOtherPhysics(inputs);
  const box = readBox(inputs, choices);
  const mixture = new Mixture(inputs);
  const walls = new Walls(inputs, box, mixture);
  const noisy = readNoisy(inputs);
  const gravity = inputs.numbers("grav", 3, ANY, 0);
  const stray = gravity.findIndex((component, axis) => axis >= box.dimension && component !== 0);
  if (stray >= 0) throw inputs.fault("grav", `a ${box.dimension}D system has no flow along ${AXIS_NAMES[stray]}.`);
  return {
    model: "compressible",
    ...readHeading(inputs, choices, noisy),
    grid: box.grid,
    fluid: { density: mixture.density, temperature: mixture.temperature },
    species: mixture.species,
    boundaries: box.boundaries((axis, side) => walls.table(axis, side)),
    initial: readInitial({ inputs, box, mixture, walls, gravity }),
    forces: gravity.some((component) => component !== 0) ? { gravity: gravity.slice(0, box.dimension) } : undefined,
    time: readTime(inputs),
    scheme: { advection: inputs.choice("advection_type", ADVECTION, 0, "fluctus has no such advection.") },
    noise: noisy ? undefined : { momentum: 0, mass: 0, heat: 0 },
    analysis: readAnalysis(inputs, box, mixture.count),
    output: readOutput(inputs),
  };
}

export const compressibleStag: Translator = {
  translate,
  conditional: new RegExp(
    `^(${[
      "rhobar|dof|mach0|zeta_ratio|cross_cell|transmission|turb_([abcd]|alpha)|turbRestartRun",
      "(t|p|rho)_(lo|hi)|bc_[XY]k_[xyz]_(lo|hi)",
      "rate_const|rate_multiplier|stoich_\\d+[RP]|reaction_type|T0_chem|(alpha|beta)_param",
      "ads_wall_dir|ads_rate_const|des_rate|(stoch_)?surfcov0|surf_site_num_dens|[ke]_beta|\\w+_MFsurfchem",
    ].join("|")})$`,
  ),
  origins: {
    "fluid.density": ["rho0"],
    species: ["molmass", "diameter", "dof"],
    initial: ["prob_type", "rho0", "rhobar", "T_init", "grav"],
    "forces.gravity": ["grav"],
    "analysis.correlations": ["plot_cross", "cross_cell"],
    ...wallOrigins((axis, side) => ({
      velocity: [`bc_vel_${side}`, `bc_mass_${side}`],
      temperature: [`t_${side}`],
      pressure: [`p_${side}`],
      massFractions: [`bc_Yk_${axis}_${side}`, `bc_Xk_${axis}_${side}`],
    })),
  },
};
