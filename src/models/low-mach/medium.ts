// All that follows from the partial densities of a stage: the coefficients, the mass fluxes F_s, the forces, and the
// constraint ∇·v = ∇·U that keeps the equation of state, with U = −Σ F_s/ρ̄_s.
import type { LowmachKernels } from "../../../build/kernels/lowmach.js";
import type { MixtureKernels } from "../../../build/kernels/mixture.js";
import { copyIntoGhosts, copyWallFaces } from "../../grid/boundary.js";
import { divergence, type FaceCoefficient } from "../../grid/differences.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, Field, starts, wrap } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { FieldInspector } from "../../grid/inspect.js";
import type { Fluid } from "../../grid/momentum.js";
import { MixtureCells } from "../../physics/mixture/cells.js";
import type { ElectricField } from "../../physics/mixture/electric.js";
import { SpeciesFluxes, type FluxRequest } from "../../physics/mixture/fluxes.js";
import type { Liquid } from "../../physics/mixture/liquid.js";
import { SpeciesSides } from "../../physics/mixture/sides.js";
import { RunError } from "../../runtime/errors.js";
import { BodyForce } from "../../simulation/body-force.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { electricSpecOf, isCharged, reservoirsOf } from "../../simulation/schema/liquid.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import { FickFluxes } from "./fick.js";
import { Law, ReservoirValues } from "./law.js";
import { densityOf, hasUniformDensity, isExplicit, liquidOfProblem, type Problem } from "./problem.js";

export interface Kernels {
  lowMach: LowmachKernels;
  mixture: MixtureKernels;
}

/** Fick's law or Maxwell and Stefan's. */
interface MassFlux {
  /** F_s by axis, and then by species. */
  readonly fluxes: readonly Field[];
  readonly electric?: ElectricField;
  evaluate(partialDensities: readonly Field[], request: FluxRequest): void;
}

export class Medium implements Fluid {
  readonly liquid: Liquid;
  readonly cells: MixtureCells;
  readonly inspector: FieldInspector;
  readonly specificVolumes: number[];
  readonly cellDensity: Field;
  readonly massFractions: Field[];
  /** On faces. Like the viscosity, it is a number if it cannot vary. */
  readonly density: FaceCoefficient;
  /** 1/ρ on faces, for the explicit integrators. */
  readonly specificVolume: FaceCoefficient;
  readonly viscosity: number | Field;
  readonly viscosityLaw: Law;
  readonly diffusivityLaw: Law | undefined;
  readonly flux: MassFlux;
  /** ∇·U; absent if the pure densities are all equal. */
  readonly expansion: Field | undefined;
  /** The body force and the electric one, by address. */
  readonly force: readonly number[];
  /** With the reservoirs' mass fractions. */
  readonly fractionSides: SpeciesSides;
  readonly reservoirDensity: ReservoirValues;
  private readonly sides: SpeciesSides;
  private readonly faceDensity: Field[];
  private readonly volumeFlux: Field[];
  private readonly body: BodyForce;
  private readonly electricForce: Field[];
  private readonly needsMassFractions: boolean;

  constructor(
    readonly domain: Domain,
    readonly kernels: Kernels,
    readonly problem: Problem,
    files: InputFiles,
  ) {
    const { species, fluid, diffusion, forces, noise } = problem;
    const uniform = hasUniformDensity(problem);
    const liquid = (this.liquid = liquidOfProblem(problem));
    this.specificVolumes = species.map(({ density }) => 1 / density);
    this.cells = new MixtureCells(domain, kernels.mixture, liquid, 1);
    this.inspector = new FieldInspector(domain);
    const field = (this.cellDensity = new Field(domain));
    this.massFractions = species.map(() => new Field(domain));
    this.faceDensity = faceFields(domain);
    this.density = uniform ? species[0].density : this.faceDensity;
    this.specificVolume = uniform || !isExplicit(problem) ? this.specificVolumes[0] : faceFields(domain);
    this.volumeFlux = uniform ? [] : faceFields(domain);
    this.expansion = uniform ? undefined : new Field(domain);

    const reservoirs = reservoirsOf(problem, files);
    this.fractionSides = new SpeciesSides(kernels.mixture, field, liquid, reservoirs);
    this.sides = new SpeciesSides(kernels.mixture, field, liquid, reservoirs, (w) =>
      w.map((share) => share * densityOf(problem, w)),
    );
    const volume = species.map(({ density }, s) => `w${s} / (${density})`).join(" + ");
    const onEquationOfState = prescribe("The density", `1 / (${volume})`, files, "", species.length);
    this.reservoirDensity = new ReservoirValues(field, onEquationOfState, this.fractionSides.all);
    const law = (key: string, value: FieldValue): Law =>
      new Law(
        field,
        prescribe(key, value, files, key.split(".")[1], species.length),
        this.fractionSides.all,
        this.inspector,
      );
    this.viscosityLaw = law("fluid.viscosity", fluid.viscosity);
    this.viscosity = this.viscosityLaw.value;
    this.diffusivityLaw =
      diffusion.diffusivity === undefined ? undefined : law("diffusion.diffusivity", diffusion.diffusivity);
    this.flux = this.diffusivityLaw
      ? new FickFluxes(kernels.lowMach, this.sides, {
          diffusivity: this.diffusivityLaw,
          masses: liquid.masses,
          noiseFactor: noise.mass,
          massFractions: this.massFractions,
          faceDensity: this.faceDensity,
        })
      : new SpeciesFluxes(this.cells, this.sides, noise.mass, electricSpecOf(problem, files));

    this.body = new BodyForce(domain, forces.body, files, 0, species.length);
    this.electricForce = this.flux.electric && liquid.permittivity > 0 ? faceFields(domain) : [];
    this.force = this.electricForce.length > 0 ? starts(this.electricForce) : this.body.starts;
    this.needsMassFractions =
      this.diffusivityLaw !== undefined ||
      this.viscosityLaw.usesComposition ||
      (forces.body ?? []).some((force) => typeof force === "string");
  }

  /** The fields that it allocates. */
  static fields(problem: Problem, grid: Grid): number {
    const { species, fluid, diffusion, forces, scheme } = problem;
    const [n, d] = [species.length, grid.dimension];
    const electrolyte = isCharged(problem) ? (scheme.electrolyte ?? "charged") : undefined;
    const laws = [fluid.viscosity, diffusion.diffusivity ?? 0].filter((value) => typeof value !== "number").length;
    const variable = hasUniformDensity(problem) ? 0 : 1 + d * (isExplicit(problem) ? 2 : 1);
    const forcing =
      (forces.body ?? []).filter((force) => force !== 0).length + (electrolyte && fluid.permittivity ? d : 0);
    return 1 + n + d + laws + variable + forcing + SpeciesFluxes.fields(grid, n, electrolyte);
  }

  /** Fills the ghosts of the partial densities, and finds the density on cells and faces. */
  compose(partialDensities: readonly Field[], time: number, withMassFractions = this.needsMassFractions): void {
    const { cellDensity, faceDensity, specificVolume } = this;
    const { grid } = this.domain;
    const arrays = (fields: readonly Field[]): Float64Array[] => fields.map(({ data }) => data);
    this.sides.fillGhosts(partialDensities, time);
    this.kernels.lowMach.compose(
      { count: grid.paddedLength / 2, cost: (withMassFractions ? 3 : 1) * partialDensities.length },
      {
        density: cellDensity.data,
        massFractions: withMassFractions ? arrays(this.massFractions) : [],
        partialDensities: arrays(partialDensities),
      },
    );
    this.reservoirDensity.mirror(time);
    this.kernels.lowMach.faceDensities(grid.pairs(2 * grid.dimension), {
      faces: starts(faceDensity),
      reciprocals: typeof specificVolume === "number" ? [] : starts(specificVolume),
      density: cellDensity.start,
      strides: grid.strides.map((stride) => 8 * stride),
    });
    if (grid.walledAxes.length > 0) faceDensity.forEach(copyIntoGhosts);
    else wrap(faceDensity);
  }

  /** Everything. */
  evaluate(partialDensities: readonly Field[], request: FluxRequest): void {
    const { flux, volumeFlux, expansion, specificVolumes, massFractions } = this;
    const { grid } = this.domain;
    this.compose(partialDensities, request.time);
    const [least] = this.inspector.range([this.cellDensity]);
    if (least <= 0) throw new RunError(`The density has fallen to ${least.toPrecision(3)}. ${FAILURE_ADVICE}`);
    this.viscosityLaw.update(request.time, massFractions);
    this.body.setTime(request.time, massFractions);
    flux.evaluate(partialDensities, request);
    if (this.electricForce.length > 0) flux.electric?.addForce(this.electricForce, this.body.starts);
    if (!expansion) return;
    this.kernels.lowMach.volumeFluxes(grid.pairs(grid.dimension * specificVolumes.length), {
      result: starts(volumeFlux),
      fluxes: starts(flux.fluxes),
      specificVolumes,
    });
    divergence(expansion, 1, volumeFlux);
  }

  /** No volume crosses a wall or a reservoir: there v = U. */
  setNormalVelocity(velocity: readonly Field[]): void {
    velocity.forEach((component, axis) =>
      copyWallFaces(component, this.volumeFlux[axis] ?? component, this.expansion ? 1 : 0),
    );
  }

  velocityOf(velocity: readonly Field[], momentum: readonly Field[]): void {
    this.perFaceDensity(velocity, momentum, false);
  }

  momentumOf(momentum: readonly Field[], velocity: readonly Field[]): void {
    this.perFaceDensity(momentum, velocity, true);
  }

  private perFaceDensity(result: readonly Field[], values: readonly Field[], inverse: boolean): void {
    const { grid } = this.domain;
    const fields = { result: starts(result), values: starts(values), density: starts(this.faceDensity) };
    this.kernels.lowMach.perFaceDensity(grid.pairs(2 * grid.dimension), { ...fields, inverse });
  }
}

export const FAILURE_ADVICE =
  "Shorten time.step; if the noise is strong or the fronts are sharp, use larger cells or scheme.noiseFilter.";
