// Buoyancy is explicit, so a stably stratified liquid limits the step. A wave of frequency ω and damping ν K² needs
// ω²Δt² < 4 + 2 ν K² Δt. The waves tried are those with at most half a wavelength along gravity.
import { AXIS_NAMES } from "../../grid/grid.js";
import { dot } from "../../numerics/dense.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";
import { InputError } from "../../runtime/errors.js";
import { solventWarnings } from "../../simulation/liquid-assessment.js";
import type { Flow } from "./flow.js";
import { buoyancyWeights, expansionCoefficients, hasGravity } from "./forces.js";
import type { MixtureModel } from "./model.js";

/** N² = g ∂ρ/∂y/ρ₀ along an axis. Between walls it is a mean with the weight 2 sin²(πy/L), taken by parts. */
function squaredFrequency({ scenario, massFractions, domain }: MixtureModel, mean: LiquidPoint, axis: number): number {
  const { cells, size, periodic } = domain.grid;
  const slopes = scenario.species.map(({ imposedGradient }, s) => {
    let moment = 0;
    for (let layer = 0; layer < cells[axis] && !periodic[axis]; layer++) {
      const data = massFractions[s].readLayer(axis, layer).data;
      moment +=
        (Math.sin((2 * Math.PI * (layer + 0.5)) / cells[axis]) * data.reduce((sum, w) => sum + w)) / data.length;
    }
    return (imposedGradient?.[axis] ?? 0) - (2 * Math.sin(Math.PI / cells[axis]) * moment) / size[axis];
  });
  return (scenario.forces.gravity?.[axis] ?? 0) * dot(expansionCoefficients(scenario, mean.massFractions), slopes);
}

/** The largest step that keeps internal waves stable. */
export function buoyancyLimit(model: MixtureModel, flow: Flow, mean: LiquidPoint, kinematicViscosity: number): number {
  const { axes, cells, size, spacing, periodic } = model.domain.grid;
  const squared = (axis: number, halfWaves: number): number =>
    ((2 / spacing[axis]) * Math.sin((Math.PI * halfWaves * spacing[axis]) / (2 * size[axis]))) ** 2;
  let limit = Infinity;
  for (const up of axes.filter((axis) => model.scenario.forces.gravity?.[axis] !== 0)) {
    // The means from cells to faces and back each take cos(kΔ/2).
    const stiffness = squaredFrequency(model, mean, up) * (periodic[up] ? 1 : Math.cos(Math.PI / (2 * cells[up])) ** 2);
    if (!(stiffness > 0)) continue;
    const lateral = axes.filter((axis) => axis !== up);
    const vertical = periodic[up] ? 0 : squared(up, 1);
    const noSlip = (axis: number): number =>
      flow.boundaries[up].kinds[axis]?.filter((kind) => kind === "value").length ?? 0;
    const drag = lateral.reduce((sum, axis) => sum + squared(axis, noSlip(axis) / 2), 0);
    const waves = lateral.flatMap((axis) =>
      Array.from({ length: cells[axis] }, (_, m) => squared(axis, periodic[axis] ? 2 * m : m)),
    );
    for (const horizontal of [0, ...waves]) {
      const squaredRate = periodic[up] ? stiffness : (stiffness * horizontal) / (horizontal + vertical);
      const damping = kinematicViscosity * (horizontal + vertical + drag);
      if (squaredRate > 0) limit = Math.min(limit, (damping + Math.sqrt(damping ** 2 + 4 * squaredRate)) / squaredRate);
    }
  }
  return limit;
}

/** Buoyancy along a periodic axis has no pressure to bear its mean. */
function fallWarnings({ scenario, domain: { grid } }: MixtureModel, flow: Flow, mean: LiquidPoint): string[] {
  const { density, equationOfState } = scenario.fluid;
  const sum = dot(buoyancyWeights(scenario), mean.massFractions);
  const excess = (equationOfState === "linear" ? sum : 1 / sum - density) / density;
  const axis = grid.axes.find((along) => grid.periodic[along] && scenario.forces.gravity?.[along] !== 0);
  const held = flow.boundaries[0].kinds.some((kinds) => kinds?.includes("value"));
  return axis === undefined || held || Math.abs(excess) < 1e-6
    ? []
    : [
        `The mean density differs from fluid.density by ${(100 * excess).toPrecision(2)}% and ${AXIS_NAMES[axis]} is periodic, so all the liquid accelerates; make them equal, or add walls.`,
      ];
}

export function buoyancyWarnings(model: MixtureModel, flow: Flow, points: LiquidPoint[]): string[] {
  const { scenario } = model;
  if (!hasGravity(scenario)) return [];
  const { density, equationOfState } = scenario.fluid;
  const linear = equationOfState === "linear";
  const empty = !linear && points.find(({ massFractions }) => dot(buoyancyWeights(scenario), massFractions) <= 0);
  if (empty) {
    const fractions = empty.massFractions.map((w) => Number(w.toPrecision(3))).join(", ");
    throw new InputError(`The mass fractions [${fractions}] take up no volume; check each species' density.`);
  }
  const ignoresDensity = linear && (scenario.species.at(-1)?.density ?? density) !== density;
  return [
    ...(ignoresDensity ? solventWarnings(points[0], 'fluid.equationOfState = "linear"') : []),
    ...fallWarnings(model, flow, points[0]),
  ];
}
