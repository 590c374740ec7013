// ∂c/∂t + ∇·[(v − v_s) c] + v·∇c̄ = χ ∇²c + ∇·Ψ/ρ,  with ⟨Ψ²⟩ = 2χρM c(1 − c)/(ΔV Δt).
import type { IncompressibleKernels, SoluteAxis } from "../../../build/kernels/incompressible.js";
import { Boundary, noiseWeights } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { Field, starts } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn } from "../../grid/grid.js";
import { HelmholtzSolver } from "../../grid/helmholtz.js";
import { RealModeFunctions, type ModeFunctions } from "../../grid/mode-functions.js";
import type { NoiseSet } from "../../grid/noise.js";
import { sampleSuffix, STREAMS_PER_SAMPLE } from "../../grid/runge-kutta.js";
import { noiseTerms, sampleCount, type Filter, type Stage } from "../../numerics/integrators/stages.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { driftTable, soluteCondition, type SoluteParameters } from "../../simulation/schema/solute.js";
import { STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";

export class Solute {
  readonly massFraction: Field;
  readonly boundary: Boundary;
  /** The stages take turns in these. */
  readonly buffers: Field[];
  private readonly functions: ModeFunctions | undefined;
  /** By sample and axis. */
  private readonly normals: number[][];
  private readonly solver: HelmholtzSolver;
  private readonly axes: (Pick<SoluteAxis, "drift" | "imposedGradient"> & { weights: Float64Array })[];
  private readonly fluxAmplitude: number;
  private readonly timeStep: number;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: IncompressibleKernels,
    scenario: Scenario,
    readonly parameters: SoluteParameters,
    files: InputFiles,
    noise: NoiseSet,
    stages: readonly Stage[],
  ) {
    const { grid } = domain;
    const { diffusivity, molecularVolume, imposedGradient } = parameters;
    const field = (this.massFraction = new Field(domain));
    this.timeStep = scenario.time.step;
    this.buffers = [new Field(domain), new Field(domain)];
    this.boundary = new Boundary(field, (axis, side) => soluteCondition(scenario, files, axis, side));
    this.solver = new HelmholtzSolver(domain, this.boundary.kinds);
    this.fluxAmplitude = Math.sqrt(
      (2 * diffusivity * molecularVolume * scenario.noise.mass) / (grid.cellVolume * this.timeStep),
    );
    const decay = (_: number, wavenumber: number): number => diffusivity * this.timeStep * wavenumber * wavenumber;
    if (stages[0].filter) this.functions = new RealModeFunctions(field, this.boundary.kinds, decay, stages);
    this.normals = Array.from({ length: sampleCount(stages) }, (_, sample) => {
      const names = grid.axes.map(
        (axis) => [`mass_flux_${AXIS_NAMES[axis]}${sampleSuffix(sample)}`, staggeredOn(axis)] as const,
      );
      const stream = STREAMS.massFlux + STREAMS_PER_SAMPLE * sample;
      return starts(Object.values(noise.add(stream, Object.fromEntries(names), this.fluxAmplitude)));
    });
    this.axes = grid.axes.map((axis) => ({
      drift: driftTable(scenario, field, axis),
      imposedGradient: imposedGradient[axis],
      weights: noiseWeights(field, this.boundary, axis),
    }));
  }

  /** A stage's right-hand side. The velocities are those of the start and of the input, with their ghosts. */
  sum(stage: Stage, input: Field, result: Field, velocities: (readonly Field[])[], time: number): void {
    const { grid } = this.domain;
    const { massFraction, fluxAmplitude, timeStep } = this;
    const [noise, otherNoise] = noiseTerms(stage);
    const explicit = stage.start.explicit + stage.input.explicit;
    const blends = input !== massFraction && stage.kept !== 0;
    this.boundary.fillGhosts(input, time + stage.delay * timeStep);
    if (blends) result.combine(1 - stage.kept, massFraction, stage.kept, input);
    this.kernels.advanceSolute(
      { ...grid.rows(3.5 * grid.dimension), scratchBytes: 4 * 8 * (grid.cells[0] + 4) },
      {
        mesh: grid.mesh,
        terms: {
          axes: this.axes.map(({ drift, imposedGradient, weights }, axis) => ({
            velocity: velocities[0][axis].start,
            inputVelocity: velocities[1][axis].start,
            drift,
            imposedGradient,
            noise: { normals: this.normals[noise.sample][axis], weights },
            otherNormals: this.normals[otherNoise.sample][axis],
          })),
          massFraction: massFraction.start,
          input: input.start,
          base: (blends ? result : massFraction).start,
          result: result.start,
          startLinear: stage.start.linear,
          startExplicit: stage.start.explicit,
          inputLinear: stage.input.linear,
          inputExplicit: stage.input.explicit,
          noiseWeight: noise.weight,
          otherNoiseWeight: otherNoise.weight,
          inputShare: explicit === 0 ? 0 : stage.input.explicit / explicit,
          timeStep,
          diffusivity: this.parameters.diffusivity,
          fluxAmplitude,
        },
      },
    );
  }

  solve({ implicit, reach }: Stage, field: Field, time: number): void {
    const a = implicit * this.parameters.diffusivity * this.timeStep;
    if (a === 0) return;
    this.boundary.addWallTerms(field, a, time + reach * this.timeStep);
    this.solver.solve(field, a);
  }

  filter(filter: Filter, input: Field, result: Field): void {
    this.functions?.filter(filter, this.massFraction, input, result);
  }
}
