// Small changes of composition in a uniform liquid at rest: dδw/dt = −relaxation · δw + noise.
import type { Grid } from "../../grid/grid.js";
import {
  applyMatrix,
  dot,
  matrixProduct,
  solveContinuousLyapunov,
  transposed,
  type Matrix,
} from "../../numerics/dense.js";
import { reactionCovariance, reactionRelaxation } from "../../physics/chemistry/kinetics.js";
import type { ReactionSpec } from "../../physics/chemistry/reactions.js";
import type { ElectricSpec } from "../../physics/mixture/electric.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";

export class LinearSpecies {
  /** The parts that go as k̃², and the rest. */
  private readonly diffusion: Matrix;
  private readonly fluxNoise: Matrix;
  private readonly local: Matrix;
  private readonly localNoise: Matrix;
  private flat: boolean | undefined;

  constructor(
    private readonly point: LiquidPoint,
    kinetics: ReactionSpec,
    noiseFactor: number,
    form: ElectricSpec["form"],
  ) {
    const { massFractions: w, liquid } = point;
    const { charges: z = w.map(() => 0), permittivity } = liquid;
    const [migration, conductivity] = [point.migration(), point.conductivity()];
    const neutral = form === "electroneutral" && conductivity > 0;
    // Electroneutrality takes the current out of every flux.
    const blocked = point.square((i, j) => (neutral ? (migration[i] * z[j]) / conductivity : 0));
    const passed = point.square((i, j) => Number(i === j) - blocked[i][j]);
    const diffusion = matrixProduct(passed, point.fickianMatrix());
    const fluxNoise = matrixProduct(matrixProduct(passed, point.fluxCovariance()), transposed(passed));
    const [reaction, reactionNoise] = [reactionRelaxation(kinetics, point), reactionCovariance(kinetics, point)];
    // Nothing changes Σ w, or a neutral liquid's charge. Damping them makes the steady state unique.
    const damping = point.fastestDiffusion();
    this.diffusion = point.square((i, j) => diffusion[i][j] + damping * (w[i] + blocked[i][j]));
    this.fluxNoise = point.square((i, j) => noiseFactor * fluxNoise[i][j]);
    this.local = point.square(
      (i, j) => reaction[i][j] + (neutral || z[j] === 0 ? 0 : (migration[i] * z[j]) / permittivity),
    );
    this.localNoise = point.square((i, j) => kinetics.noiseFactor * reactionNoise[i][j]);
  }

  at(wavenumberSquared: number): { relaxation: Matrix; noise: Matrix } {
    const { point } = this;
    return {
      relaxation: point.square((i, j) => wavenumberSquared * this.diffusion[i][j] + this.local[i][j]),
      noise: point.square((i, j) => wavenumberSquared * this.fluxNoise[i][j] + this.localNoise[i][j]),
    };
  }

  /** Whether the longest and the shortest waves of a grid fluctuate alike, to 5%, so that cells are independent. */
  isFlat({ axes, size, spacing }: Grid): boolean {
    if (this.flat !== undefined) return this.flat;
    const extremes = [
      Math.PI / Math.max(...axes.map((axis) => size[axis])),
      4 / Math.min(...axes.map((axis) => spacing[axis])),
    ];
    const [long, short] = extremes.map((wavenumber) => {
      const { relaxation, noise } = this.at(wavenumber * wavenumber);
      return solveContinuousLyapunov(relaxation, noise);
    });
    const z = this.point.liquid.charges;
    const charged =
      z && dot(z, applyMatrix(short, z)) > 1e-9 * dot(z, applyMatrix(this.point.unscreenedCovariance(), z));
    return (this.flat =
      !charged && long.every((row, s) => Math.abs(row[s] - short[s][s]) <= 0.05 * Math.abs(short[s][s]) + 1e-60));
  }
}
