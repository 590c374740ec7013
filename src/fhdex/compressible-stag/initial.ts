// The initial states that prob_type chooses, as formulas. What one leaves out is the ambient state, at rest.
import { dot } from "../../numerics/dense.js";
import { formula, SIDES, type Box } from "../box.js";
import { NON_NEGATIVE, type Inputs } from "../inputs.js";
import type { Mixture } from "./mixture.js";
import type { Walls } from "./walls.js";

type Value = number | string;

interface Initial {
  density?: Value;
  temperature?: Value;
  pressure?: Value;
  velocity?: Value[];
  massFractions?: Value[];
}

export interface Setting {
  inputs: Inputs;
  box: Box;
  mixture: Mixture;
  walls: Walls;
  gravity: number[];
}

const [X, Y, Z] = [0, 1, 2];

const either = (test: string, yes: Value, no: Value): string => formula`${test} ? ${yes} : ${no}`;
const eitherOf = (test: string, yes: Value[], no: Value[]): string[] => yes.map((v, k) => either(test, v, no[k]));
const above = (box: Box): string => `${box.fromCentre(Z)} >= 0`;
const cellIndex = (box: Box, axis: number): string => `floor(${box.distance(axis)} / ${box.spacing(axis)})`;
const inLayer = (box: Box): string => `${cellIndex(box, X)} == 15`;
const ripple = (box: Box, length: number): string => formula`(1 + 0.1 * sin(2 * pi * ${box.distance(Y)} / ${length}))`;
const sideFractions = (walls: Walls, axis: number): number[][] => SIDES.map((side) => walls.massFractions(axis, side));

function requireSpecies({ inputs, mixture }: Setting, count: number): void {
  if (mixture.count !== count) throw inputs.fault("prob_type", `that problem needs nspecies = ${count}.`);
}

function linearFractions({ box, walls }: Setting, axis: number, coordinate: string): string[] {
  const [low, high] = sideFractions(walls, axis);
  return low.map((start, k) => formula`${start} + (${high[k]} - ${start}) * ${coordinate} / ${box.size[axis]}`);
}

/** exp(g z/(R T)), by which an isothermal gas at rest thins with height. */
function barometric({ mixture, gravity }: Setting, gasConstant: number, height: string): string {
  return formula`exp(${gravity[Z] / (gasConstant * mixture.temperature)} * ${height})`;
}

function fourGasLayers(setting: Setting): Initial {
  requireSpecies(setting, 4);
  const { box, mixture } = setting;
  const upper = [0.4, 0.4, 0.1, 0.1];
  const lower = [0.1, 0.1, 0.4, 0.4];
  const density = (fractions: number[]): string =>
    `${mixture.density} * ${barometric(setting, mixture.gasConstant(fractions), box.position(Z))}`;
  return {
    density: either(above(box), density(upper), density(lower)),
    massFractions: eitherOf(above(box), upper, lower),
  };
}

function taylorGreen({ inputs, box, mixture }: Setting): Initial {
  const { massFractions, temperature } = mixture;
  const [gasConstant, specificHeat] = [mixture.gasConstant(massFractions), dot(massFractions, mixture.specificHeats)];
  const soundSpeed = Math.sqrt((1 + gasConstant / specificHeat) * gasConstant * temperature);
  const speed = inputs.number("mach0", NON_NEGATIVE) * soundSpeed;
  const phase = (axis: number, cells = 0): string =>
    `(2 * pi * ${box.distance(axis, cells * box.spacing(axis))} / ${box.size[axis]})`;
  const u = (cells = 0): string => `${speed} * sin${phase(X, cells)} * cos${phase(Y)} * cos${phase(Z)}`;
  const v = (cells = 0): string => `${speed} * -cos${phase(X)} * sin${phase(Y, cells)} * cos${phase(Z)}`;
  // FHDeX adds a kinetic energy in which u on the low x face stands for v and w on theirs; the excess becomes heat.
  const excess = `((${v(0.5)} + ${u(-0.5)})^2 + (${u(-0.5)})^2 - (${v(0.5)} + ${v(-0.5)})^2) / 8`;
  inputs.warn("prob_type", "as in FHDeX, the initial temperature departs from T_init at the order of mach0².");
  return {
    temperature: `${temperature} + ${excess} / ${specificHeat}`,
    velocity: [u(), v(), 0].slice(0, box.dimension),
  };
}

function middleBand(setting: Setting): Initial {
  requireSpecies(setting, 2);
  const { box, walls } = setting;
  const inside = `${box.position(Y)} >= ${box.size[Y] / 3} && ${box.position(Y)} < ${(2 * box.size[Y]) / 3}`;
  const [low, high] = sideFractions(walls, X);
  return {
    temperature: either(inside, walls.required("t", Y, "hi"), walls.required("t", Y, "lo")),
    massFractions: eitherOf(inside, high, low),
  };
}

/** The energy per volume stays uniform. */
function densityWave({ box, mixture }: Setting): Initial {
  const offset =
    dot(mixture.massFractions, mixture.formationEnergies) / dot(mixture.massFractions, mixture.specificHeats);
  const wave = ripple(box, box.size[Y]);
  return {
    density: `${mixture.density} * ${wave}`,
    temperature: formula`${mixture.temperature + offset} / ${wave} - ${offset}`,
  };
}

/** Each species is in hydrostatic balance by itself; at mid-height the two exchange their number densities. */
function exchangedLayers(setting: Setting): Initial {
  requireSpecies(setting, 2);
  const { box, mixture } = setting;
  const { gasConstants, molarMasses, massFractions, density } = mixture;
  const half = box.size[Z] / 2;
  const partial = [0, 1].map((k) => {
    const lower = (species: number, height: string): string =>
      `${density * massFractions[species]} * ${barometric(setting, gasConstants[species], height)}`;
    const thinning = barometric(setting, gasConstants[k], box.fromCentre(Z));
    const upper = `${molarMasses[k] / molarMasses[1 - k]} * ${lower(1 - k, `${half}`)} * ${thinning}`;
    return `(${either(above(box), upper, lower(k, box.position(Z)))})`;
  });
  const sum = partial.join(" + ");
  return { density: sum, massFractions: partial.map((part) => `${part} / (${sum})`) };
}

/** Two layers at one temperature, under the ambient pressure. */
function isothermalLayers(setting: Setting): Initial {
  const { box, mixture, walls } = setting;
  const [lower, upper] = sideFractions(walls, Z);
  const factor = (fractions: number[], height: string): string =>
    barometric(setting, mixture.gasConstant(fractions), height);
  const between = `${mixture.pressure} / ${factor(upper, `${box.size[Z] / 2}`)}`;
  const [high, low] = [upper, lower].map((fractions) => factor(fractions, box.fromCentre(Z)));
  return {
    pressure: `${between} * (${either(above(box), high, low)})`,
    massFractions: eitherOf(above(box), upper, lower),
  };
}

/** Two layers, each of one density, under the ambient pressure. */
function uniformLayers({ box, mixture, walls, gravity }: Setting): Initial {
  const [lower, upper] = sideFractions(walls, Z);
  const [light, heavy] = SIDES.map((side) => walls.required("rho", Z, side));
  const density = either(above(box), heavy, light);
  const between = mixture.pressure - (heavy * gravity[Z] * box.size[Z]) / 2;
  return {
    density,
    pressure: formula`${between} + (${density}) * ${gravity[Z]} * ${box.fromCentre(Z)}`,
    massFractions: eitherOf(above(box), upper, lower),
  };
}

const PROBLEMS: Record<number, (setting: Setting) => Initial> = {
  0: () => ({}),
  1: () => ({}),
  2: fourGasLayers,
  3: (setting) => ({ massFractions: linearFractions(setting, Y, setting.box.position(Y)) }),
  4: taylorGreen,
  5: middleBand,
  100: densityWave,
  // FHDeX's wavelength runs from the low x corner to the high y one.
  101: ({ box, mixture }) => ({
    temperature: `${mixture.temperature} * ${ripple(box, box.size[Y] + box.low[Y] - box.low[X])}`,
    pressure: mixture.pressure,
  }),
  103: ({ box, mixture: { density } }) => ({ density: either(`${box.fromCentre(X)} > 0`, 2 * density, density) }),
  104: ({ box, mixture }) => ({
    temperature: either(inLayer(box), 400, mixture.temperature),
    pressure: mixture.pressure,
  }),
  105: ({ box, mixture: { density } }) => ({ density: either(inLayer(box), 1.5 * density, density) }),
  106: (setting) => {
    requireSpecies(setting, 2);
    const { pressure, massFractions } = setting.mixture;
    return { pressure, massFractions: eitherOf(inLayer(setting.box), [0.4, 0.6], massFractions) };
  },
  107: exchangedLayers,
  108: isothermalLayers,
  109: uniformLayers,
  110: (setting) => ({
    pressure: setting.mixture.pressure,
    massFractions: linearFractions(setting, X, setting.box.distance(X)),
  }),
  111: ({ box, mixture }) => ({
    density: `${mixture.density} * (0.5 + (${[X, Y, Z].map((axis) => cellIndex(box, axis)).join(" + ")}) % 2)`,
  }),
};

export function readInitial(setting: Setting): Initial {
  const initial = setting.inputs.choice("prob_type", PROBLEMS, 1, "fluctus does not have that initial state.")(setting);
  return { ...initial, massFractions: initial.massFractions ?? setting.mixture.massFractions };
}
