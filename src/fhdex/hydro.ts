// FHDeX's hydro program: incompressible flow at a density of 1.
import { AXIS_NAMES } from "../grid/grid.js";
import type { Table } from "../io/toml.js";
import { requireInteger } from "../runtime/checks.js";
import { Box, formula, inferDimension } from "./box.js";
import {
  readHeading,
  readMovingWall,
  readOutput,
  readSpectra,
  readTemperature,
  readTime,
  wallOrigins,
} from "./common.js";
import { ANY, NON_NEGATIVE, WHOLE, type Inputs } from "./inputs.js";
import type { Choices, Scenario, Translator } from "./program.js";

/** A smooth step from 0 to 1 where `distance` turns positive. All lengths scale with the size along x. */
const edge = (distance: string): string => `(1 + tanh(20 * (${distance}) / Lx)) / 2`;
const band = (distance: string, from: string, to: string): string =>
  `${edge(`${distance} - ${from}`)} * ${edge(`${to} - ${distance}`)}`;

function vortex(box: Box): string[] {
  const [x, y] = [box.fromCentre(0), box.fromCentre(1)];
  const speed = band(`sqrt(${x}^2 + ${y}^2)`, "0.175 * Lx", "0.325 * Lx");
  return [`${speed} * sin(atan2(${y}, ${x}))`, `-${speed} * cos(atan2(${y}, ${x}))`];
}

const jet = (height: string): string => band(height, "(-Lx / 8)", "Lx / 8");

function wavyJet(box: Box): string[] {
  const phase = `4 * pi * ${box.fromCentre(0)} / Lx`;
  const height = `(${box.fromCentre(1)} - 0.001 * Lx * sin(${phase}))`;
  // Across the jet, FHDeX's lower edge is a bare tanh, which runs from −1 to 1.
  const across = formula`tanh(20 * (${height} + Lx / 8) / Lx) / 2 * ${edge(`Lx / 8 - ${height}`)}`;
  return [jet(height), `0.004 * pi * cos(${phase}) * ${across}`];
}

/** By prob_type, the velocity along x and y. */
const FLOWS: Record<number, (box: Box) => (string | number)[] | undefined> = {
  0: () => undefined,
  1: vortex,
  2: wavyJet,
  3: (box) => [jet(box.fromCentre(1))],
};

function readAnalysis(inputs: Inputs, box: Box): Table | undefined {
  const names = box.axes.map((axis) => `velocity_${AXIS_NAMES[axis]}`);
  const pairs = names.flatMap((first, index) => names.slice(index + 1).map((second) => [first, second]));
  const skip = Math.max(0, inputs.number("n_steps_skip", WHOLE, 0));
  const spectra = readSpectra(inputs, box, [...names, ...pairs]);
  return spectra && { skip, ...spectra };
}

function translate(inputs: Inputs, choices: Choices): Scenario {
  inputs.refuseAbove("turbForcing", 0, "turbulent forcing");
  inputs.refuseAbove("filtering_width", 0, "filtered noise");
  const integrator = inputs.choice(
    "algorithm_type",
    { 0: "implicit-trapezoidal" },
    0,
    "fluctus has neither overdamped flow (1) nor backward Euler (-1).",
  );
  // At constant viscosity and without divergence, all forms of the viscous stress give the same force.
  inputs.number("visc_type", WHOLE, 1);
  const noise = {
    momentum: inputs.number("variance_coef_mom", NON_NEGATIVE, 1),
    initial: inputs.number("initial_variance_mom", ANY, 0),
  };
  if (noise.initial < 0) throw inputs.refusal("initial_variance_mom", "initial noise with the mean momentum removed");
  const box = new Box(inputs, requireInteger("The dimension", choices.dimension ?? inferDimension(inputs), 2, 3));
  const flow = inputs.choice("prob_type", FLOWS, 1, "fluctus does not have that initial flow.")(box);
  return {
    model: "incompressible",
    ...readHeading(inputs, choices, noise.momentum + noise.initial > 0),
    grid: box.grid,
    fluid: {
      density: 1,
      viscosity: inputs.number("visc_coef", NON_NEGATIVE, 1),
      temperature: readTemperature(inputs, NON_NEGATIVE),
    },
    boundaries: box.boundaries((axis, side) => readMovingWall(inputs, box, axis, side)),
    initial: flow && { velocity: box.axes.map((axis) => flow[axis] ?? 0) },
    time: readTime(inputs),
    scheme: { integrator, stress: inputs.number("stoch_stress_form", WHOLE, 1) === 0 ? "independent" : "symmetric" },
    noise,
    analysis: readAnalysis(inputs, box),
    output: readOutput(inputs),
  };
}

export const hydro: Translator = {
  translate,
  conditional: /^(cell_depth|turb_[ab]|plot_init_file|wallspeed_[xyz]_(lo|hi))$/,
  origins: {
    "fluid.viscosity": ["visc_coef"],
    "noise.momentum": ["variance_coef_mom"],
    "noise.initial": ["initial_variance_mom"],
    ...wallOrigins((axis, side) => ({ velocity: [`bc_vel_${side}`, `wallspeed_${axis}_${side}`] })),
  },
};
