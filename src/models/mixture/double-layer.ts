// Dilute ions at rest between two walls follow Poisson and Boltzmann: w_s = c_s exp(−q_s Φ/k_BT), ε Φ″ = −Z, with each c_s
// set by the species' mean. A field along the walls then drives the flow η u″ = −Z E.
import { velocityNames } from "../../analysis/wavevectors.js";
import { MIRROR, type WallKind } from "../../grid/boundary.js";
import { solveBanded } from "../../numerics/dense.js";
import { hasMovingWall, velocityWalls } from "../../simulation/schema/flow.js";
import { massFractionNames } from "../../simulation/schema/liquid.js";
import { hasGravity } from "./forces.js";
import type { MixtureModel } from "./model.js";

const DILUTE = 0.05;
const MOST_ITERATIONS = 3000;

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** Solves (screening − Δ² d²/dy²) u = right, between walls where u or its gradient is 0. */
function solveLayers(right: number[], walls: readonly WallKind[], screening: number[] = []): number[] {
  const last = right.length - 1;
  const mirrored = (i: number): number => (i === 0 ? MIRROR[walls[0]] : 0) + (i === last ? MIRROR[walls[1]] : 0);
  return [
    ...solveBanded(1, (i, j) => (i === j ? 2 + (screening[i] ?? 0) - mirrored(i) : -1), Float64Array.from(right)),
  ];
}

/** The profile of each field across the walls, or undefined if the liquid is not such a one. */
export function doubleLayerProfiles(
  model: MixtureModel,
  means: Record<string, number>,
): Record<string, number[]> | undefined {
  const { scenario, liquid, fluxes, domain } = model;
  const { grid } = domain;
  const { charges, masses, thermalEnergy, permittivity } = liquid;
  const { density, viscosity } = scenario.fluid;
  const [axis] = grid.walledAxes;
  const spec = fluxes.electric?.spec;
  if (!charges || spec?.form !== "charged" || grid.walledAxes.length !== 1 || spec.appliedField[axis] !== 0)
    return undefined;
  const names = massFractionNames(scenario);
  const ions = [...charges.keys()].filter((s) => charges[s] !== 0);
  const walls = [0, 1].map((side) => spec.wall(axis, side));
  const data = walls.map(({ data, scale = 1 }) => (typeof data?.value === "object" ? NaN : scale * (data?.value ?? 0)));
  const simple =
    !liquid.hessian && scenario.reactions.length === 0 && !fluxes.sides.all.every(({ reservoir }) => reservoir);
  if (!simple || data.some(Number.isNaN) || ions.reduce((sum, s) => sum + means[names[s]], 0) > DILUTE)
    return undefined;

  const spacing = grid.spacing[axis];
  const kinds = walls.map(({ kind }) => kind);
  const reduced = (s: number): number => (charges[s] * masses[s]) / thermalEnergy;
  const thermalPotential = 1 / Math.max(...ions.map((s) => Math.abs(reduced(s))));
  let potential = new Array<number>(grid.cells[axis]).fill(
    meanOf(data.map((value, side) => (kinds[side] === "value" ? value : 0))),
  );
  const fractions = (s: number): number[] => {
    const weights = potential.map((value) => Math.exp(-reduced(s) * (value - potential[0])));
    const scale = means[names[s]] / meanOf(weights);
    return weights.map((weight) => scale * weight);
  };
  const sumOverIons = (term: (s: number) => number): number[] =>
    ions.reduce(
      (sums, s) => fractions(s).map((w, i) => sums[i] + term(s) * w),
      potential.map(() => 0),
    );
  // Newton's steps for Φ at fixed c_s, each no longer than k_BT/q.
  for (let iteration = 0, change = Infinity; change > 1e-9 * thermalPotential; iteration++) {
    if (iteration === MOST_ITERATIONS) return undefined;
    const ghosts = [potential[0], potential[potential.length - 1]].map((inside, side) =>
      kinds[side] === "value" ? 2 * data[side] - inside : inside + (2 * side - 1) * spacing * data[side],
    );
    const scale = (density * spacing * spacing) / permittivity;
    const residual = sumOverIons((s) => scale * charges[s]).map(
      (charge, i) => charge + (potential[i - 1] ?? ghosts[0]) - 2 * potential[i] + (potential[i + 1] ?? ghosts[1]),
    );
    const step = solveLayers(
      residual,
      kinds,
      sumOverIons((s) => scale * charges[s] * reduced(s)),
    );
    change = Math.max(...step.map(Math.abs));
    potential = potential.map((value, i) => value + step[i] * Math.min(1, thermalPotential / change));
  }

  const charge = sumOverIons((s) => density * charges[s]);
  const gauge = kinds.includes("value") ? 0 : meanOf(potential);
  const profiles: Record<string, number[]> = {
    potential: potential.map((value) => value - gauge),
    charge_density: charge,
  };
  for (const s of ions) profiles[names[s]] = fractions(s);
  const slip = velocityWalls(scenario, grid)[axis] ?? [];
  const pushed =
    hasGravity(scenario) || hasMovingWall(scenario, grid) || scenario.forces.body?.some((force) => force !== 0);
  if (typeof viscosity !== "number" || pushed || !slip.some((kind) => kind === "value")) return profiles;
  for (const [along, name] of velocityNames(grid).entries())
    profiles[name] = solveLayers(
      charge.map((own) => (own * spec.appliedField[along] * spacing * spacing) / viscosity),
      slip,
    );
  return profiles;
}
