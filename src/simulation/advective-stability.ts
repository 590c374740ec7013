// The limits of centred advection with diffusion, under any integrator.
import type { Boundary } from "../grid/boundary.js";
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { FieldInspector } from "../grid/inspect.js";
import { triple, type Triple } from "../numerics/block.js";
import type { Complex } from "../numerics/integrators/filters.js";
import { growthOf, largestStableStep } from "../numerics/integrators/stability.js";
import { stagesOf, type Stage } from "../numerics/integrators/stages.js";
import type { Assessment } from "./model.js";
import { timesAhead } from "./schema/flow.js";
import type { CommonScenario } from "./schema/tables.js";

/** The largest thermal speed on a grid, in standard deviations. */
const THERMAL_REACH = 5;
/** Without damping the scheme amplifies at any step size. Growth per step above this is refused. */
const TOLERATED_GROWTH = 1e-3;

/** A quantity that is carried at some speeds and diffuses. `thermal` is the standard deviation of each component. */
export interface Transport {
  speeds: Triple;
  thermal: number;
  diffusivity: number;
  /** Its integrator, if that is not the scheme's. */
  stages?: readonly Stage[];
}

/** How a scheme treats a transport. */
export interface AdvectionScheme {
  stages: readonly Stage[];
  /** The largest advective CFL number that it is trusted with. */
  courantLimit: number;
  /** A mode's decay over χΔt/Δ², and its frequency over v/Δ, from the phase that it gains in a cell. */
  damping(phase: number): number;
  frequency(phase: number): number;
  /** Whether advection is a part of L. */
  linearAdvection: boolean;
}

export const CENTRED_SCHEME: AdvectionScheme = {
  stages: stagesOf({ integrator: "implicit-trapezoidal" }),
  courantLimit: 1,
  damping: (phase) => 2 * (1 - Math.cos(phase)),
  frequency: Math.sin,
  linearAdvection: false,
};

export function courantNumber(grid: Grid, { speeds }: Transport, step: number): number {
  return Math.max(...grid.axes.map((axis) => (speeds[axis] * step) / grid.spacing[axis]));
}

/** The worst growth per step in a uniform flow, over modes along the axes and their diagonals. */
function worstGrowth(
  grid: Grid,
  { speeds, thermal, diffusivity, stages }: Transport,
  step: number,
  scheme: AdvectionScheme,
): number {
  let worst = 0;
  for (let subset = 1; subset < 1 << grid.dimension; subset++) {
    const axes = grid.axes.filter((axis) => subset & (1 << axis) && grid.cells[axis] > 1);
    const rate = axes.reduce((sum, axis) => sum + (speeds[axis] + thermal) / grid.spacing[axis], 0);
    const damping = axes.reduce((sum, axis) => sum + diffusivity / grid.spacing[axis] ** 2, 0);
    for (let phase = Math.PI; phase > Math.PI / Math.max(...grid.cells); phase *= 0.9) {
      const [decay, turn] = [damping * step * scheme.damping(phase), rate * step * scheme.frequency(phase)];
      const [z, y]: Complex[] = scheme.linearAdvection
        ? [
            [decay, turn],
            [0, 0],
          ]
        : [
            [decay, 0],
            [0, turn],
          ];
      worst = Math.max(worst, growthOf(stages ?? scheme.stages, z, y));
    }
  }
  return worst;
}

export function advectiveStability(
  grid: Grid,
  transports: Transport[],
  step: number,
  steps: number,
  scheme = CENTRED_SCHEME,
): Omit<Assessment, "diagnostics"> {
  const courant = (step: number): number => Math.max(0, ...transports.map((each) => courantNumber(grid, each, step)));
  const growth = (step: number): number =>
    Math.max(0, ...transports.map((each) => worstGrowth(grid, each, step, scheme)));
  const stable = (step: number): boolean => courant(step) <= scheme.courantLimit && growth(step) <= TOLERATED_GROWTH;
  if (stable(step)) {
    const warning = `Advection amplifies short waves by up to ${growth(step).toExponential(1)} a step, more than diffusion damps them; shorten time.step.`;
    return { warnings: growth(step) * steps > 1 ? [warning] : [] };
  }
  const atRest = transports.map(({ diffusivity }) => ({ speeds: triple(() => 0), thermal: 0, diffusivity }));
  const reason = atRest.some((each) => worstGrowth(grid, each, step, scheme) > TOLERATED_GROWTH)
    ? "diffusion is explicit in this integrator, and too fast"
    : courant(step) > scheme.courantLimit
      ? `the advective CFL number is ${courant(step).toPrecision(3)}, above ${scheme.courantLimit}`
      : "advection by the flow and its fluctuations amplifies short waves faster than diffusion damps them";
  return { instability: { reason, largestStableStep: largestStableStep(step, stable) }, warnings: [] };
}

/** The Reynolds or Péclet number of a cell. */
export function cellNumber(grid: Grid, { speeds, diffusivity }: Transport): number {
  return Math.max(...grid.axes.map((axis) => speeds[axis] * grid.spacing[axis])) / diffusivity;
}

/** The speeds of the flow and its walls, apart from its thermal motion. `equipartition` is k_BT/ρ. */
export function flowSpeeds(
  { velocity, boundaries }: { velocity: readonly Field[]; boundaries: readonly Boundary[] },
  inspector: FieldInspector,
  scenario: Pick<CommonScenario, "noise" | "time">,
  equipartition: number,
  time: number,
): Omit<Transport, "diffusivity"> {
  const { grid } = velocity[0].domain;
  const { noise } = scenario;
  const thermalSpeed = (factor: number): number => Math.sqrt((factor * equipartition) / grid.cellVolume);
  const thermal = grid.dimension > 1 ? thermalSpeed(Math.max(noise.momentum, noise.initial)) : 0;
  const presentNoise = THERMAL_REACH * (time > 0 ? thermal : thermalSpeed(noise.initial));
  const speeds = triple((axis) => {
    if (axis >= grid.dimension) return 0;
    const [least, greatest] = boundaries[axis].valueRange(timesAhead(time, scenario.time));
    return Math.max(0, inspector.largestMagnitude(velocity[axis]) - presentNoise, -least, greatest);
  });
  return { speeds, thermal };
}
