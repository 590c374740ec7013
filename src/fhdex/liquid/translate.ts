// What FHDeX's multispec program shares with LowMachFHD, from which it descends.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { Table } from "../../io/toml.js";
import { MOST_LIQUID_SPECIES } from "../../simulation/schema/values.js";
import type { Box, Side } from "../box.js";
import { readHeading, readOutput, readTemperature, readTime } from "../common.js";
import { ANY, NON_NEGATIVE, POSITIVE, WHOLE, wholeFrom, type Inputs } from "../inputs.js";
import type { Choices, Origins, Scenario } from "../program.js";

export interface Liquids {
  count: number;
  model: "low-mach" | "mixture";
  /** Absent if no species is charged. */
  electrolyte?: { permittivity: number; neutral: boolean };
}

/** Where the two programs differ. */
export interface Dialect {
  box: Box;
  initial(liquids: Liquids): Table;
  wall(liquids: Liquids, axis: number, side: Side): Table;
  analysis(fields: (string | string[])[]): Table | undefined;
}

const UNSUPPORTED = {
  is_nonisothermal: "thermodiffusion in a liquid",
  temp_type: "a temperature that varies",
  use_multiphase: "a liquid that separates",
  use_flory_huggins: "a Flory-Huggins free energy",
  barodiffusion_type: "barodiffusion",
  filtering_width: "a filter on the random stress alone",
};
const UNSUPPORTED_WITH_IONS = {
  dielectric_type: "a permittivity that varies",
  zero_eps_on_wall_type: "a wall that is only partly conducting",
  zero_charge_on_wall_type: "a built-in pattern of wall charge",
  bc_function_type: "a built-in pattern of wall potential",
  induced_charge_eo: "a built-in pattern of wall potential",
};

/** Keys that set how a result is reached or printed, or that count only with another. */
export const LIQUID_CONDITIONAL = [
  "fraction_tolerance|start_time|inverse_type|correct_flux|print_error_norms|use_lapack|chi_iterations|Runiv|cell_depth",
  "Dtherm|H_diag|H_offdiag|rho0|rhobar|rho_eos_form|smoothing_width|project_eos_int|kc_tension|alpha_gex|n_gex",
  "print_debye_len|dielectric_\\w+|charge_per_mass|electroneutral|E_ext_\\w+|theta_pot|num_pot_iters|dpdt_factor",
  "relxn_param_charge|zero_(eps|charge)_on_wall_\\w+|bc_function_type|L_(pos|trans|zero)|induced_charge_eo|epot_mg_\\w+",
].join("|");

export const LIQUID_ORIGINS: Origins = {
  species: ["molmass", "rhobar", "charge_per_mass"],
  "diffusion.coefficients": ["Dbar"],
  "diffusion.excessHessian": ["H_diag", "H_offdiag"],
  "fluid.density": ["rho0"],
  "fluid.viscosity": ["visc_coef"],
  "fluid.permittivity": ["dielectric_const"],
  "forces.gravity": ["grav"],
  "forces.electricField": ["E_ext_value"],
  "scheme.advection": ["advection_type"],
  "scheme.electrolyte": ["electroneutral"],
  "scheme.tolerance": ["gmres_rel_tol"],
};

export const isSet = (inputs: Inputs, key: string, fallback = 0): boolean => inputs.number(key, WHOLE, fallback) !== 0;

const unlessZero = (vector: number[]): number[] | undefined =>
  vector.some((component) => component !== 0) ? vector : undefined;

/** A symmetric matrix is listed as the rows of its lower triangle. */
function readTriangle(inputs: Inputs, key: string, count: number, range = ANY, fallback = 0): number[][] {
  const values = inputs.numbers(key, (count * (count - 1)) / 2, range, fallback);
  return Array.from({ length: count - 1 }, (_, row) =>
    values.slice((row * (row + 1)) / 2, ((row + 1) * (row + 2)) / 2),
  );
}

function readDiffusion(inputs: Inputs, count: number): Table {
  const coefficients = readTriangle(inputs, "Dbar", count, POSITIVE, 1);
  if (isSet(inputs, "is_ideal_mixture", 1)) return { coefficients };
  const [diagonal, lower] = [inputs.numbers("H_diag", count, ANY, 0), readTriangle(inputs, "H_offdiag", count)];
  const entry = (i: number, j: number): number => (i === j ? diagonal[i] : lower[Math.max(i, j) - 1][Math.min(i, j)]);
  return { coefficients, excessHessian: diagonal.map((_, i) => diagonal.map((_, j) => entry(i, j))) };
}

function readNoise(inputs: Inputs): Record<string, number | undefined> {
  // A negative value asks for the sums to be kept, as they always are here.
  const [initial, initialMass] = ["mom", "mass"].map((kind) =>
    Math.abs(inputs.number(`initial_variance_${kind}`, ANY, 0)),
  );
  const [momentum, mass] = ["mom", "mass"].map((kind) => inputs.number(`variance_coef_${kind}`, NON_NEGATIVE, 1));
  if (!isSet(inputs, "stoch_stress_form", 1))
    inputs.warn("stoch_stress_form", "the random stress of a liquid is always symmetric here.");
  if (inputs.number("avg_type", WHOLE, 1) !== 1 && mass > 0)
    inputs.warn("avg_type", "the noise always takes the arithmetic mean of two cells, as with 1.");
  if (inputs.number("midpoint_stoch_mass_flux_type", WHOLE, 1) !== 1 && mass > 0)
    inputs.warn("midpoint_stoch_mass_flux_type", "the noise is always taken at the midpoint, as with 1.");
  return { momentum, mass, initial, initialMass: initialMass === initial ? undefined : initialMass };
}

export function translateLiquid(inputs: Inputs, choices: Choices, dialect: Dialect): Scenario {
  const { box } = dialect;
  const count = inputs.number("nspecies", wholeFrom(2, MOST_LIQUID_SPECIES), 2);
  const others = "fluctus has the inertial trapezoidal scheme (0) and the Boussinesq one (6).";
  const model = inputs.choice<Liquids["model"]>("algorithm_type", { 0: "low-mach", 6: "mixture" }, 0, others);
  const charges = isSet(inputs, "use_charged_fluid")
    ? unlessZero(inputs.numbers("charge_per_mass", count, ANY, 0))
    : undefined;
  for (const [key, physics] of Object.entries({ ...UNSUPPORTED, ...(charges && UNSUPPORTED_WITH_IONS) }))
    inputs.refuseAbove(key, 0, physics);
  if (isSet(inputs, "mixture_type"))
    throw inputs.refusal("mixture_type", "a built-in law for the viscosity or the diffusion");
  // Without a law, all forms of the viscous stress differ by a gradient.
  inputs.number("visc_type", WHOLE, 1);

  const electrolyte = charges && {
    permittivity: inputs.number("dielectric_const", NON_NEGATIVE, 1),
    neutral: isSet(inputs, "electroneutral"),
  };
  const applied =
    charges && inputs.choice("E_ext_type", { 0: false, 1: true }, 0, "fluctus has only a uniform applied field.");
  const liquids = { count, model, electrolyte };
  const gravity = unlessZero(inputs.numbers("grav", box.built, ANY, 0));
  const boussinesq = model === "mixture";
  const densities = boussinesq && !gravity ? [] : inputs.numbers("rhobar", count, boussinesq ? ANY : POSITIVE, 1);
  const buoyancy = { 1: undefined, 2: "linear" };
  const noise = readNoise(inputs);
  const fractions = Array.from({ length: count }, (_, s) => `mass_fraction_${s}`);
  const spectra = [
    ...(boussinesq ? [] : ["density"]),
    ...box.axes.map((axis) => `velocity_${AXIS_NAMES[axis]}`),
    ...fractions,
    ...fractions.slice(1, 8).map((name) => [fractions[0], name]),
  ];
  return {
    model,
    ...readHeading(inputs, choices, Object.values(noise).some(Boolean) || inputs.count("nreactions") > 0),
    grid: box.grid,
    fluid: {
      density: boussinesq ? inputs.number("rho0", POSITIVE, 1) : undefined,
      viscosity: inputs.number("visc_coef", NON_NEGATIVE, 1),
      temperature: readTemperature(inputs, NON_NEGATIVE),
      permittivity: electrolyte?.permittivity,
      equationOfState: boussinesq ? inputs.choice("rho_eos_form", buoyancy, 1, "") : undefined,
    },
    species: inputs.numbers("molmass", count, POSITIVE, 1).map((molecularMass, s) => ({
      name: `S${s}`,
      molecularMass,
      density: densities[s],
      charge: charges?.[s] ? charges[s] * molecularMass : undefined,
    })),
    diffusion: readDiffusion(inputs, count),
    boundaries: box.boundaries((axis, side) => dialect.wall(liquids, axis, side)),
    initial: dialect.initial(liquids),
    forces:
      gravity || applied
        ? { gravity, electricField: applied ? inputs.numbers("E_ext_value", box.built, ANY, 0) : undefined }
        : undefined,
    time: readTime(inputs),
    scheme: {
      advection: inputs.choice(
        "advection_type",
        { 0: "centred", 1: "bds-unlimited", 2: "bds" },
        0,
        "fluctus has no quadratic BDS scheme.",
      ),
      electrolyte: electrolyte?.neutral ? "electroneutral" : undefined,
      driftCorrectionEvery: boussinesq ? undefined : Math.max(0, inputs.number("project_eos_int", WHOLE, 0)),
      tolerance: Math.min(Math.max(inputs.number("gmres_rel_tol", POSITIVE, 1e-9), 1e-14), 1e-6),
    },
    noise,
    analysis: dialect.analysis(spectra),
    output: readOutput(inputs),
  };
}

/** A wall's electric keys, from its kind (1 for a potential), its value, and the surface charge if that is a gradient. */
export function electricWall(
  inputs: Inputs,
  { electrolyte }: Liquids,
  key: string,
  kind: number,
  value: number,
  sign: number,
): Table {
  if (!electrolyte?.neutral)
    return kind === 1
      ? { potential: value }
      : { surfaceCharge: sign * (electrolyte?.permittivity ?? 0) * value || undefined };
  if (kind === 1 || value !== 0)
    throw inputs.fault(key, "the walls of an electroneutral liquid must be of type 2, with the value 0.");
  return {};
}
