// Rate laws at one composition, with many molecules in a cell. For theory and limits; the kernels have their own form.
import { applyMatrix, dot, type Matrix } from "../../numerics/dense.js";
import { LiquidPoint } from "../mixture/liquid.js";

/** One direction of a reaction. */
export interface ReactionChannel {
  rateConstant: number;
  /** By species: the powers in the rate law, and the molecules that an event makes. */
  orders: readonly number[];
  changes: readonly number[];
}

export interface Kinetics {
  channels: readonly ReactionChannel[];
  rateLaw: "activity" | "number-density";
}

/** Events per volume and time. */
export function propensities({ channels, rateLaw }: Kinetics, point: LiquidPoint): number[] {
  const { moleFractions: x, density, meanMass, liquid } = point;
  const slopes = liquid.hessian ? applyMatrix(liquid.hessian, x) : x.map(() => 0);
  const amounts = x.map((share, s) =>
    rateLaw === "activity" ? share * Math.exp(slopes[s] - dot(slopes, x) / 2) : (share * density) / meanMass,
  );
  return channels.map(({ rateConstant, orders }) =>
    orders.reduce((rate, order, s) => rate * amounts[s] ** order, rateConstant),
  );
}

/** Σ_r a_r term(the change of the mass fractions in an event, times the volume). */
function overEvents(kinetics: Kinetics, point: LiquidPoint, term: (change: number[]) => number): number {
  const rates = propensities(kinetics, point);
  const changeOf = ({ changes }: ReactionChannel): number[] =>
    changes.map((count, s) => (count * point.liquid.masses[s]) / point.density);
  return kinetics.channels.reduce((sum, channel, r) => sum + rates[r] * term(changeOf(channel)), 0);
}

/** dw/dt, and what it would be if no channel undid another. */
export function production(kinetics: Kinetics, point: LiquidPoint): { net: number; gross: number }[] {
  return point.massFractions.map((_, s) => ({
    net: overEvents(kinetics, point, (change) => change[s]),
    gross: overEvents(kinetics, point, (change) => Math.abs(change[s])),
  }));
}

/** −∂(dw/dt)/∂w, by differences. */
export function reactionRelaxation(kinetics: Kinetics, point: LiquidPoint): Matrix {
  const { liquid, massFractions, density } = point;
  const columns = massFractions.map((w, j) => {
    const step = Math.max(1e-5 * w, 1e-14);
    const ends = [Math.max(w - step, 0), w + step];
    const [low, high] = ends.map((end) =>
      production(kinetics, new LiquidPoint(liquid, massFractions.with(j, end), density)),
    );
    return low.map(({ net }, i) => (net - high[i].net) / (ends[1] - ends[0]));
  });
  return point.square((i, j) => columns[j][i]);
}

/** The spectrum of the noise in dw/dt. */
export function reactionCovariance(kinetics: Kinetics, point: LiquidPoint): Matrix {
  return point.square((i, j) => overEvents(kinetics, point, (change) => change[i] * change[j]));
}
