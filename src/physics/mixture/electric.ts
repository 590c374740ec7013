// The potential in an electrolyte (Donev et al. 2019), with Z = Σ z_s ρ_s and a uniform applied field E:
//
//   charged fluid     ∇·(ε∇Φ) = −Z
//   electroneutral    ∇·(σ(∇Φ − E)) = ∇·(z·F_d) − Z/Δt,   and no current through any boundary
import type { Charges, FluxAxis } from "../../../build/kernels/mixture.js";
import { Boundary, type WallCondition } from "../../grid/boundary.js";
import { divergence } from "../../grid/differences.js";
import { faceFields, Field, starts, wrap } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { FieldInspector } from "../../grid/inspect.js";
import { poissonBytes, PoissonSolver } from "../../grid/poisson.js";
import { InputError } from "../../runtime/errors.js";
import type { MixtureCells } from "./cells.js";
import type { FluxRequest } from "./fluxes.js";

export interface ElectricSpec {
  form: "charged" | "electroneutral";
  /** On the potential of a charged fluid. */
  wall(axis: number, side: number): WallCondition;
  appliedField: readonly number[];
  tolerance: number;
}

/** Below this share of the greatest conductivity, a place has no ions to speak of. */
const LEAST_CONDUCTIVITY = 1e-12;

export class ElectricField {
  readonly potential: Field;
  /** ∇Φ − E on faces. */
  readonly gradient: Field[];
  /** Of the last solve. */
  iterations = 0;
  private readonly source: Field;
  private readonly solver: PoissonSolver;
  private readonly record: Charges;
  private readonly conduction:
    { conductivity: Field[]; current: Field[]; traffic: Field[]; inspector: FieldInspector } | undefined;

  constructor(
    private readonly cells: MixtureCells,
    private readonly charges: readonly number[],
    readonly spec: ElectricSpec,
  ) {
    const { domain, liquid } = cells;
    const neutral = spec.form === "electroneutral";
    this.potential = new Field(domain);
    this.source = new Field(domain);
    this.gradient = faceFields(domain);
    const boundary = new Boundary(this.potential, (axis, side) =>
      neutral ? { kind: "gradient" } : spec.wall(axis, side),
    );
    this.solver = new PoissonSolver(domain, boundary);
    this.record = { perMass: domain.workspace.float64(charges), thermalEnergy: liquid.thermalEnergy };
    if (!neutral) return;
    const [conductivity, current, traffic] = [0, 1, 2].map(() => faceFields(domain));
    this.conduction = { conductivity, current, traffic, inspector: new FieldInspector(domain) };
  }

  static fields(grid: Grid, form: ElectricSpec["form"]): number {
    return 2 + poissonBytes(grid) / (8 * grid.paddedLength) + grid.dimension * (form === "electroneutral" ? 4 : 1);
  }

  /** result = Z */
  chargeDensity(result: Field, fields: readonly Field[], scale = 1): void {
    const weights = this.charges.map((z) => scale * z * this.cells.densityScale);
    this.cells.weightedSum(result, weights, fields);
  }

  /** Finds the potential, and adds −A(∇Φ − E) to the fluxes of `axes`, which hold F_d. */
  addMigration(fields: readonly Field[], axes: FluxAxis[], request: FluxRequest): void {
    const { cells, potential, gradient, spec } = this;
    const { grid, kernels, span: entries } = cells;
    const common = { mesh: grid.mesh, composition: cells.record(fields), axes, charges: this.record, entries };
    if (this.conduction) this.blockCurrent(fields, common, this.conduction, request);
    else this.solvePoisson(fields, request.time);
    for (const a of grid.axes) {
      kernels.potentialGradient(cells.pieces(1), {
        mesh: grid.mesh,
        axis: axes[a],
        a,
        gradient: gradient[a].start,
        potential: potential.start,
        appliedField: spec.appliedField[a],
        keepBoundary: this.conduction !== undefined,
        entries,
      });
    }
    kernels.addMigration(cells.pieces(0.6 * grid.dimension * cells.count ** 2), {
      ...common,
      gradient: starts(gradient),
    });
  }

  /** force = base + ∇·(ε∇Φ) (∇Φ − E), for the last fluxes. `base` holds addresses, with 0 for none, and may be the force's. */
  addForce(force: readonly Field[], base: readonly number[]): void {
    const { source, gradient } = this;
    const { grid, kernels, liquid } = this.cells;
    divergence(source, liquid.permittivity, gradient);
    wrap([source]);
    for (const axis of grid.axes) {
      kernels.lorentzForce(grid.pairs(2), {
        force: force[axis].start,
        base: base[axis] ?? 0,
        divergence: source.start,
        stride: 8 * grid.strides[axis],
        gradient: gradient[axis].start,
      });
    }
  }

  /** What is left of the liquid's whole charge after that on the walls, by Gauss's law with the last fluxes. */
  unbalancedCharge(charge: number): number {
    const { source, spec, cells } = this;
    if (spec.form !== "charged") return 0;
    divergence(source, cells.liquid.permittivity, this.gradient);
    let sum = 0;
    source.forEachEntry((at) => (sum += source.data[at]));
    return charge + sum * cells.grid.cellVolume;
  }

  /** The potential of a charged fluid. */
  solvePoisson(fields: readonly Field[], time: number): void {
    this.chargeDensity(this.source, fields, -1);
    this.solver.solve(
      this.potential,
      this.cells.liquid.permittivity,
      this.source,
      { relative: this.spec.tolerance },
      time,
    );
  }

  private blockCurrent(
    fields: readonly Field[],
    common: Omit<Parameters<MixtureCells["kernels"]["conduction"]>[1], "currents">,
    { conductivity, current, traffic, inspector }: NonNullable<ElectricField["conduction"]>,
    { neutralisingTime = Infinity }: FluxRequest,
  ): void {
    const { cells, potential, source, spec } = this;
    const { grid } = cells;
    const currents = grid.axes.map((axis) => ({
      conductivity: conductivity[axis].start,
      current: current[axis].start,
      traffic: traffic[axis].start,
      blockingGradient: this.gradient[axis].start,
      appliedField: spec.appliedField[axis],
    }));
    cells.kernels.conduction(cells.pieces(0.7 * grid.dimension * cells.count ** 2), { ...common, currents });
    const [least, greatest] = inspector.range(conductivity);
    if (least <= LEAST_CONDUCTIVITY * greatest) {
      throw new InputError(
        'Part of the liquid has no ions, and there scheme.electrolyte = "electroneutral" leaves the potential undefined; add a background salt.',
      );
    }
    this.chargeDensity(source, fields);
    divergence(source, 1, current, -1 / neutralisingTime, source);
    // The source may cancel to round-off, so the tolerance is also measured against its parts.
    const parts = Math.max(...traffic.map((field, axis) => inspector.largestMagnitude(field) / grid.spacing[axis]));
    const tolerance = { relative: spec.tolerance, absolute: spec.tolerance * parts };
    potential.data.fill(0);
    this.iterations = this.solver.solve(potential, conductivity, source, tolerance).iterations;
  }
}
