// FHDeX's immersedIons program: DISCOS.
import { AXIS_NAMES } from "../grid/grid.js";
import type { Table } from "../io/toml.js";
import { product } from "../numerics/block.js";
import { Box, formula, SIDES, type Side } from "./box.js";
import {
  readBoltzmann,
  readHeading,
  readInterval,
  readOutput,
  readTemperature,
  readTime,
  wallOrigins,
} from "./common.js";
import { ANY, NON_NEGATIVE, POSITIVE, WHOLE, wholeFrom, type Inputs } from "./inputs.js";
import type { Choices, Scenario, Translator } from "./program.js";

const SWITCH = { 0: false, 1: true };
const ON_OR_OFF = "it is a switch.";
const KERNELS: Record<number, string> = { 3: "peskin-3", 4: "peskin-4", 6: "peskin-6" };

const near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-3 * Math.abs(b);

/** The one value of a key that may have one for each species or pair. */
function shared(inputs: Inputs, key: string, values: number[], physics: string): number {
  if (values.every((value) => near(value, values[0]))) return values[0];
  throw inputs.refusal(key, physics);
}

/**
 * The paper's files give each species' sigma as twice its diameter, and rmin as a length. Later ones give each pair's
 * sigma as it is, and rmin and rmax as fractions of it.
 */
function readCore(inputs: Inputs, kinds: number, box: Box): { steric?: Table; diameters?: number[] } {
  const mode = inputs.choice(
    "sr_tog",
    { 0: "off", 1: "ions", 2: "walls" },
    0,
    "fluctus has the repulsive WCA force alone.",
  );
  if (mode === "off") return {};
  const byPair =
    kinds > 1
      ? inputs.count("sigma") >= kinds * kinds
      : inputs.number("rmin", POSITIVE) > inputs.number("sigma", POSITIVE);
  const count = byPair ? kinds * kinds : kinds;
  const sigmas = inputs.numbers("sigma", count, POSITIVE);
  const diameters = Array.from({ length: kinds }, (_, index) =>
    byPair ? sigmas[index * (kinds + 1)] : sigmas[index] / 2,
  );
  if (inputs.numbers("p_int_tog", count, WHOLE, 1).includes(0))
    throw inputs.refusal("p_int_tog", "a repulsion between some pairs of species only");
  if (!byPair) inputs.notes.add("With one sigma for each species, it is twice the diameter, and rmin is a length.");
  else if (
    !sigmas.every((sigma, pair) => near(sigma, (diameters[pair % kinds] + diameters[Math.floor(pair / kinds)]) / 2))
  )
    throw inputs.refusal("sigma", "a pair's diameter that is not the mean of its species'");
  else if (!inputs.numbers("rmax", count, POSITIVE, 1.122).every((reach) => Math.abs(reach - 1.122) < 0.005))
    throw inputs.refusal("rmax", "a force that does not end at its minimum, 1.122 sigma");
  const cutoffs = inputs
    .numbers("rmin", byPair ? count : 1, POSITIVE)
    .map((least, pair) => (byPair ? least * sigmas[pair] : least));
  if (mode === "walls" && box.walledAxes.length > 0)
    inputs.warn("sr_tog", "a wall repels an ion as its mirror image would, whatever FHDeX's own wall parameters are.");
  const energy = shared(
    inputs,
    "eepsilon",
    inputs.numbers("eepsilon", count, NON_NEGATIVE),
    "a strength for each pair",
  );
  const innerCutoff = shared(inputs, "rmin", cutoffs, "an inner cutoff for each pair");
  return { steric: { energy, innerCutoff, walls: mode === "walls" }, diameters };
}

function readSpecies(
  inputs: Inputs,
  kinds: number,
  box: Box,
  fluid: { viscosity: number; temperature: number },
): Table[] {
  if (inputs.number("particle_neff", POSITIVE, 1) !== 1)
    throw inputs.refusal("particle_neff", "particles that stand for several ions");
  inputs.refuseAbove("particle_input", 0, "positions in FHDeX's particles.dat");
  if (inputs.number("particle_placement", WHOLE, 2) !== 2)
    inputs.warn("particle_placement", "the ions are placed at random.");
  const [counts, sizes] = [
    inputs.numbers("particle_count", kinds, WHOLE, -1),
    inputs.numbers("diameter", kinds, ANY, -1),
  ];
  return inputs.numbers("qval", kinds, ANY).map((charge, index) => ({
    charge,
    diffusivity:
      sizes[index] > 0
        ? (readBoltzmann(inputs) * fluid.temperature) / (3 * Math.PI * fluid.viscosity * sizes[index])
        : inputs.numbers("diff", kinds, POSITIVE)[index],
    count:
      counts[index] >= 0
        ? counts[index]
        : Math.round(inputs.numbers("particle_n0", kinds, NON_NEGATIVE)[index] * product(box.size)),
  }));
}

function readKernel(inputs: Inputs, key: string): string {
  const given = inputs.numbers(key, Math.max(1, inputs.count(key)), WHOLE, 4);
  const kernel = KERNELS[shared(inputs, key, given, "a kernel for each species")];
  if (kernel) return kernel;
  throw inputs.fault(key, "the choices are Peskin's kernels of 3, 4 and 6 points.");
}

function readScheme(inputs: Inputs, box: Box): Table {
  inputs.refuseAbove("drag_tog", 0, "a drag force on the fluid");
  const hydrodynamics = inputs.choice("fluid_tog", SWITCH, 1, "fluctus has no inertial solvent (2) for ions.");
  if (inputs.choice("all_dry", SWITCH, 0, ON_OR_OFF) === hydrodynamics)
    throw inputs.fault(
      "fluid_tog",
      "it must be 0 with all_dry = 1, and 1 otherwise, or the ions would not have their diffusivities.",
    );
  const coarsening = inputs.number("es_grid_refine", POSITIVE, 1);
  const poissonCells = box.cells.map((cells) => cells / coarsening);
  if (!poissonCells.every(Number.isInteger))
    throw inputs.fault("es_grid_refine", "n_cells over it must be whole numbers.");
  return {
    hydrodynamics,
    dryDiffusion: inputs.choice("dry_move_tog", SWITCH, 1, ON_OR_OFF),
    integrator: inputs.choice("move_tog", { 1: "euler", 2: "midpoint" }, 2, "the ions must move."),
    thermalDrift: inputs.choice("rfd_tog", SWITCH, 1, ON_OR_OFF) || !hydrodynamics,
    fluidKernel: readKernel(inputs, "pkernel_fluid"),
    chargeKernel: readKernel(inputs, "pkernel_es"),
    electrostatics: inputs.choice(
      "es_tog",
      { 0: "off", 1: "mesh", 3: "p3m" },
      3,
      "fluctus has no sum over a few images (2).",
    ),
    poissonCells: coarsening === 1 ? undefined : poissonCells,
  };
}

/** At a Neumann wall, the file's value is the field along the axis. */
function readWall(inputs: Inputs, box: Box, permittivity: number, axis: number, side: Side): Table {
  const velocity = box.condition("vel", axis, side, { 2: "no-slip" });
  const value = inputs.numbers(`potential_${side}`, 3, ANY, 0)[axis];
  const surfaceCharge = (side === "lo" ? 1 : -1) * permittivity * value;
  return { velocity, ...box.condition<Table>("es", axis, side, { 1: { potential: value }, 2: { surfaceCharge } }) };
}

function readField(inputs: Inputs): (number | string)[] {
  const [amplitudes, frequencies, phases] = ["eamp", "efreq", "ephase"].map((key) => inputs.numbers(key, 3, ANY, 0));
  return amplitudes.map((amplitude, axis) =>
    amplitude === 0 || (frequencies[axis] === 0 && phases[axis] === 0)
      ? amplitude
      : formula`${amplitude} * cos(${frequencies[axis]} * t + ${phases[axis]})`,
  );
}

function readAnalysis(inputs: Inputs, box: Box): Table {
  const [pairsEvery, spectraEvery] = ["radialdist_int", "struct_fact_int"].map((key) => readInterval(inputs, key));
  if (readInterval(inputs, "cartdist_int"))
    inputs.warn("cartdist_int", "pair correlations along the axes are not measured.");
  const width = pairsEvery && inputs.number("binsize", POSITIVE);
  const bins = width && Math.max(1, Math.floor(inputs.number("searchDist", POSITIVE) / width + 1e-9));
  return {
    every: pairsEvery ?? spectraEvery,
    skip: Math.abs(inputs.number("n_steps_skip", WHOLE, 0)),
    profiles: box.walledAxes.map((axis) => AXIS_NAMES[axis]),
    pairCorrelation: width && bins ? { range: Number((bins * width).toPrecision(12)), bins } : undefined,
    structureFactors: spectraEvery ? ["charge"] : undefined,
  };
}

function translate(inputs: Inputs, choices: Choices): Scenario {
  if ((choices.dimension ?? 3) !== 3 || inputs.count("n_cells") === 2)
    throw inputs.refusal("n_cells", "ions in two dimensions");
  const box = new Box(inputs, 3);
  for (const axis of box.axes.filter((axis) => !box.walledAxes.includes(axis))) {
    const side = SIDES.find((side) => inputs.numbers(`bc_es_${side}`, 3, WHOLE, -1)[axis] !== -1);
    if (side) throw inputs.refusal(`bc_es_${side}`, `a wall across ${AXIS_NAMES[axis]} that the fluid does not feel`);
  }
  inputs.number("visc_type", WHOLE, 1);
  const kinds = inputs.number("nspecies", wholeFrom(1, 32));
  const fluid = {
    viscosity: inputs.number("visc_coef", POSITIVE),
    temperature: readTemperature(inputs, POSITIVE),
    permittivity: inputs.number("permittivity", POSITIVE),
  };
  const { steric, diameters } = readCore(inputs, kinds, box);
  const momentum = inputs.number("variance_coef_mom", NON_NEGATIVE, 1);
  if (momentum !== 1)
    inputs.warn("variance_coef_mom", "it scales the solvent's noise alone; noise.mass scales the dry noise.");
  return {
    model: "ions",
    ...readHeading(inputs, choices, true),
    grid: box.grid,
    fluid,
    species: readSpecies(inputs, kinds, box, fluid).map((species, index) => ({
      ...species,
      diameter: diameters?.[index],
    })),
    steric,
    boundaries: box.boundaries((axis, side) => readWall(inputs, box, fluid.permittivity, axis, side)),
    forces: { electricField: readField(inputs) },
    time: readTime(inputs),
    scheme: readScheme(inputs, box),
    noise: { momentum },
    analysis: readAnalysis(inputs, box),
    output: readOutput(inputs),
  };
}

export const immersedIons: Translator = {
  translate,
  conditional:
    /^(mass|diff|particle_n0|sigma|eepsilon|rmin|p_int_tog|crange|images|binsize|searchDist|potential_(lo|hi))$/,
  origins: {
    "fluid.viscosity": ["visc_coef"],
    species: ["diff", "diameter", "sigma", "particle_count", "particle_n0"],
    "steric.innerCutoff": ["rmin"],
    "scheme.poissonCells": ["es_grid_refine"],
    "scheme.electrostatics": ["es_tog"],
    "analysis.pairCorrelation": ["searchDist", "binsize"],
    ...wallOrigins((_, side) => ({ potential: [`potential_${side}`], surfaceCharge: [`potential_${side}`] })),
  },
};
