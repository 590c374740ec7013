// Random grids and walls for a fluid with a solute, as a scenario and in the terms of the slow calculations.
import fc from "fast-check";
import { AXES, wavy } from "./stencils.js";

const SPACING = [0.75, 1.1, 0.85];

const LID = [wavy(0.11, 0.05), wavy(0.07, -0.1), wavy(0.09, 0)];
const FORCE = [wavy(0.3, 0.1), wavy(0.2, 0), wavy(0.25, -0.2)];
const WALL_DATA = { value: wavy(0.1, 0.4), gradient: wavy(0.03, 0.02) };

const side = fc.record({
  velocity: fc.constantFrom("no-slip", "free-slip", "moving"),
  solute: fc.constantFrom("no-flux", "value", "gradient"),
});
const axis = (most) =>
  fc.record({
    cells: fc.integer({ min: 1, max: most }),
    sides: fc.option(fc.tuple(side, side), { nil: undefined, freq: 3 }),
  });
export const setting = fc.record({
  axes: fc.oneof(
    fc.tuple(axis(9)),
    { weight: 3, arbitrary: fc.tuple(axis(7), axis(6)) },
    { weight: 3, arbitrary: fc.tuple(axis(4), axis(4), axis(3)) },
  ),
  split: fc.boolean(),
  symmetric: fc.boolean(),
  step: fc.constantFrom(0.13, 0.9),
});

export function describeBothWays({ axes, split, symmetric, step }) {
  const cut = (list) => list.slice(0, axes.length);
  const cells = axes.map(({ cells }) => cells);
  const fluid = { density: 0.9, viscosity: 0.63, temperature: 0.013 };
  const solute = { diffusivity: 0.27, molecularMass: 0.004, imposedGradient: cut([0.03, -0.05, 0.02]) };
  const temperatureGradient = cut([0.5, -0.9, 0.7]);
  const depth = axes.length < 3 ? 1.9 : undefined;
  const boundaries = {};
  const walls = axes.map(({ sides }, normal) =>
    sides?.map(({ velocity, solute }, high) => {
      const tangential = (pick) => cut(LID).map((lid, a) => (a === normal || velocity === "no-slip" ? 0 : pick(lid)));
      boundaries[AXES[normal] + (high ? "High" : "Low")] = {
        velocity: velocity === "moving" ? tangential(({ text }) => text) : velocity,
        massFraction:
          solute === "no-flux"
            ? solute
            : solute === "value"
              ? WALL_DATA.value.text
              : { gradient: WALL_DATA.gradient.text },
      };
      return {
        velocity: velocity === "free-slip" ? velocity : (point, t) => tangential(({ at }) => at(point, t)),
        solute: solute === "no-flux" ? solute : { [solute]: WALL_DATA[solute].at },
      };
    }),
  );
  return {
    scenario: {
      model: "incompressible",
      grid: { cells, size: cells.map((n, a) => n * SPACING[a]), depth },
      fluid,
      solute: { ...solute, soretCoefficient: 0.4, temperatureGradient },
      boundaries,
      forces: { body: cut(FORCE).map(({ text }) => text) },
      initial: { velocity: cut(LID).map(({ text }) => text), massFraction: wavy(0.2, 0.35).text },
      time: { step, steps: 0, allowUnstable: true },
      scheme: {
        integrator: split ? "split" : "implicit-trapezoidal",
        stress: symmetric ? "symmetric" : "independent",
        tolerance: 1e-13,
      },
      noise: { initial: 1 },
    },
    problem: {
      ...fluid,
      cells,
      spacing: SPACING,
      cellVolume: cut(SPACING).reduce((volume, h) => volume * h, depth ?? 1),
      walls,
      step,
      force: (point, t) => FORCE.map(({ at }) => at(point, t)),
      solute: { ...solute, drift: temperatureGradient.map((gradient) => 0.27 * 0.4 * gradient) },
      split,
      symmetric,
    },
  };
}
