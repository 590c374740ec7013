// Fluctuations about a uniform composition: discrete in space, continuous in time. To first order the mass fractions
// obey ρ ∂w/∂t = −∇·F whatever the pure densities, every other scalar follows from them, and the vortical velocity is
// that of an incompressible fluid. A filter scales every spectrum by the square of its transfer function.
import type { Complex, Theory } from "../../analysis/measurement.js";
import { solenoidalStructureFactor, solenoidalVariance, sumOverModes } from "../../analysis/solenoidal-theory.js";
import {
  effectiveWavevector,
  halfPhases,
  momentumNames,
  polarisation,
  velocityNames,
} from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import type { Triple } from "../../numerics/block.js";
import { applyMatrix, dot, propagatorOf, transposed, type Matrix } from "../../numerics/dense.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";
import { hasMovingWall } from "../../simulation/schema/flow.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { partialDensityNames } from "./fields.js";
import { filteredShare } from "./filter.js";
import type { Medium } from "./medium.js";
import type { LowMachModel } from "./model.js";
import { hasUniformDensity } from "./problem.js";

/** An uneven start has had its time to mix after this many lifetimes of the longest wave. */
const MIXED = 2;

/** Whether forces other than gravity, or walls, drive the liquid, or the scheme damps its fluctuations. */
export function isDisturbed({ problem, domain, fractionSides }: Medium): boolean {
  const { forces, boundaries, scheme, fluid, diffusion } = problem;
  const electricWalls = fractionSides.all.flatMap(({ axis, side }) =>
    (["potential", "surfaceCharge"] as const).map((name) => wallSetting(boundaries, axis, side, name).value ?? 0),
  );
  // A uniform force against a wall is borne by the pressure.
  const pushes = (forces.body ?? []).filter((force, axis) => domain.grid.periodic[axis] || typeof force !== "number");
  const drives = [...pushes, ...(forces.electricField ?? []), ...electricWalls];
  return (
    drives.some((value) => value !== 0) ||
    hasMovingWall(problem, domain.grid) ||
    scheme.advection !== "centred" ||
    [fluid.viscosity, diffusion.diffusivity].includes(0)
  );
}

/** The mass fractions of each reservoir; undefined unless they are all uniform and constant. */
export function reservoirCompositions({ fractionSides }: Medium): number[][] | undefined {
  const reservoirs = fractionSides.all.flatMap(({ reservoir }) => reservoir ?? []);
  const plain = reservoirs.every(
    ({ varies, values }) => !varies && values.every((own) => own.every((w) => w === own[0])),
  );
  return plain ? reservoirs.map(({ values }) => values.map(([w]) => w)) : undefined;
}

export function equilibriumTheory(model: LowMachModel, means: Record<string, number>): Theory {
  const { medium } = model;
  const reservoirs = reservoirCompositions(medium);
  const w = reservoirs?.[0] ?? partialDensityNames(medium.problem).map((name) => means[name] / means.density);
  if (isDisturbed(medium) || !reservoirs?.every((own) => own.join() === w.join())) return {};
  const point = model.pointAt(w);
  const [diffusivity = 0] = medium.diffusivityLaw ? (medium.diffusivityLaw.at([w]) ?? []) : [point.slowestDiffusion()];
  const { size, axes } = medium.domain.grid;
  const lifetimes = diffusivity * model.time * (Math.PI / Math.max(...axes.map((axis) => size[axis]))) ** 2;
  const even = medium.problem.initial.massFractions.every(
    (share) => typeof share === "number" || share === "rest" || share === "neutral",
  );
  return point.slowestDiffusion() > 0 && (even || lifetimes > MIXED) ? new EquilibriumTheory(medium, point, means) : {};
}

class EquilibriumTheory implements Theory {
  private readonly grid: Grid;
  /** k_BT/ρ times the noise factor; undefined if buoyancy stirs the liquid too. */
  private readonly equipartition: number | undefined;
  /** Whether the spectra of the species depend on the wavenumber. */
  private readonly screened: boolean;
  private readonly covariances = new Map<number, Matrix>();

  constructor(
    private readonly medium: Medium,
    private readonly point: LiquidPoint,
    private readonly means: Record<string, number>,
  ) {
    const { problem, liquid, domain } = medium;
    const buoyant = !hasUniformDensity(problem) && problem.noise.mass > 0 && problem.forces.gravity?.some(Boolean);
    this.grid = domain.grid;
    this.equipartition = buoyant ? undefined : (problem.noise.momentum * liquid.thermalEnergy) / point.density;
    this.screened = liquid.charges !== undefined && problem.scheme.electrolyte === "charged";
  }

  variance(field: string): number | undefined {
    const { grid, equipartition } = this;
    const component = velocityNames(grid).indexOf(field);
    if (component >= 0 && grid.walledAxes.length > 0 && equipartition !== undefined && this.isSolenoidal(field))
      return solenoidalVariance(grid, component, equipartition);
    return sumOverModes(grid, (mode) => this.structureFactor(field, field, mode));
  }

  structureFactor(a: string, b: string, mode: Triple): number | undefined {
    const { grid, equipartition } = this;
    const { scheme, noise } = this.medium.problem;
    const k = effectiveWavevector(grid, mode);
    const filtered = filteredShare(scheme.noiseFilter, mode, grid);
    const [along, other] = [polarisation(a, k), polarisation(b, k)];
    if (along || other) {
      if (equipartition === undefined || !this.isSolenoidal(along ? a : b)) return undefined;
      if (!along || !other) return this.row(along ? b : a, k) ? 0 : undefined;
      return this.isSolenoidal(b)
        ? solenoidalStructureFactor(grid, along, other, mode, filtered * equipartition)
        : undefined;
    }
    const [left, right] = [this.row(a, k), this.row(b, k)];
    if (!left || !right || (this.screened && grid.walledAxes.length > 0)) return undefined;
    return filtered * noise.mass * dot(left, applyMatrix(this.covariance(dot(k, k)), right));
  }

  correlation(a: string, b: string, mode: Triple): ((time: number) => Complex) | undefined {
    const { grid, means } = this;
    const k = effectiveWavevector(grid, mode);
    const equalTime = grid.walledAxes.length > 0 || dot(k, k) === 0 ? undefined : this.structureFactor(a, b, mode);
    const decay = equalTime === undefined ? undefined : this.decay(a, b, k);
    if (equalTime === undefined || !decay) return undefined;
    const flow = momentumNames(grid).map((name) => means[name] / means.density);
    const doppler = grid.axes.reduce(
      (sum, axis) => sum + flow[axis] * k[axis] * Math.cos(halfPhases(grid, mode)[axis]),
      0,
    );
    return (time) => {
      const size = equalTime === 0 ? 0 : equalTime * decay(time);
      return [size * Math.cos(doppler * time), -size * Math.sin(doppler * time)];
    };
  }

  /** A correlation over its value at equal times. */
  private decay(a: string, b: string, k: Triple): ((time: number) => number) | undefined {
    const { point, medium } = this;
    const squared = dot(k, k);
    const [left, right] = [this.row(a, k), this.row(b, k)];
    const law = left && right ? medium.diffusivityLaw : medium.viscosityLaw;
    if (law || !left || !right) {
      const [coefficient] = law?.at([point.massFractions]) ?? [];
      const rate = (squared * coefficient) / (law === medium.viscosityLaw ? point.density : 1);
      return Number.isFinite(rate) ? (time) => Math.exp(-rate * time) : undefined;
    }
    const { charges: z = left.map(() => 0), permittivity } = point.liquid;
    const [fickian, migration, conductivity] = [point.fickianMatrix(), point.migration(), point.conductivity()];
    // The field of a charged fluid relaxes its charge, and that of a neutral one cancels the current of diffusion.
    const current = applyMatrix(transposed(fickian), z);
    const field = (j: number): number =>
      conductivity === 0 ? 0 : this.screened ? z[j] / permittivity : (-squared * current[j]) / conductivity;
    const relaxation = point.square((i, j) => squared * fickian[i][j] + migration[i] * field(j));
    const start = applyMatrix(this.covariance(squared), right);
    const after = propagatorOf(relaxation);
    return (time) => dot(left, applyMatrix(after(-time), start)) / dot(left, start);
  }

  /** With unequal densities diffusion moves the liquid along k, and its noise makes that part white in time. */
  private isSolenoidal(quantity: string): boolean {
    const { problem } = this.medium;
    const vortical = quantity.startsWith("vortical") && this.grid.walledAxes.length === 0;
    return vortical || hasUniformDensity(problem) || problem.noise.mass === 0;
  }

  private covariance(wavenumberSquared: number): Matrix {
    const key = this.screened ? wavenumberSquared : 0;
    if (!this.covariances.has(key)) this.covariances.set(key, this.point.equilibriumCovariance(key));
    return this.covariances.get(key) ?? [];
  }

  /** A scalar as a sum over δw, with δρ = −ρ² Σ δw_s/ρ̄_s. */
  private row(quantity: string, k: Triple): number[] | undefined {
    const { massFractions: w, density, liquid } = this.point;
    const { specificVolumes } = this.medium;
    const ofDensity = specificVolumes.map((volume) => density * density * (specificVolumes[0] - volume));
    const [, name, index] = /^(.*?)(?:_(\d+))?$/.exec(quantity) ?? [];
    const unit = w.map((_, s) => Number(s === Number(index)));
    const charge = (liquid.charges ?? []).map((z) => density * z);
    if (name === "mass_fraction") return unit;
    if (name === "density") return ofDensity;
    if (name === "partial_density") return unit.map((own, s) => density * own + w[Number(index)] * ofDensity[s]);
    if (name === "potential" && this.screened) return charge.map((own) => own / (liquid.permittivity * dot(k, k)));
    return name === "charge_density" ? charge : undefined;
  }
}
