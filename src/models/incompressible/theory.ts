// The steady fluctuations of the linearised equations: discrete in space, continuous in time.
import type { Complex, Theory } from "../../analysis/measurement.js";
import { mirroredGrid, mirrorFactor } from "../../analysis/mirror.js";
import {
  projected,
  solenoidalStructureFactor,
  solenoidalVariance,
  sumOverModes,
} from "../../analysis/solenoidal-theory.js";
import { effectiveWavevector, halfPhases, polarisation, velocityNames } from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import { dot } from "../../numerics/dense.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { hasMovingWall, velocityWalls } from "../../simulation/schema/flow.js";
import {
  settledMassFraction,
  SOLUTE_FIELD,
  soluteCondition,
  soluteParameters,
  type SoluteParameters,
} from "../../simulation/schema/solute.js";
import { ChannelTheory } from "./channel-theory.js";
import { laminarProfile } from "../../simulation/laminar-profile.js";
import { fluidParameters } from "./parameters.js";
import type { Scenario } from "./schema.js";

const isZero = (vector: readonly unknown[]): boolean => vector.every((component) => component === 0);

/** Where forces or moving walls drive a flow, only its profile in a channel is known. */
export function steadyTheory(scenario: Scenario, grid: Grid, files: InputFiles, means: Record<string, number>): Theory {
  // A uniform force against a wall is borne by the pressure.
  const pushes = scenario.forces.body?.some(
    (force, axis) => force !== 0 && (grid.periodic[axis] || typeof force !== "number"),
  );
  if (pushes || hasMovingWall(scenario, grid))
    return { profile: (field, axis) => laminarProfile(scenario, grid, field, axis) };
  return scenario.fluid.viscosity === 0 || scenario.solute?.diffusivity === 0
    ? {}
    : new SteadyTheory(scenario, grid, files, means);
}

class SteadyTheory implements Theory {
  private readonly viscosity: number;
  /** k_B T/ρ times the noise factor. */
  private readonly transverse: number;
  private readonly solute: SoluteParameters | undefined;
  private readonly flow: Triple;
  /** Whether the flow carries the velocity's own fluctuations. */
  private readonly carriesMomentum: boolean;
  /** M c(1 − c)/ρ times the noise factor, if the mean mass fraction is uniform. */
  private readonly uniformSolute: number | undefined;
  private readonly channel: ChannelTheory | undefined;

  constructor(
    scenario: Scenario,
    private readonly grid: Grid,
    files: InputFiles,
    means: Record<string, number>,
  ) {
    const { kinematicViscosity, equipartition } = fluidParameters(scenario);
    const walls = velocityWalls(scenario, grid);
    const stopped = walls.some((kinds) => kinds?.includes("value"));
    this.viscosity = kinematicViscosity;
    this.transverse = equipartition * scenario.noise.momentum;
    this.flow = triple((axis) => (stopped ? 0 : (means[velocityNames(grid)[axis]] ?? 0)));
    this.carriesMomentum = scenario.scheme.integrator !== "split";
    const solute = (this.solute = soluteParameters(scenario));
    if (!solute) return;

    // A flow along the imposed gradient changes the mean for ever.
    const gradient = Math.hypot(...solute.imposedGradient);
    if (Math.abs(dot(this.flow, solute.imposedGradient)) > (1e-9 * gradient * solute.diffusivity) / grid.spacing[0])
      return;

    const molecularVolume = solute.molecularVolume * scenario.noise.mass;
    const conditions = grid.walledAxes.flatMap((axis) =>
      [0, 1].map((side) => soluteCondition(scenario, files, axis, side)),
    );
    const data = conditions.map(({ data }) => data?.value ?? 0);
    if (!data.every((value) => typeof value === "number")) return;
    const c = settledMassFraction(scenario, files, grid, means[SOLUTE_FIELD]);
    if (c !== undefined) this.uniformSolute = molecularVolume * Math.max(0, c * (1 - c));

    const [axis] = grid.walledAxes;
    const slips = !this.carriesMomentum && Math.hypot(...this.flow) * Math.max(...grid.size) > 1e-3 * this.viscosity;
    const across = (vector: Triple): boolean => isZero(vector.toSpliced(axis, 1));
    if (grid.walledAxes.length === 1 && !slips && across(solute.drift) && across(solute.imposedGradient)) {
      this.channel = ChannelTheory.of({
        cells: grid.cells[axis],
        spacing: grid.spacing[axis],
        viscosity: this.viscosity,
        transverse: this.transverse,
        diffusivity: solute.diffusivity,
        molecularVolume,
        drift: solute.drift[axis],
        imposedGradient: solute.imposedGradient[axis],
        meanMassFraction: means[SOLUTE_FIELD],
        velocityWalls: walls[axis] ?? ["value", "value"],
        soluteWalls: conditions.map(({ kind, closed }, side) => ({ kind, closed, data: data[side] })),
      });
    }
  }

  variance(field: string): number | undefined {
    const { grid } = this;
    const component = velocityNames(grid).indexOf(field);
    if (component >= 0) return solenoidalVariance(grid, component, this.transverse);
    if (this.inEquilibrium()) return sumOverModes(grid, () => this.uniformSolute);
    return grid.walledAxes.length > 0
      ? undefined
      : sumOverModes(grid, (mode) => this.structureFactor(field, field, mode));
  }

  profile(field: string, axis: number): number[] | undefined {
    return field === SOLUTE_FIELD && axis === this.grid.walledAxes[0] ? this.channel?.profile : undefined;
  }

  structureFactor(a: string, b: string, mode: Triple): number | undefined {
    const { grid } = this;
    const k = effectiveWavevector(grid, mode);
    const [along, other] = [polarisation(a, k), polarisation(b, k)];
    const heightAveraged = grid.walledAxes.every((axis) => mode[axis] === 0);
    if (along && other) return solenoidalStructureFactor(grid, along, other, mode, this.transverse);
    const velocity = along ?? other;
    if (this.inEquilibrium()) return velocity ? 0 : this.uniformSolute;
    if (this.uniformSolute === undefined && !this.channel) return undefined;
    if (grid.walledAxes.length > 0)
      return heightAveraged && !velocity ? this.channel?.structureFactor(dot(k, k)) : undefined;

    const { gradient, soluteRate, velocityRate, soluteFrequency, velocityFrequency } = this.periodicMode(mode);
    const rate = soluteRate + velocityRate;
    const memory = (this.transverse * rate) / (rate ** 2 + (soluteFrequency - velocityFrequency) ** 2);
    if (velocity) return 0 - memory * projected(velocity, gradient, k);
    return (this.uniformSolute ?? 0) + (memory * projected(gradient, gradient, k)) / soluteRate;
  }

  /** Walls leave the velocity's modes as they are in the mirrored grid (Mancini et al. 2022, equation 51). */
  mirroredStructureFactor(a: string, b: string, mode: Triple): number | undefined {
    const { grid } = this;
    const k = effectiveWavevector(mirroredGrid(grid), mode);
    const [along, other] = [a, b].map((name) => {
      const direction = polarisation(name, k);
      return direction && triple((axis) => direction[axis] * Math.sqrt(mirrorFactor(grid, mode, axis)));
    });
    if (along && other) return this.transverse * projected(along, other, k);
    if (!this.inEquilibrium()) return undefined;
    return (along ?? other) ? 0 : (this.uniformSolute ?? 0) * mirrorFactor(grid, mode);
  }

  correlation(a: string, b: string, mode: Triple): ((time: number) => Complex) | undefined {
    const equalTime = isZero(mode) || this.grid.walledAxes.length > 0 ? undefined : this.structureFactor(a, b, mode);
    if (equalTime === undefined) return undefined;
    const { soluteRate, velocityRate, soluteFrequency, velocityFrequency } = this.periodicMode(mode);
    const turning = (size: number, phase: number): Complex => [size * Math.cos(phase), -size * Math.sin(phase)];
    if (a !== SOLUTE_FIELD && (b !== SOLUTE_FIELD || this.inEquilibrium())) {
      return (time) => turning(equalTime * Math.exp(-velocityRate * time), velocityFrequency * time);
    }
    if (this.inEquilibrium())
      return (time) => turning(equalTime * Math.exp(-soluteRate * time), soluteFrequency * time);
    if (a !== b || Math.abs(soluteFrequency - velocityFrequency) > 1e-6 * soluteRate) return undefined;
    // The velocity that made a fluctuation goes on feeding it until viscosity stops it.
    const feeding = (equalTime - (this.uniformSolute ?? 0)) * soluteRate;
    const [slow, gap] = [Math.min(soluteRate, velocityRate), Math.abs(soluteRate - velocityRate)];
    return (time) => {
      const fed = feeding * Math.exp(-slow * time) * (gap === 0 ? time : -Math.expm1(-gap * time) / gap);
      return turning(equalTime * Math.exp(-soluteRate * time) + fed, soluteFrequency * time);
    };
  }

  private inEquilibrium(): boolean {
    return this.uniformSolute !== undefined && isZero(this.solute?.imposedGradient ?? []);
  }

  private periodicMode(
    mode: Triple,
  ): Record<`${"solute" | "velocity"}${"Rate" | "Frequency"}`, number> & { gradient: Triple } {
    const { grid, solute, flow } = this;
    const k = effectiveWavevector(grid, mode);
    const phases = halfPhases(grid, mode);
    const centred = triple((axis) => k[axis] * Math.cos(phases[axis]));
    return {
      // The velocity is averaged from the faces to the cells.
      gradient: triple((axis) => (solute?.imposedGradient[axis] ?? 0) * Math.cos(phases[axis])),
      soluteRate: (solute?.diffusivity ?? 0) * dot(k, k),
      velocityRate: this.viscosity * dot(k, k),
      soluteFrequency: dot(flow, centred) - (solute ? dot(solute.drift, centred) : 0),
      velocityFrequency: this.carriesMomentum ? dot(flow, centred) : 0,
    };
  }
}
