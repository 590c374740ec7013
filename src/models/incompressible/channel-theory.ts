// The steady profile of the solute between two walls, and the spectrum of its height average. For a lateral
// wavenumber κ, with w the normal velocity on the inner faces and c the solute's fluctuation on the cells:
//
//   M dw/dt = −K w + noise,          M = I + DᵀD/κ²,  ⟨w wᵀ⟩ ∝ M⁻¹ by equipartition
//   dc/dt = −(χκ² + T) c − E w + noise,     T: diffusion and drift,  E w: the face mean of w ∇c̄
//
// In the eigenvectors of T, with rates λ and g the rows of E, the stationary covariance is
//
//   C_jl = (noise_jl + (k_BT/ρΔ) (g_j·Y_l + g_l·Y_j)) / (λ_j + λ_l),     Y_j = (K + λ_j M)⁻¹ g_j.
import { MIRROR, NOISE_WEIGHT, type Sides, type WallKind } from "../../grid/boundary.js";
import { dot, matrixOf, solveBanded, symmetricEigensystem, type Matrix } from "../../numerics/dense.js";

/** The work grows as the cube of the cells between the walls. */
const MOST_CELLS = 128;

export interface Channel {
  cells: number;
  spacing: number;
  viscosity: number;
  /** k_B T/ρ and M/ρ, each times its noise factor. */
  transverse: number;
  molecularVolume: number;
  diffusivity: number;
  drift: number;
  imposedGradient: number;
  meanMassFraction: number;
  velocityWalls: Sides<WallKind>;
  soluteWalls: { kind: WallKind; closed: boolean; data: number }[];
}

/** The rates at which a cell passes solute to the one below and the one above. */
function hoppingRates({ diffusivity, drift, spacing }: Channel): { down: number; up: number } {
  const [diffusive, drifting] = [diffusivity / spacing ** 2, drift / (2 * spacing)];
  return { down: diffusive + drifting, up: diffusive - drifting };
}

/** c̄ on cells −1 to n, or undefined if the walls allow no single steady state. */
function steadyProfile(channel: Channel): number[] | undefined {
  const { cells, spacing, drift, soluteWalls, meanMassFraction } = channel;
  const { down, up } = hoppingRates(channel);
  // Every steady state is A·shape + B.
  const shape = Array.from({ length: cells + 2 }, (_, j) =>
    drift === 0 ? j : (up / down) ** (drift > 0 ? j : j - cells),
  );
  const rows = soluteWalls.map(({ kind, closed, data }, side) => {
    const [below, above] = [shape[side * cells], shape[side * cells + 1]];
    if (closed && drift !== 0) return [0, 1, 0];
    return kind === "value" ? [(below + above) / 2, 1, data] : [(above - below) / spacing, 0, data];
  });
  if (soluteWalls.every(({ kind }) => kind === "gradient")) {
    const conserving = drift === 0 ? rows[0][2] === rows[1][2] : soluteWalls.every(({ closed }) => closed);
    if (!conserving) return undefined;
    rows[1] = [shape.slice(1, -1).reduce((sum, value) => sum + value, 0) / cells, 1, meanMassFraction];
  }
  const [[a, b, e], [c, d, f]] = rows;
  const profile = shape.map((value) => ((e * d - b * f) * value + (a * f - e * c)) / (a * d - b * c));
  return profile.every(Number.isFinite) ? profile : undefined;
}

interface SoluteModes {
  rates: number[];
  /** The height average of each mode. */
  averages: number[];
  /** g */
  couplings: Matrix;
  /** The covariance of the random flux across the layers, and along them for κ² = 1. */
  normalNoise: Matrix;
  lateralNoise: Matrix;
}

function soluteModes(channel: Channel, profile: number[]): SoluteModes {
  const { cells: n, spacing, soluteWalls, imposedGradient, diffusivity, molecularVolume } = channel;
  const { down, up } = hoppingRates(channel);
  const [lowLoss, highLoss] = soluteWalls.map(({ kind, closed }, side) => {
    const [out, back] = side === 0 ? [down, up] : [up, down];
    return closed ? 0 : out - MIRROR[kind] * back;
  });
  // T is symmetric in the variables c_j / balance_j.
  const balance = Array.from({ length: n }, (_, j) => (up / down) ** ((j - n / 2) / 2));
  const { values, vectors } = symmetricEigensystem(
    matrixOf(n, n, (i, j) =>
      i === j
        ? (i > 0 ? down : lowLoss) + (i < n - 1 ? up : highLoss)
        : Math.abs(i - j) === 1
          ? -Math.sqrt(up * down)
          : 0,
    ),
  );
  const left = (mode: number, cell: number): number =>
    cell < 0 || cell >= n ? 0 : vectors[mode][cell] / balance[cell];
  const gradient = (face: number): number => (profile[face + 1] - profile[face]) / spacing + imposedGradient;
  const amplitude = (c: number): number =>
    Math.sqrt((2 * diffusivity * molecularVolume * Math.max(0, c * (1 - c))) / spacing);
  const weight = (face: number): number => (face % n === 0 ? NOISE_WEIGHT[soluteWalls[face / n].kind] : 1);
  const normal = matrixOf(n, n + 1, (mode, face) => {
    const difference = (left(mode, face) - left(mode, face - 1)) / spacing;
    return weight(face) * amplitude((profile[face] + profile[face + 1]) / 2) * difference;
  });
  const lateral = matrixOf(n, n, (mode, cell) => amplitude(profile[cell + 1]) * left(mode, cell));
  return {
    rates: values,
    averages: vectors.map((vector) => dot(vector, balance) / n),
    couplings: matrixOf(
      n,
      n - 1,
      (mode, inner) => (gradient(inner + 1) * (left(mode, inner) + left(mode, inner + 1))) / 2,
    ),
    normalNoise: matrixOf(n, n, (j, l) => dot(normal[j], normal[l])),
    lateralNoise: matrixOf(n, n, (j, l) => dot(lateral[j], lateral[l])),
  };
}

export class ChannelTheory {
  private modes: SoluteModes | undefined;
  private readonly known = new Map<string, number>();

  private constructor(
    private readonly channel: Channel,
    private readonly paddedProfile: number[],
  ) {}

  /** Undefined without a steady state, or where the drift spans more orders of magnitude than the sums can hold. */
  static of(channel: Channel): ChannelTheory | undefined {
    const { down, up } = hoppingRates(channel);
    const profile = Math.abs(channel.cells * Math.log(up / down)) < 20 ? steadyProfile(channel) : undefined;
    return profile && new ChannelTheory(channel, profile);
  }

  get profile(): number[] {
    return this.paddedProfile.slice(1, -1);
  }

  structureFactor(kappaSquared: number): number | undefined {
    if (this.channel.cells > MOST_CELLS) return undefined;
    const key = kappaSquared.toExponential(12);
    const value = this.known.get(key) ?? this.solve(kappaSquared);
    this.known.set(key, value);
    return value;
  }

  private solve(kappaSquared: number): number {
    const { cells, spacing, diffusivity, transverse } = this.channel;
    const modes = (this.modes ??= soluteModes(this.channel, this.paddedProfile));
    const { averages, couplings, normalNoise, lateralNoise } = modes;
    const rates = modes.rates.map((rate) => rate + diffusivity * kappaSquared);
    let sum = 0;
    for (let j = 0; j < cells; j++) {
      const response = solveBanded(2, this.resistance(kappaSquared, rates[j]), couplings[j]);
      for (let l = 0; l < cells; l++) {
        const source =
          normalNoise[j][l] +
          kappaSquared * lateralNoise[j][l] +
          ((2 * transverse) / spacing) * dot(couplings[l], response);
        sum += (averages[j] * averages[l] * source) / (rates[j] + rates[l]);
      }
    }
    return cells * spacing * sum;
  }

  /** K + λ M = H + Dᵀ H D/κ², with H = λ + ν (κ² − ∂²/∂y²). */
  private resistance(kappaSquared: number, rate: number): (i: number, j: number) => number {
    const { cells, spacing, viscosity, velocityWalls } = this.channel;
    const b = viscosity / spacing ** 2;
    const diagonal = rate + viscosity * kappaSquared + 2 * b;
    const atWalls = (i: number): number =>
      (i === 0 ? MIRROR[velocityWalls[0]] : 0) + (i === cells - 2 ? MIRROR[velocityWalls[1]] : 0);
    const scale = 1 / (kappaSquared * spacing ** 2);
    return (i, j) => {
      if (i === j) return diagonal + scale * (2 * diagonal + (2 - atWalls(i)) * b);
      return Math.abs(i - j) === 1 ? -b - scale * (diagonal + 2 * b) : scale * b;
    };
  }
}
