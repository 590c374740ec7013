// The step is explicit, so sound and diffusion both limit it.
import { symmetricEigensystem } from "../../numerics/dense.js";
import { explicitStability, sparseCellWarnings } from "../../simulation/explicit-stability.js";
import type { Assessment } from "../../simulation/model.js";
import { timesAhead } from "../../simulation/schema/flow.js";
import type { GasPoint } from "./gas.js";
import type { CompressibleModel } from "./model.js";
import { sideWarnings } from "./side-warnings.js";

/** The cells and the boundary values where a field is at an extreme: the limits are strictest at one of them. */
function extremePoints({ derived, sides, gas }: CompressibleModel, times: number[]): GasPoint[] {
  const { density, temperature, massFractions } = derived;
  const scores: ((at: number) => number)[] = [
    ...[density, temperature, ...massFractions].flatMap(({ data }) => [
      (at: number) => data[at],
      (at: number) => -data[at],
    ]),
    (at) => derived.pressure.data[at] / density.data[at],
    (at) => temperature.data[at] / (density.data[at] * density.data[at]),
  ];
  const points = scores.map((score) => {
    let best = density.domain.grid.origin;
    density.forEachEntry((at) => score(at) > score(best) && (best = at));
    return derived.pointAt(best);
  });
  const onSides = sides.all.map((side) => {
    for (const prescribed of [side.pressure, ...side.massFractions]) prescribed?.setTime(times[0]);
    const first = derived.pointAt(
      density.domain.grid.origin + side.record.interior * density.domain.grid.strides[side.record.axis],
    );
    const hottest = side.temperature?.range(times)[1] ?? first.temperature;
    const shares =
      side.massFractions.length > 0 ? side.massFractions.map(({ values }) => values[0]) : first.partialDensities;
    const scale =
      (side.pressure?.values[0] ?? gas.pressure(first)) /
      gas.pressure({ partialDensities: shares, temperature: hottest });
    return { partialDensities: shares.map((share) => share * scale), temperature: hottest };
  });
  return [...points, ...onSides].filter((point) => point.temperature > 0 && gas.pressure(point) > 0);
}

export function assess(model: CompressibleModel, time: number): Assessment {
  const { domain, scenario, derived, gas, sides, scheme, inspector } = model;
  const { grid } = domain;
  derived.refresh();
  const times = timesAhead(time, scenario.time);
  const points = extremePoints(model, times);
  const largest = (value: (point: GasPoint) => number): number => Math.max(0, ...points.map(value));
  const densityOf = ({ partialDensities }: GasPoint): number =>
    partialDensities.reduce((sum, partial) => sum + partial);
  const wallSpeeds = sides.all.flatMap(({ velocity }) =>
    velocity.flatMap((wall) => wall?.range(times).map(Math.abs) ?? []),
  );
  const flowSpeed = Math.max(
    ...derived.velocity.map((component) => inspector.largestMagnitude(component)),
    ...wallSpeeds,
  );
  const soundSpeed = largest((point) => gas.soundSpeed(point));
  const diffusivity = largest((point) => Math.max(...symmetricEigensystem(gas.linearised(point).damping).values));
  const molecules = Math.min(...points.map((point) => gas.numberDensity(point.partialDensities)));

  const { diagnostics, instability } = explicitStability(grid, scenario, {
    soundSpeed,
    flowSpeed,
    diffusivity,
    kinematicViscosity: largest((point) => gas.transport(point).viscosity / densityOf(point)),
    largestSymbol: scheme.largestSymbol,
  });
  const moleculesPerCell = molecules * grid.cellVolume;
  const { momentum, heat, mass } = scenario.noise;
  const warnings = [...sparseCellWarnings(moleculesPerCell, Math.max(momentum, heat, mass)), ...sideWarnings(model)];
  for (const k of derived.massFractions.keys()) {
    const least = -largest(
      ({ partialDensities }) => -partialDensities[k] / partialDensities.reduce((sum, partial) => sum + partial),
    );
    if (least < -1e-9)
      warnings.push(
        `mass_fraction_${k} is negative somewhere, down to ${least.toPrecision(2)}; its transport and noise take it as 0 there.`,
      );
  }
  return { diagnostics: { ...diagnostics, moleculesPerCell }, instability, warnings };
}
