// The conservative update of a density by its fluxes.
import { ROW_BYTES, STRIP_LENGTH } from "../../../assembly/ddft/sizes.js";
import type { Transfer } from "../../../build/kernels/ddft.js";
import { faceFields, Field } from "../../grid/field.js";
import type { NoiseField } from "../../grid/noise.js";
import type { Work } from "../../runtime/kernel.js";
import type { FreeEnergy } from "./free-energy.js";
import type { Problem } from "./problem.js";

/** The noise of a step of some length: normals for the mean of two cells, or √ρ_face ξ. */
export interface RandomTransfer {
  step: number;
  normals?: readonly NoiseField[];
  fluxes?: readonly Field[];
}

/** target = weighted bases + span · (the drift of the density last prepared) + noise */
export interface Move {
  target: { start: number };
  base: Field;
  baseWeight?: number;
  other?: Field;
  otherWeight?: number;
  span: number;
  random?: RandomTransfer;
  /** Whether to cut the fluxes so that the target is sure to be admissible. */
  limited?: boolean;
}

/** Of a cell's content, the most that all its faces may take together when limited. */
const LIMITED_SHARE = 0.9;

export class Transport {
  private density: Field;
  private readonly hybrid: { jumps: Field; steep: Field[] } | undefined;
  private readonly fault: Int32Array;
  private readonly pitch: number;
  private readonly work: Required<Work>;

  constructor(
    private readonly problem: Problem,
    readonly energy: FreeEnergy,
  ) {
    const { domain, grid, scenario } = problem;
    this.density = energy.potentials;
    if (scenario.scheme.flux === "hybrid") this.hybrid = { jumps: new Field(domain), steep: faceFields(domain) };
    this.fault = domain.workspace.int32(1);
    this.pitch = 16 * Math.ceil(Math.min(grid.cells[0], STRIP_LENGTH) / 2);
    const planeRows = grid.dimension === 3 ? Math.ceil((this.pitch * grid.cells[1]) / ROW_BYTES) : 0;
    this.work = problem.strips(1 + grid.dimension, 3 + planeRows);
  }

  /** Takes the density whose drift the next moves follow. If `frozen`, the hybrid flux keeps its choice of faces. */
  prepare(density: Field, time: number, frozen = false): void {
    const { problem, hybrid } = this;
    this.density = density;
    this.energy.evaluate(density, time);
    if (!hybrid || frozen) return;
    const { kernels, lattice, scenario } = problem;
    const { hybridWindow: window, hybridThreshold: threshold } = scenario.scheme;
    const jumps = hybrid.jumps.start;
    hybrid.steep.forEach(({ start: steep }, axis) => {
      kernels.densityJumps(problem.strips(0.5, 1, axis), { lattice, axis, density: density.start, jumps });
      kernels.markSteepFaces(problem.strips(1 + window, 4, axis), { lattice, axis, window, threshold, jumps, steep });
    });
  }

  /** Tells whether the target lies between 0 and close packing everywhere. */
  move({ target, base, baseWeight = 1, other = base, otherWeight = 0, span, random, limited }: Move): boolean {
    const { problem, fault } = this;
    const { grid, scenario, amplitude } = problem;
    const transfers = grid.axes.map((axis): Transfer => ({
      drift: (span * scenario.fluid.mobility) / (grid.spacing[axis] * grid.spacing[axis]),
      noise: (amplitude * Math.sqrt(random?.step ?? 0)) / grid.spacing[axis],
      normals: random?.normals?.[axis].start ?? 0,
      randomFluxes: random?.fluxes?.[axis].start ?? 0,
      steep: this.hybrid?.steep[axis].start ?? 0,
    }));
    const update = {
      density: this.density.start,
      potentials: this.energy.potentials.start,
      upwindOrder: scenario.scheme.flux === "central" ? 0 : scenario.scheme.upwindOrder,
      transfers,
      ceiling: problem.bulk.packed,
      limit: limited ? LIMITED_SHARE / (2 * grid.dimension) : 0,
      baseWeight,
      base: base.start,
      otherWeight,
      other: other.start,
      target: target.start,
      fault,
    };
    fault[0] = 0;
    problem.kernels.advance(this.work, { lattice: problem.lattice, pitch: this.pitch, update });
    return fault[0] === 0;
  }
}
