// The coupled solve in a duct or a closed box, preconditioned by the direct free-slip solve S.
//
// No-slip differs from free-slip only in the layer beside a wall: I − a L = (I − a L_free) + a B, where B = 2/Δ² on the
// tangential faces of that layer. So v = S(f − a B v), and μ = B^½ v on the layer obeys
//
//   (I + a B^½ S B^½) μ = B^½ S f,
//
// which is symmetric with eigenvalues from 1 up, and is solved by conjugate gradients. Then v = S(f − a B^½ μ), so the
// result is divergence-free to round-off at any tolerance.
import { positionOf, triple } from "../../numerics/block.js";
import { ConjugateGradients } from "../../numerics/conjugate-gradients.js";
import { requireConverged, type Convergence } from "../../numerics/convergence.js";
import { combine, VectorSpace } from "../../numerics/vectors.js";
import type { Domain } from "../domain.js";
import { faceFields, type Field } from "../field.js";
import type { Grid } from "../grid.js";
import type { WallKinds } from "../modes.js";
import type { StokesSolver } from "./solver.js";
import { FreeSlipStokes } from "./transformed.js";

const MOST_ITERATIONS = 500;

/** B for one component, by byte offset. A face beside two walls takes the sum. */
function wallLayer(grid: Grid, walls: WallKinds, component: number): Map<number, number> {
  const layer = new Map<number, number>();
  for (const axis of grid.walledAxes.filter((walled) => walled !== component)) {
    const counts = triple((other) => (other === axis ? 1 : grid.cells[other]));
    for (const side of [0, 1].filter((side) => walls[axis]?.[side] === "value")) {
      for (let index = 0; index < grid.cellCount / grid.cells[axis]; index++) {
        const position = positionOf(index, counts).with(axis, side * (grid.cells[axis] - 1));
        if (position[component] === 0 && !grid.periodic[component]) continue;
        const offset = 8 * position.reduce((sum, step, other) => sum + step * grid.strides[other], 0);
        layer.set(offset, (layer.get(offset) ?? 0) + 2 / (grid.spacing[axis] * grid.spacing[axis]));
      }
    }
  }
  return layer;
}

export class EnclosedStokes implements StokesSolver {
  private readonly freeSlip: FreeSlipStokes;
  private readonly krylov: ConjugateGradients;
  /** For each component: its faces in the layer, B^½ there, and where they start in a vector. */
  private readonly layers: { offsets: Int32Array; weights: Float64Array; first: number }[] = [];
  private readonly work: Field[];
  private readonly layerVelocity: Float64Array;
  private readonly residual: Float64Array;
  private a = 0;

  constructor(
    private readonly domain: Domain,
    walls: WallKinds,
    private readonly tolerance: number,
  ) {
    const { grid, workspace, kernels } = domain;
    let length = 0;
    for (const component of grid.axes) {
      const layer = wallLayer(grid, walls, component);
      const weights = workspace.float64([...layer.values()].map(Math.sqrt));
      this.layers.push({ offsets: workspace.int32([...layer.keys()]), weights, first: length });
      length += layer.size;
    }
    const space = new VectorSpace(workspace, kernels.algebra, length);
    this.freeSlip = new FreeSlipStokes(domain);
    this.krylov = new ConjugateGradients(space, (result, vector) => this.apply(result, vector));
    this.work = faceFields(domain);
    this.layerVelocity = space.vector();
    this.residual = space.vector();
  }

  solve(velocity: readonly Field[], a: number, guess: readonly Field[]): Convergence {
    if (a === 0) return this.freeSlip.solve(velocity, a);
    const { work, layerVelocity, residual, tolerance } = this;
    this.a = a;
    this.gather(layerVelocity, guess);
    work.forEach((component, axis) => component.combine(1, velocity[axis], 0, velocity[axis]));
    this.scatter(work, -a, layerVelocity);
    this.freeSlip.solve(work, a);
    this.gather(residual, work);
    combine(this.domain.kernels.algebra, residual, 1, residual, -1, layerVelocity);

    const convergence = this.krylov.solve(layerVelocity, residual, { relative: tolerance }, MOST_ITERATIONS);
    requireConverged("Stokes", convergence, tolerance, "Raise that, or shorten time.step.");
    this.scatter(velocity, -a, layerVelocity);
    this.freeSlip.solve(velocity, a);
    return convergence;
  }

  /** result = (I + a B^½ S B^½) vector */
  private apply(result: Float64Array, vector: Float64Array): void {
    for (const component of this.work) component.data.fill(0);
    this.scatter(this.work, this.a, vector);
    this.freeSlip.solve(this.work, this.a);
    this.gather(result, this.work);
    combine(this.domain.kernels.algebra, result, 1, result, 1, vector);
  }

  /** vector = B^½ velocity */
  private gather(vector: Float64Array, velocity: readonly Field[]): void {
    this.layers.forEach(({ offsets, weights, first }, axis) => {
      const entries = { vector: vector.byteOffset + 8 * first, weights, field: velocity[axis].start, offsets };
      this.domain.kernels.grid.gatherEntries({ count: offsets.length, cost: 3 }, entries);
    });
  }

  /** velocity += scale · B^½ vector */
  private scatter(velocity: readonly Field[], scale: number, vector: Float64Array): void {
    this.layers.forEach(({ offsets, weights, first }, axis) => {
      const entries = { vector: vector.byteOffset + 8 * first, weights, field: velocity[axis].start, offsets, scale };
      this.domain.kernels.grid.scatterEntries({ count: offsets.length, cost: 3 }, entries);
    });
  }
}
