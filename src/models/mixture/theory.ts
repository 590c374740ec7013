// The steady fluctuations of the equations linearised about a uniform state: discrete in space, continuous in time.
// With u the velocity's vortical parts, a mode obeys
//
//   dδw/dt = −(k̃² D + A zᵀ/ε + R) δw − (∇w̄) v + noise          du/dt = −ν k̃² u + g·∂ρ/∂w δw/ρ + noise
//
// and its covariance solves a Lyapunov equation.
import type { Complex, Theory } from "../../analysis/measurement.js";
import { solenoidalStructureFactor, solenoidalVariance, sumOverModes } from "../../analysis/solenoidal-theory.js";
import {
  effectiveWavevector,
  halfPhases,
  polarisation,
  polarisedNames,
  velocityNames,
} from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import {
  applyMatrix,
  dot,
  propagatorOf,
  matrixOf,
  solveContinuousLyapunov,
  type Matrix,
} from "../../numerics/dense.js";
import { production } from "../../physics/chemistry/kinetics.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";
import { hasMovingWall } from "../../simulation/schema/flow.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { massFractionNames } from "../../simulation/schema/liquid.js";
import { moleculeDistribution } from "./distribution.js";
import { doubleLayerProfiles } from "./double-layer.js";
import { expansionCoefficients, hasGravity } from "./forces.js";
import { LinearSpecies } from "./linear-species.js";
import type { MixtureModel } from "./model.js";

/** Reactions are at their steady state if they undo each other to this share. */
const STEADY = 0.05;

/** The uniform composition to which the liquid settles; undefined if something keeps it from one. */
function settledPoint(model: MixtureModel, means: Record<string, number>): LiquidPoint | undefined {
  const { scenario, fluxes, kinetics } = model;
  const { forces, boundaries } = scenario;
  const electricWall = fluxes.sides.all.some(({ axis, side }) =>
    (["potential", "surfaceCharge"] as const).some(
      (name) => (wallSetting(boundaries, axis, side, name).value ?? 0) !== 0,
    ),
  );
  const driven = [...(forces.body ?? []), ...(forces.electricField ?? [])].some((force) => force !== 0);
  if (driven || electricWall || hasMovingWall(scenario, model.domain.grid)) return undefined;
  const reservoirs = fluxes.sides.all.flatMap(({ reservoir }) => reservoir ?? []);
  const w = reservoirs[0]?.values.map(([first]) => first) ?? massFractionNames(scenario).map((name) => means[name]);
  const alike = reservoirs.every(
    ({ varies, values }) => !varies && values.every((own, s) => own.every((value) => value === w[s])),
  );
  const point = model.pointAt(w);
  const steady = production(kinetics, point).every(({ net, gross }) => Math.abs(net) <= STEADY * gross);
  return alike && steady && point.slowestDiffusion() > 0 ? point : undefined;
}

export function steadyTheory(model: MixtureModel, means: Record<string, number>): Theory {
  const point = settledPoint(model, means);
  const { scheme, fluid } = model.scenario;
  if (point && (scheme.advection === "centred" || !scheme.flow) && fluid.viscosity !== 0)
    return new SteadyTheory(model, point, means);
  const profiles = model.scenario.analysis?.profiles.length ? doubleLayerProfiles(model, means) : undefined;
  return { profile: (field, axis) => (axis === model.domain.grid.walledAxes[0] ? profiles?.[field] : undefined) };
}

/** Over δw and u. */
interface Mode {
  relaxation: Matrix;
  covariance: Matrix;
}

class SteadyTheory implements Theory {
  private readonly grid: Grid;
  private readonly species: LinearSpecies;
  private readonly kinematicViscosity: number;
  private readonly equipartition: number;
  /** ∂ρ/∂w over ρ₀. */
  private readonly expansion: number[];
  private readonly gradients: boolean;
  private readonly modes = new Map<string, Mode>();

  constructor(
    private readonly model: MixtureModel,
    private readonly point: LiquidPoint,
    private readonly means: Record<string, number>,
  ) {
    const { scenario, flow, inspector, kinetics } = model;
    const { density } = scenario.fluid;
    const viscosity = flow?.fluid.viscosity ?? 0;
    const [thinnest, thickest] = typeof viscosity === "number" ? [viscosity, viscosity] : inspector.range([viscosity]);
    this.grid = model.domain.grid;
    this.species = new LinearSpecies(point, kinetics, scenario.noise.mass, scenario.scheme.electrolyte);
    this.kinematicViscosity = (thinnest + thickest) / (2 * density);
    this.equipartition = (flow?.equipartition ?? 0) * scenario.noise.momentum;
    this.expansion = expansionCoefficients(scenario, point.massFractions);
    this.gradients = scenario.species.some(({ imposedGradient }) => imposedGradient?.some((slope) => slope !== 0));
  }

  variance(field: string): number | undefined {
    const component = velocityNames(this.grid).indexOf(field);
    if (component >= 0 && !hasGravity(this.model.scenario))
      return solenoidalVariance(this.grid, component, this.equipartition);
    return sumOverModes(this.grid, (mode) => this.structureFactor(field, field, mode));
  }

  distribution(field: string, edges: number[]): number[] | undefined {
    const { noise, species } = this.model.scenario;
    const s = species.findIndex((_, index) => field === `molecules_${index}`);
    const thermal = noise.mass === 1 && this.model.kinetics.noiseFactor === 1 && !this.gradients;
    return s >= 0 && thermal && this.species.isFlat(this.grid)
      ? moleculeDistribution(this.point, s, this.grid.cellVolume, edges)
      : undefined;
  }

  structureFactor(a: string, b: string, mode: Triple): number | undefined {
    const { grid } = this;
    const k = effectiveWavevector(grid, mode);
    const [along, other] = [polarisation(a, k), polarisation(b, k)];
    const buoyant = hasGravity(this.model.scenario);
    if (along && other && !buoyant) return solenoidalStructureFactor(grid, along, other, mode, this.equipartition);
    if (grid.walledAxes.length > 0 && (this.gradients || (buoyant && (along || other)) || !this.species.isFlat(grid)))
      return undefined;
    const [left, right] = [this.row(a, k), this.row(b, k)];
    const { covariance } = this.mode(mode);
    // A mode that gravity overturns has no steady state.
    if (!left || !right || !covariance.every((row, i) => row[i] >= -1e-9 * Math.max(...row.map(Math.abs))))
      return undefined;
    return dot(left, applyMatrix(covariance, right));
  }

  correlation(a: string, b: string, mode: Triple): ((time: number) => Complex) | undefined {
    const { grid, means } = this;
    const k = effectiveWavevector(grid, mode);
    const [left, right] = [this.row(a, k), this.row(b, k)];
    if (
      !left ||
      !right ||
      grid.walledAxes.length > 0 ||
      dot(k, k) === 0 ||
      this.structureFactor(a, b, mode) === undefined
    )
      return undefined;
    const { relaxation, covariance } = this.mode(mode);
    const start = applyMatrix(covariance, right);
    const doppler = halfPhases(grid, mode).reduce(
      (sum, half, axis) => sum + (means[velocityNames(grid)[axis]] ?? 0) * k[axis] * Math.cos(half),
      0,
    );
    const after = propagatorOf(relaxation);
    return (time) => {
      const size = dot(left, applyMatrix(after(-time), start));
      return [size * Math.cos(doppler * time), -size * Math.sin(doppler * time)];
    };
  }

  /** The unit vectors of the velocity's vortical parts. */
  private directions(k: Triple): Triple[] {
    const names = this.model.flow ? polarisedNames(this.grid).slice(1) : [];
    return names.flatMap((name) => [polarisation(name, k) ?? triple(() => 0)]);
  }

  /** A quantity as a sum over δw and u. */
  private row(quantity: string, k: Triple): number[] | undefined {
    const { liquid, density, massFractions } = this.point;
    const velocity = polarisation(quantity, k);
    const weight = (s: number): number => {
      if (quantity === `molecules_${s}`) return (density * this.grid.cellVolume) / liquid.masses[s];
      const charge = density * (liquid.charges?.[s] ?? 0);
      if (quantity === "potential") return charge / (liquid.permittivity * dot(k, k));
      return quantity === "charge_density" ? charge : Number(quantity === `mass_fraction_${s}`);
    };
    if (quantity === "potential" && this.model.scenario.scheme.electrolyte !== "charged") return undefined;
    return [
      ...massFractions.map((_, s) => weight(s)),
      ...this.directions(k).map((unit) => (velocity ? dot(unit, velocity) : 0)),
    ];
  }

  private mode(mode: Triple): Mode {
    const { grid, point, kinematicViscosity } = this;
    const { species, forces } = this.model.scenario;
    const k = effectiveWavevector(grid, mode);
    const squared = dot(k, k);
    const key = this.gradients || hasGravity(this.model.scenario) ? mode.join() : squared.toPrecision(12);
    const known = this.modes.get(key);
    if (known) return known;

    const n = point.massFractions.length;
    const own = this.species.at(squared);
    // Between cells and faces, a mean multiplies a mode by cos(kΔ/2).
    const phases = halfPhases(grid, mode);
    const averaged = this.directions(k).map((unit) => unit.map((part, axis) => part * Math.cos(phases[axis])));
    const size = n + averaged.length;
    const relaxation = matrixOf(size, size, (i, j) => {
      if (i < n) return j < n ? own.relaxation[i][j] : dot(species[i].imposedGradient ?? [], averaged[j - n]);
      return j < n
        ? -dot(forces.gravity ?? [], averaged[i - n]) * this.expansion[j]
        : Number(i === j) * kinematicViscosity * squared;
    });
    const noise = matrixOf(size, size, (i, j) =>
      i < n && j < n ? own.noise[i][j] : Number(i === j) * 2 * kinematicViscosity * squared * this.equipartition,
    );
    const solved = { relaxation, covariance: solveContinuousLyapunov(relaxation, noise) };
    this.modes.set(key, solved);
    return solved;
  }
}
