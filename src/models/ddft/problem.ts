// What every part of the model shares: the fluid, its sides, and the grid as the kernels see it.
import { ROW_BYTES, STRIP_LENGTH } from "../../../assembly/ddft/sizes.js";
import type { DdftKernels, Direction, Lattice } from "../../../build/kernels/ddft.js";
import type { Domain } from "../../grid/domain.js";
import type { Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { boltzmannOf } from "../../physics/units.js";
import { InputError } from "../../runtime/errors.js";
import type { Work } from "../../runtime/kernel.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import { Bulk } from "./bulk.js";
import { kernelTable, type KernelTable } from "./kernel-table.js";
import { Phases } from "./phases.js";
import type { Scenario } from "./schema.js";

export interface Reservoir {
  density: number;
  chemicalPotential: number;
}

export class Problem {
  readonly grid: Grid;
  readonly table: KernelTable | undefined;
  readonly bulk: Bulk;
  readonly phases: Phases;
  /** By 2 · axis + side; undefined where that is closed or periodic. */
  readonly reservoirs: (Reservoir | undefined)[];
  readonly lattice: Lattice;
  /** √(2 M k_BT/ΔV), with the noise factor. */
  readonly amplitude: number;

  constructor(
    readonly scenario: Scenario,
    readonly domain: Domain,
    readonly kernels: DdftKernels,
  ) {
    const { fluid, freeEnergy, noise } = scenario;
    const { diameter, local, nonlinearity = { powers: [1], logarithm: 0 } } = freeEnergy;
    const grid = (this.grid = domain.grid);
    const thermalEnergy = boltzmannOf(scenario) * fluid.temperature;
    this.table = kernelTable(freeEnergy, domain);
    this.bulk = new Bulk({
      thermalEnergy,
      particleVolume: local === "ideal" ? 0 : (Math.PI / 6) * diameter * diameter * diameter,
      integral: this.table?.integral ?? 0,
      nonlinearity,
      log: domain.kernels.formula.log,
    });
    this.phases = new Phases(this.bulk);
    this.reservoirs = grid.axes.flatMap((axis) => [this.reservoirAt(axis, 0), this.reservoirAt(axis, 1)]);
    const [x, y, z] = triple((axis): Direction => {
      const periodic = grid.periodic[axis];
      const [closedLow, closedHigh] = [0, 1].map((side) => !periodic && !this.reservoirs[2 * axis + side]);
      return { cells: grid.cells[axis], stride: 8 * grid.strides[axis], periodic, closedLow, closedHigh };
    });
    this.lattice = { dimension: grid.dimension, x, y, z };
    this.amplitude = Math.sqrt((2 * fluid.mobility * thermalEnergy * noise.mass) / grid.cellVolume);
  }

  /** The range of a kernel over the cells, or over the faces of an axis, with so many rows of scratch. */
  strips(nanoseconds: number, rows = 1, faceAxis = -1): Required<Work> {
    const { cells } = this.grid;
    const length = cells[0] + Number(faceAxis === 0);
    const lines = (cells[1] + Number(faceAxis === 1)) * (cells[2] + Number(faceAxis === 2));
    const pieces = Math.ceil(length / STRIP_LENGTH);
    return { count: pieces * lines, cost: nanoseconds * (4 + length / pieces), scratchBytes: rows * ROW_BYTES };
  }

  private reservoirAt(axis: number, side: number): Reservoir | undefined {
    const { boundaries } = this.scenario;
    const given = wallSetting(boundaries, axis, side, "density");
    if (given.value !== undefined) {
      if (given.value >= this.bulk.greatest)
        throw new InputError(`${given.key} is ${given.value}; it must be below ${this.bulk.greatest.toPrecision(6)}.`);
      return { density: given.value, chemicalPotential: this.bulk.chemicalPotential(given.value) };
    }
    const { key, value: chemicalPotential } = wallSetting(boundaries, axis, side, "chemicalPotential");
    if (chemicalPotential === undefined) return undefined;
    const phase = wallSetting(boundaries, axis, side, "phase").value ?? "vapour";
    const density = this.phases.density(chemicalPotential, phase);
    if (density !== undefined) return { density, chemicalPotential };
    throw new InputError(
      `${key} is ${chemicalPotential}, which no stable or metastable ${phase} has at this temperature; change it or the phase.`,
    );
  }
}
