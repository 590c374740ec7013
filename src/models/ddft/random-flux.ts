// The random fluxes √ρ_face ξ_face of a substep, plain or with the terms of a higher order.
import type { Partner, Tap } from "../../../build/kernels/ddft.js";
import { faceFields, starts, type Field } from "../../grid/field.js";
import { areaSets, WHOLE_STEP, type Increments } from "./increments.js";
import type { Problem } from "./problem.js";
import { partnersOf, STENCILS, tapsOf } from "./stencils.js";
import type { RandomTransfer } from "./transport.js";

export class RandomFlux {
  private readonly fluxes: Field[];
  private readonly roots: Field[];
  private readonly driftedRoots: Field[] | undefined;
  private readonly taps: Tap[][];
  private readonly partners: Partner[][];
  /** Whether the update can take a whole step's normals as they are drawn. */
  private readonly direct: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly increments: Increments,
  ) {
    const { domain, grid } = problem;
    const { scheme } = problem.scenario;
    const corrected = areaSets(scheme) > 0;
    this.fluxes = faceFields(domain);
    this.roots = corrected ? faceFields(domain) : this.fluxes;
    if (scheme.integrator === "weak-runge-kutta-2") this.driftedRoots = faceFields(domain);
    this.taps = grid.axes.map((axis) => tapsOf(scheme.randomFlux, axis));
    this.partners = corrected ? grid.axes.map((axis) => partnersOf(scheme.randomFlux, axis, grid, this.roots)) : [];
    this.direct = !corrected && scheme.flux === "central" && scheme.randomFlux === "face";
  }

  /** Euler-Maruyama's, for a density with its ghosts. */
  plain(density: Field, substep: number, step: number): RandomTransfer {
    if (this.direct && substep === WHOLE_STEP) return { step, normals: this.increments.normals };
    this.increments.select(substep);
    this.takeRoots(density, this.roots, this.fluxes);
    return { step, fluxes: this.fluxes };
  }

  /** Replaces the fluxes of `plain` by Milstein's or, given the Euler step without noise, by Runge-Kutta's. */
  correct(substep: number, step: number, drifted?: Field): void {
    const { problem, increments, driftedRoots } = this;
    const { wedges } = increments;
    increments.selectAreas(substep);
    if (drifted && driftedRoots) this.takeRoots(drifted, driftedRoots);
    this.partners.forEach((partners, axis) => {
      const scheme = {
        axis,
        taps: this.taps[axis],
        partners,
        wedges,
        sources: starts(increments.sources),
        amplitude: problem.amplitude * Math.sqrt(step),
        roots: this.roots[axis].start,
        driftedRoots: driftedRoots?.[axis].start ?? 0,
        fluxes: this.fluxes[axis].start,
      };
      const work = problem.strips(partners.length * (2 + wedges.length), 8 + 2 * wedges.length, axis);
      problem.kernels[drifted ? "rungeKuttaFluxes" : "milsteinFluxes"](work, { lattice: problem.lattice, scheme });
    });
  }

  private takeRoots(density: Field, roots: Field[], fluxes?: Field[]): void {
    const { problem } = this;
    const { kernels, lattice, scenario } = problem;
    const stencil = scenario.scheme.randomFlux === "upwind" ? [] : STENCILS[scenario.scheme.randomFlux].density;
    this.taps.forEach((taps, axis) =>
      kernels.randomFluxes(problem.strips(2, 3, axis), {
        lattice,
        axis,
        stencil,
        taps,
        density: density.start,
        sources: this.increments.sources[axis].start,
        roots: roots[axis].start,
        fluxes: fluxes?.[axis].start ?? 0,
      }),
    );
  }
}
