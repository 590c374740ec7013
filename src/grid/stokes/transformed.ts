import { DIRECT, type Convergence } from "../../numerics/convergence.js";
import { clearWallFaces, MIRROR } from "../boundary.js";
import type { Domain } from "../domain.js";
import { starts, type Field } from "../field.js";
import { axesAcross, staggeredOn } from "../grid.js";
import { freeWalls, ModeTransform, wavenumberTables, type WallKinds } from "../modes.js";
import type { StokesSolver } from "./solver.js";

/** A direct solve: transform, solve each mode, transform back. */
abstract class TransformedStokes implements StokesSolver {
  protected readonly wavenumbers: Float64Array[];
  protected readonly scale: number;
  private readonly transforms: ModeTransform[];

  constructor(
    protected readonly domain: Domain,
    transformedWalls: WallKinds,
  ) {
    this.transforms = domain.grid.axes.map((axis) => new ModeTransform(domain, staggeredOn(axis), transformedWalls));
    this.wavenumbers = wavenumberTables(domain, freeWalls(domain));
    // The components share one scale, but for a component that has no unknowns.
    this.scale = Math.max(...this.transforms.map((transform) => transform.scale));
  }

  solve(velocity: readonly Field[], a: number): Convergence {
    velocity.forEach((component, axis) => this.transforms[axis].forward(component));
    this.solveModes(starts(velocity), a);
    velocity.forEach((component, axis) => this.transforms[axis].inverse(component));
    velocity.forEach(clearWallFaces);
    return DIRECT;
  }

  protected abstract solveModes(velocity: number[], a: number): void;
}

/** Every axis periodic or free-slip: projection and diffusion commute, and both are diagonal. */
export class FreeSlipStokes extends TransformedStokes {
  constructor(domain: Domain) {
    super(domain, freeWalls(domain));
  }

  protected solveModes(velocity: number[], a: number): void {
    const { wavenumbers, scale } = this;
    const { grid, kernels } = this.domain;
    kernels.grid.solveStokesModes(grid.rows(3), { mesh: grid.mesh, velocity, wavenumbers, a, scale });
  }
}

/** Bytes that the channel kernel keeps for each cell of a pair of columns. */
const ELIMINATED_BYTES = 96;

/** Walls of either kind on one axis, the others periodic or free-slip: a banded solve for each of their modes. */
export class ChannelStokes extends TransformedStokes {
  constructor(
    domain: Domain,
    private readonly walls: WallKinds,
    private readonly axis: number,
  ) {
    super(domain, freeWalls(domain).with(axis, undefined));
  }

  protected solveModes(velocity: number[], a: number): void {
    const { wavenumbers, scale, axis } = this;
    const { grid, kernels } = this.domain;
    const [inner, outer] = axesAcross(axis);
    const [lowMirror, highMirror] = (this.walls[axis] ?? []).map((kind) => MIRROR[kind]);
    const [u = 0, v = 0, w] = [inner, outer, axis].map((component) => velocity[component]);
    kernels.grid.solveChannel(
      {
        count: Math.ceil(grid.cells[inner] / 2) * grid.cells[outer],
        cost: 15 * grid.cells[axis],
        scratchBytes: ELIMINATED_BYTES * grid.cells[axis],
      },
      { mesh: grid.mesh, axis, u, v, w, wavenumbers, a, lowMirror, highMirror, scale },
    );
  }
}
