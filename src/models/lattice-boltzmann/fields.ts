// The density and the velocity, which follow from the populations.
import { LATTICE_SCRATCH_BYTES } from "../../../assembly/lattice/codes.js";
import type { LatticeFluid, LatticeKernels } from "../../../build/kernels/lattice.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { InputError } from "../../runtime/errors.js";
import type { DerivedFields } from "../../simulation/model.js";
import type { Scenario } from "./schema.js";

export function fluidFieldNames({ obstacles }: Scenario, grid: Grid): string[] {
  return ["density", ...velocityNames(grid), ...(obstacles ? ["solid"] : [])];
}

export class FluidFields implements DerivedFields {
  readonly shown: string[];
  readonly fields: Record<string, Field>;
  readonly density: Field;
  readonly velocity: Field[];
  /** 1 in obstacles and 0 elsewhere. */
  readonly solid: Field | undefined;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: LatticeKernels,
    private readonly scenario: Scenario,
    private readonly fluid: () => LatticeFluid,
  ) {
    this.shown = fluidFieldNames(scenario, domain.grid);
    this.fields = Object.fromEntries(this.shown.map((name) => [name, new Field(domain)]));
    this.density = this.fields.density;
    this.velocity = velocityNames(domain.grid).map((name) => this.fields[name]);
    this.solid = this.fields.solid;
  }

  refresh(): void {
    this.convert("measureFluid");
  }

  /** The populations become the equilibrium of the new field and the others. */
  assign(name: string, values: Float64Array): void {
    if (name === "solid") throw new InputError("solid cannot be set; it follows from obstacles.solid.");
    const wrong = name === "density" ? values.findIndex((value) => value <= 0) : -1;
    if (wrong >= 0) throw new InputError(`density[${wrong}] is ${values[wrong]}; it must be positive.`);
    this.refresh();
    this.fields[name].write(values);
    this.equilibrate();
  }

  equilibrate(): void {
    this.convert("equilibrateFluid");
    this.restSolids();
  }

  restSolids(): void {
    if (!this.solid) return;
    const { mesh, populations } = this.fluid();
    const args = { mesh, set: populations, solid: this.solid.start, density: this.scenario.fluid.density };
    this.kernels.restSolids(this.domain.grid.rows(2), args);
  }

  private convert(kernel: "measureFluid" | "equilibrateFluid"): void {
    this.kernels[kernel](
      { ...this.domain.grid.rows(15), scratchBytes: LATTICE_SCRATCH_BYTES },
      {
        fluid: this.fluid(),
        density: this.density.start,
        velocity: triple((axis) => this.velocity.at(axis)?.start ?? 0),
        solid: this.solid?.start ?? 0,
      },
    );
  }
}
