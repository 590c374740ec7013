// The chemical potential and the free energy of a density.
import type { FreeEnergy as Terms, Ghosted } from "../../../build/kernels/ddft.js";
import { Field } from "../../grid/field.js";
import { Prescribed } from "../../grid/prescribed.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { Convolution } from "./convolution.js";
import type { Problem } from "./problem.js";

export class FreeEnergy {
  /** μ of the density last evaluated. */
  readonly potentials: Field;
  readonly convolution: Convolution | undefined;
  private readonly external: { field: Field; values: Prescribed } | undefined;
  private readonly terms: Terms;
  private readonly densityGhosts: Omit<Ghosted, "field">;
  private readonly potentialGhosts: Ghosted;

  constructor(
    private readonly problem: Problem,
    files: InputFiles,
  ) {
    const { domain, scenario, table, reservoirs } = problem;
    const { potential } = scenario.freeEnergy;
    const { flux, randomFlux } = scenario.scheme;
    this.potentials = new Field(domain);
    this.convolution = table && new Convolution(problem, table);
    if (potential !== 0) {
      const field = new Field(domain);
      this.external = {
        field,
        values: Prescribed.onField(field, prescribe("freeEnergy.potential", potential, files, "potential")),
      };
      this.external.values.setTime(0);
    }
    const { thermalEnergy, particleVolume } = problem.bulk.parameters;
    const interaction = this.convolution?.results ?? {
      box: { rowStride: 0, planeStride: 0 },
      response: 0,
      reaction: 0,
    };
    this.terms = { thermalEnergy, particleVolume, potential: this.external?.field.start ?? 0, ...interaction };
    const wide = flux !== "central" || randomFlux === "parabolic" || randomFlux === "upwind";
    this.densityGhosts = { depth: wide ? 2 : 1, reservoirs: reservoirs.map((side) => side?.density ?? 0) };
    this.potentialGhosts = {
      field: this.potentials.start,
      depth: 1,
      reservoirs: reservoirs.map((side) => side?.chemicalPotential ?? 0),
    };
  }

  get potentialVaries(): boolean {
    return this.external?.values.varies ?? false;
  }

  /** V, if there is one. */
  externalAt(time: number): Field | undefined {
    this.external?.values.setTime(time);
    return this.external?.field;
  }

  /** Fills `potentials`, and the ghosts of both fields. */
  evaluate(density: Field, time: number): void {
    const { problem, terms: energy, potentials } = this;
    const { kernels, lattice } = problem;
    this.externalAt(time);
    this.convolution?.evaluate(density);
    kernels.chemicalPotentials(problem.strips(3), {
      lattice,
      energy,
      density: density.start,
      potentials: potentials.start,
    });
    this.fillGhosts(density, [this.potentialGhosts]);
  }

  fillGhosts(density: Field, others: Ghosted[] = []): void {
    const { problem, densityGhosts } = this;
    const fields = [
      { field: density.start, depth: densityGhosts.depth, reservoirs: densityGhosts.reservoirs },
      ...others,
    ];
    problem.kernels.fillGhosts(problem.strips(0.3), { lattice: problem.lattice, fields });
  }

  /** Per unit volume, of the density last evaluated. */
  energies(density: Field, target: Field): void {
    const { problem, terms: energy } = this;
    const { kernels, lattice } = problem;
    kernels.energyDensities(problem.strips(4), { lattice, energy, density: density.start, energies: target.start });
  }
}
