// The initial states that multispec and LowMachFHD share or have alike: two compositions, arranged by prob_type.
import type { Table } from "../../io/toml.js";
import { formula, type Box } from "../box.js";
import { ANY, NON_NEGATIVE, type Inputs } from "../inputs.js";

export interface Layout {
  inputs: Inputs;
  box: Box;
  /** Of all species but the last, which takes the rest. */
  first: number[];
  second: number[];
}

export type Arrangement = (layout: Layout) => Table;

/** The first composition where `share` is 0, and the second where it is 1. */
export function blend({ first, second }: Layout, share: string): Table {
  const fractions = first.map((from, s) =>
    from === second[s] ? from : formula`${from} + ${second[s] - from} * (${share})`,
  );
  return { massFractions: [...fractions, "rest"] };
}

export const smoothStep = (distance: string, width: number): string =>
  formula`(1 + tanh((${distance}) / ${width})) / 2`;

export const squaredRadius = ({ axes }: Box): string =>
  axes.map((axis) => `(${"xyz"[axis]} - L${"xyz"[axis]} / 2)^2`).join(" + ");

/** In cells. */
export const smoothing = ({ inputs }: Layout, range = NON_NEGATIVE): number =>
  inputs.number("smoothing_width", range, 1);

export function bubble(layout: Layout, radius: number): Table {
  const [distance, width] = [
    formula`sqrt(${squaredRadius(layout.box)}) - ${radius}`,
    smoothing(layout) * layout.box.spacing(0),
  ];
  return blend(layout, width === 0 ? `${distance} >= 0` : smoothStep(distance, width));
}

export const gradient: Arrangement = (layout) => blend(layout, "y / Ly");

export const gaussian: Arrangement = ({ box, first }) => ({
  massFractions: [...first.map((peak) => formula`${peak} * exp(-75 * (${squaredRadius(box)}))`), "rest"],
});

/** The share of the second composition outside a band across y, from `edge` to 1 − `edge` of the height. */
export function outsideBand({ box }: Layout, edge: number, cells: number): string {
  const [low, high] = [edge, 1 - edge].map((share) => share * box.size[1]);
  const width = cells * box.spacing(1);
  if (width === 0) return formula`y <= ${low} || y >= ${high}`;
  return `1 - ${smoothStep(formula`y - ${low}`, width)} * ${smoothStep(formula`${high} - y`, width)}`;
}

export function readLayout(inputs: Inputs, box: Box, keys: readonly string[], species: number): Layout {
  const [first, second] = keys.map((key) => inputs.numbers(key, species - 1, ANY, 1));
  return { inputs, box, first, second };
}
