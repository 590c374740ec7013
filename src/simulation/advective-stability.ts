// The limits of centred advection under a predictor and corrector, in an incompressible flow.
import type { Boundary } from "../grid/boundary.js";
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { FieldInspector } from "../grid/inspect.js";
import { triple, type Triple } from "../numerics/block.js";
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
  /** As `growthOf`, for a scheme whose diffusion is not Crank-Nicolson. */
  growth?: (z: number, y: number) => number;
}

export function courantNumber(grid: Grid, { speeds }: Transport, step: number): number {
  return Math.max(...grid.axes.map((axis) => (speeds[axis] * step) / grid.spacing[axis]));
}

/** |Q| − 1 for a mode with damping z = χk̃²Δt and advection y = Σ v sin(kΔ) Δt/Δ. */
function growthOf(z: number, y: number): number {
  const predicted = [(1 - z / 2) / (1 + z / 2), y / (1 + z / 2)];
  return Math.hypot(1 - z / 2 - (y / 2) * predicted[1], (y / 2) * (1 + predicted[0])) / (1 + z / 2) - 1;
}

/** The worst growth per step in a uniform flow, over modes along the axes and their diagonals. */
function worstGrowth(grid: Grid, { speeds, thermal, diffusivity, growth = growthOf }: Transport, step: number): number {
  let worst = 0;
  for (let subset = 1; subset < 1 << grid.dimension; subset++) {
    const axes = grid.axes.filter((axis) => subset & (1 << axis) && grid.cells[axis] > 1);
    const rate = axes.reduce((sum, axis) => sum + (speeds[axis] + thermal) / grid.spacing[axis], 0);
    const damping = axes.reduce((sum, axis) => sum + diffusivity / grid.spacing[axis] ** 2, 0);
    for (let phase = Math.PI; phase > Math.PI / Math.max(...grid.cells); phase *= 0.9) {
      worst = Math.max(worst, growth(2 * damping * step * (1 - Math.cos(phase)), rate * step * Math.sin(phase)));
    }
  }
  return worst;
}

export function advectiveStability(
  grid: Grid,
  transports: Transport[],
  step: number,
  steps: number,
): Omit<Assessment, "diagnostics"> {
  const courant = (step: number): number => Math.max(0, ...transports.map((each) => courantNumber(grid, each, step)));
  const growth = (step: number): number => Math.max(0, ...transports.map((each) => worstGrowth(grid, each, step)));
  const stable = (step: number): boolean => courant(step) <= 1 && growth(step) <= TOLERATED_GROWTH;
  if (stable(step)) {
    const warning = `Advection amplifies short waves by up to ${growth(step).toExponential(1)} a step, more than diffusion damps them; shorten time.step.`;
    return { warnings: growth(step) * steps > 1 ? [warning] : [] };
  }
  let [low, high] = [step / 2, step];
  while (low > 0 && !stable(low)) [low, high] = [low / 2, low];
  for (let halving = 0; halving < 20; halving++) {
    if (stable((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const reason =
    courant(step) > 1
      ? `the advective CFL number is ${courant(step).toPrecision(3)}, above 1`
      : "advection by the flow and its fluctuations amplifies short waves faster than diffusion damps them";
  return { instability: { reason, largestStableStep: low }, warnings: [] };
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
