// Two neutral species between two unlike reservoirs: the steady profile, and the spectra of averages across the layer.
import type { Theory } from "../../analysis/measurement.js";
import { effectiveWavevector } from "../../analysis/wavevectors.js";
import { velocityWalls } from "../../simulation/schema/flow.js";
import { INTERFACE_HEIGHT } from "./fields.js";
import { LayerSpectrum } from "./layer-spectrum.js";
import type { LowMachModel } from "./model.js";
import { densityOf } from "./problem.js";
import { isDisturbed, reservoirCompositions } from "./theory.js";

/** The work of a spectrum grows as the cube of the cells between the reservoirs. */
const MOST_CELLS = 64;
/** The largest (Δρ/ρ) χ/ν at which the spectrum may leave out the flow that diffusion drives. */
const SLOW_DIFFUSION = 0.1;

const binary = (profile: number[]): number[][] => profile.map((c) => [c, 1 - c]);

function diffusivitiesAt(model: LowMachModel, profile: number[]): number[] | undefined {
  const { diffusivityLaw } = model.medium;
  return diffusivityLaw
    ? diffusivityLaw.at(binary(profile))
    : binary(profile).map((w) => model.pointAt(w).fastestDiffusion());
}

/** c from one reservoir over the cells to the other. The whole flux of species 0, −ρ²χ ∂c/∂y over ρ̄₁, is uniform. */
function steadyProfile(model: LowMachModel, cells: number, low: number, high: number): number[] | undefined {
  let profile = [low, ...Array.from({ length: cells }, (_, j) => low + ((high - low) * (j + 0.5)) / cells), high];
  for (let iteration = 0; iteration < 200; iteration++) {
    const diffusivity = diffusivitiesAt(model, profile);
    if (!diffusivity) return undefined;
    const density = binary(profile).map((w) => densityOf(model.medium.problem, w));
    const resistances = [0];
    for (let face = 0; face <= cells; face++) {
      const [below, above] = [face === cells ? face + 1 : face, face === 0 ? 0 : face + 1];
      const mean = (values: number[]): number => (values[below] + values[above]) / 2;
      resistances.push(resistances[face] + (below === above ? 0.5 : 1) / (mean(density) ** 2 * mean(diffusivity)));
    }
    const next = profile.map((c, j) => (c + low + ((high - low) * resistances[j]) / resistances[cells + 1]) / 2);
    if (next.every((c, j) => Math.abs(c - profile[j]) < 1e-15)) return next;
    profile = next;
  }
  return undefined;
}

export function layerTheory(model: LowMachModel): Theory | undefined {
  const { medium } = model;
  const { problem, liquid, domain, specificVolumes } = medium;
  const { grid } = domain;
  const [axis] = grid.walledAxes;
  const [low, high] = reservoirCompositions(medium) ?? [];
  const gravity = problem.forces.gravity ?? [];
  const sideways = gravity.some((g, along) => g !== 0 && along !== axis);
  if (grid.walledAxes.length !== 1 || high?.length !== 2 || high[0] === low[0]) return undefined;
  const c =
    liquid.charges || sideways || isDisturbed(medium)
      ? undefined
      : steadyProfile(model, grid.cells[axis], low[0], high[0]);
  const [diffusivity, viscosity] = c ? [diffusivitiesAt(model, c), medium.viscosityLaw.at(binary(c))] : [];
  if (!c || !diffusivity || !viscosity) return undefined;

  const points = binary(c).map((w) => model.pointAt(w));
  const density = points.map((point) => point.density);
  const partialDensity = density.map((rho, j) => rho * c[j]);
  const inside = (values: number[]): number[] => values.slice(1, -1);
  // On the equation of state every scalar follows from ρ₀.
  const ofDensity = 1 - specificVolumes[0] / specificVolumes[1];
  const ofFraction = density.map((rho) => 1 / (rho * rho * specificVolumes[1]));
  const height = c.map((_, j) => (j - 0.5) * grid.spacing[axis]);
  const scalars: Record<string, { mean: number[]; slope: number[] } | undefined> = {
    density: { mean: density, slope: c.map(() => ofDensity) },
    mass_fraction_0: { mean: c, slope: ofFraction },
    mass_fraction_1: { mean: c.map((own) => 1 - own), slope: ofFraction.map((slope) => -slope) },
    partial_density_0: { mean: partialDensity, slope: c.map(() => 1) },
    partial_density_1: { mean: density.map((rho, j) => rho - partialDensity[j]), slope: c.map(() => ofDensity - 1) },
    [INTERFACE_HEIGHT]: {
      mean: c.map((own, j) => own * height[j]),
      slope: ofFraction.map((slope, j) => slope * height[j]),
    },
  };
  if (problem.analysis?.heightAveraged?.axis !== "xyz"[axis]) scalars[INTERFACE_HEIGHT] = undefined;
  const spectrum = new LayerSpectrum({
    spacing: grid.spacing[axis],
    partialDensity,
    density,
    viscosity,
    diffusivity,
    susceptibility: points.map(
      (point, j) => (problem.noise.mass * point.unscreenedCovariance()[0][0]) / ofFraction[j] ** 2,
    ),
    thermalEnergy: problem.noise.momentum * liquid.thermalEnergy,
    buoyancy: gravity[axis] * ofDensity,
    walls: velocityWalls(problem, grid)[axis] ?? ["value", "value"],
  });
  const contrast = Math.abs(Math.log(density[0] / density[c.length - 1]));
  const solvable =
    grid.cells[axis] > 1 &&
    grid.cells[axis] <= MOST_CELLS &&
    c.every((_, j) => contrast * diffusivity[j] * density[j] <= SLOW_DIFFUSION * viscosity[j]);
  return {
    profile: (field, along) => (along === axis && scalars[field] ? inside(scalars[field].mean) : undefined),
    structureFactor(a, b, mode) {
      const kappa = Math.hypot(...effectiveWavevector(grid, mode));
      if (!solvable || a !== b || !scalars[a] || mode[axis] !== 0 || kappa === 0) return undefined;
      return spectrum.structureFactor(inside(scalars[a].slope), kappa);
    },
  };
}
