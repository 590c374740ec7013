// The projection method with an iterated wall correction (Mancini et al. 2022, equations 26 to 28). From Φ = 0, each pass
// solves
//
//   (I − a L) ṽ = f + a B GΦ          D G Φ = D ṽ
//
// and the last gives v = ṽ − GΦ. B is 2/Δ² in the layer beside a no-slip wall, so ṽ slips there by what GΦ will take away.
import { convergenceOf, requireConverged, type Convergence } from "../../numerics/convergence.js";
import { addBesideSide, Boundary, clearWallFaces } from "../boundary.js";
import { addGradient, divergence } from "../differences.js";
import type { Domain } from "../domain.js";
import { faceFields, Field, wrap } from "../field.js";
import { staggeredOn, type Grid } from "../grid.js";
import { HelmholtzSolver } from "../helmholtz.js";
import { FieldInspector } from "../inspect.js";
import { freeWalls, type WallKinds } from "../modes.js";
import type { StokesSolver } from "./solver.js";

export const MOST_PASSES = 1000;
/** Φ is lost in rounding below this share of the velocity times the size of the box. */
const ROUND_OFF = 1e-14;

export function projectionFields({ dimension }: Grid): number {
  return 2 + 2 * dimension;
}

export class ProjectionStokes implements StokesSolver {
  private readonly helmholtz: HelmholtzSolver[];
  private readonly poisson: HelmholtzSolver;
  private readonly potentials: Field[];
  private readonly potentialBoundary: Boundary;
  private readonly rightSide: Field[];
  private readonly gradient: Field[];
  private readonly inspector: FieldInspector;
  private readonly noSlip: { axis: number; side: number }[];

  /** Without a number of passes, they go on until the largest change of Φ is below the tolerance times the largest Φ. */
  constructor(
    private readonly domain: Domain,
    walls: WallKinds,
    private readonly rule: { passes?: number; tolerance: number },
  ) {
    const { axes, walledAxes } = domain.grid;
    this.helmholtz = axes.map((axis) => new HelmholtzSolver(domain, walls, staggeredOn(axis)));
    this.poisson = new HelmholtzSolver(domain, freeWalls(domain));
    this.potentials = [new Field(domain), new Field(domain)];
    this.potentialBoundary = new Boundary(this.potentials[0], () => ({ kind: "gradient" }));
    [this.rightSide, this.gradient] = [faceFields(domain), faceFields(domain)];
    this.inspector = new FieldInspector(domain);
    this.noSlip = walledAxes.flatMap((axis) =>
      [0, 1].flatMap((side) => (walls[axis]?.[side] === "value" ? { axis, side } : [])),
    );
  }

  solve(velocity: readonly Field[], a: number): Convergence {
    const { rightSide, gradient, inspector } = this;
    const { passes, tolerance } = this.rule;
    const [potential, previous] = this.potentials;
    const most = a === 0 || this.noSlip.length === 0 ? 1 : (passes ?? MOST_PASSES);
    const settles = most > 1 && passes === undefined;
    if (most > 1) rightSide.forEach((field, axis) => field.combine(1, velocity[axis], 0, velocity[axis]));
    let [taken, size, change, goal] = [0, 0, 0, 0];
    do {
      if (taken > 0) this.correctWalls(velocity, a);
      previous.swap(potential);
      this.pass(velocity, a);
      if (++taken === 1 || !settles) continue;
      previous.combine(1, previous, -1, potential);
      [size, change] = [potential, previous].map((field) => inspector.largestMagnitude(field));
      const floor = Math.max(
        ...velocity.map((field, axis) => inspector.largestMagnitude(field) * this.domain.grid.size[axis]),
      );
      goal = Math.max(tolerance * size, ROUND_OFF * floor);
    } while (taken < most && (!settles || taken === 1 || change > goal));
    velocity.forEach((component, axis) => component.combine(1, component, -1, gradient[axis]));
    velocity.forEach(clearWallFaces);
    const convergence = convergenceOf(taken, size, change, goal);
    requireConverged("projection", convergence, tolerance, 'Raise that, or set scheme.solver = "coupled".');
    return convergence;
  }

  /** The factor by which each pass shrinks the error at worst (equation 36), by power iteration. It disturbs the velocity. */
  contraction(velocity: readonly Field[], a: number, iterations: number): number {
    const [potential] = this.potentials;
    let rate = 1;
    this.pass(velocity, a);
    for (const field of this.rightSide) field.data.fill(0);
    for (let iteration = 0; iteration < iterations; iteration++) {
      this.correctWalls(velocity, a / this.inspector.largestMagnitude(potential));
      this.pass(velocity, a);
      rate = this.inspector.largestMagnitude(potential);
    }
    return rate;
  }

  /** From a right-hand side to ṽ, Φ and GΦ. */
  private pass(velocity: readonly Field[], a: number): void {
    const [potential] = this.potentials;
    if (a !== 0) velocity.forEach((component, axis) => this.helmholtz[axis].solve(component, a));
    velocity.forEach(clearWallFaces);
    wrap(velocity);
    divergence(potential, -1, velocity);
    this.poisson.solve(potential, 1, 0);
    this.potentialBoundary.fillGhosts(potential, 0);
    for (const component of this.gradient) component.data.fill(0);
    addGradient(this.gradient, 1, 1, potential);
  }

  /** velocity = f + a B GΦ */
  private correctWalls(velocity: readonly Field[], a: number): void {
    const { spacing } = this.domain.grid;
    velocity.forEach((component, along) => {
      component.combine(1, this.rightSide[along], 0, this.rightSide[along]);
      for (const { axis, side } of this.noSlip)
        if (axis !== along)
          addBesideSide(component, axis, side, (2 * a) / (spacing[axis] * spacing[axis]), this.gradient[along]);
    });
  }
}
