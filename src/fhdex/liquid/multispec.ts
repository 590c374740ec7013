// FHDeX's multispec program: liquid mixtures, charged or not.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { Table } from "../../io/toml.js";
import { requireInteger } from "../../runtime/checks.js";
import { Box, formula, inferDimension, type Side } from "../box.js";
import { readMovingWall, readSpectra, wallOrigins } from "../common.js";
import { ANY, NON_NEGATIVE, WHOLE, type Inputs } from "../inputs.js";
import type { Choices, Scenario, Translator } from "../program.js";
import { blend, bubble, gaussian, gradient, outsideBand, readLayout, smoothing, type Arrangement } from "./initial.js";
import { electricWall, LIQUID_CONDITIONAL, LIQUID_ORIGINS, translateLiquid, type Liquids } from "./translate.js";

/** A band of the second composition, in FHDeX's own coordinate. Here smoothing_width is one over a length. */
const stripe: Arrangement = (layout) => {
  const { box } = layout;
  const [y, rate] = [box.position(1), smoothing(layout)];
  const edge = (share: number): string =>
    rate === 0
      ? formula`(${y} >= ${share * box.size[1]})`
      : formula`(1 + tanh(${rate / 2} * (${y} - ${share * box.size[1]}))) / 2`;
  return blend(layout, `${edge(0.25)} - ${edge(0.75)}`);
};

const ARRANGEMENTS: Record<number, Arrangement> = {
  1: (layout) => bubble(layout, layout.inputs.number("radius_cyl", NON_NEGATIVE, 0)),
  2: gradient,
  4: stripe,
  12: gaussian,
  15: (layout) => blend(layout, outsideBand(layout, 0.25, smoothing(layout))),
};

function readWall(inputs: Inputs, box: Box, liquids: Liquids, axis: number, side: Side): Table {
  const key = `bc_Yk_${AXIS_NAMES[axis]}_${side}`;
  const reservoir = box.condition("mass", axis, side, { 1: false, 2: true });
  const values = inputs.numbers(key, liquids.count - 1, reservoir ? NON_NEGATIVE : ANY, reservoir ? undefined : -1);
  if (!reservoir && values.some((value) => value !== 0))
    inputs.warn(key, "FHDeX takes it as a gradient, -1 by default, and lets that wall leak. Here the wall is sealed.");
  const wall = {
    ...readMovingWall(inputs, box, axis, side),
    massFractions: reservoir ? [...values, "rest"] : undefined,
  };
  if (!liquids.electrolyte) return wall;
  const kind = box.condition("es", axis, side, { 1: 1, 2: 2 });
  // A gradient is that of the potential along the axis.
  const value = inputs.numbers(`potential_${side}`, box.built, ANY, 0)[axis];
  return { ...wall, ...electricWall(inputs, liquids, `bc_es_${side}`, kind, value, side === "lo" ? -1 : 1) };
}

function translate(inputs: Inputs, choices: Choices): Scenario {
  const box = new Box(inputs, requireInteger("The dimension", choices.dimension ?? inferDimension(inputs), 2, 3));
  return translateLiquid(inputs, choices, {
    box,
    initial({ count }) {
      const arrange = inputs.choice("prob_type", ARRANGEMENTS, 1, "fluctus does not have that initial state.");
      return arrange(readLayout(inputs, box, ["c_init_1", "c_init_2"], count));
    },
    wall: (liquids, axis, side) => readWall(inputs, box, liquids, axis, side),
    analysis(fields) {
      const skip = Math.max(0, inputs.number("n_steps_skip", WHOLE, 0));
      const spectra = readSpectra(inputs, box, fields);
      return spectra && { skip, ...spectra };
    },
  });
}

export const multispec: Translator = {
  translate,
  conditional: new RegExp(
    `^(${LIQUID_CONDITIONAL}|radius_cyl|film_thickness|bc_(mass|es|Yk_[xyz])_(lo|hi)|potential_(lo|hi)|wallspeed_[xyz]_(lo|hi))$`,
  ),
  origins: {
    ...LIQUID_ORIGINS,
    "initial.massFractions": ["c_init_1", "c_init_2"],
    ...wallOrigins((axis, side) => ({
      velocity: [`bc_vel_${side}`, `wallspeed_${axis}_${side}`],
      massFractions: [`bc_Yk_${axis}_${side}`],
    })),
  },
};
