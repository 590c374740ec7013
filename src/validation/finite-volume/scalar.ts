// The schemes for the stochastic heat and advection-diffusion equations.
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, scalarOf, within } from "../common.js";
import { LINE, lineSpectrum, scalarLine } from "../scalar-line.js";

const PAPER = "Donev et al. (2010)";

const exactly = (name: string, measured: number, expected: number, tolerance = 1e-10): Comparison => ({
  name,
  measured,
  expected,
  tolerance,
});

async function heat(runtime: Runtime): Promise<Comparison[]> {
  const table: [string, object, number[]][] = [
    ["Euler", { integrator: "euler" }, [4 / 3, 2]],
    ["predictor-corrector, one noise", { integrator: "trapezoidal" }, [12 / 13, 2 / 3]],
    ["predictor-corrector, two noises", { integrator: "trapezoidal", noiseWeights: "independent" }, [40 / 39, 4 / 3]],
  ];
  const rows: Comparison[] = [];
  for (const [name, scheme, expected] of table) {
    const spectrum = await lineSpectrum({ beta: 1 / 4 }, scheme, runtime);
    rows.push(
      exactly(`${name}, Δk = π/2`, spectrum(1), expected[0]),
      exactly(`${name}, Δk = π`, spectrum(2), expected[1]),
    );
  }
  return rows;
}

async function crankNicolson(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const beta of [0.1, 1, 100]) {
    for (const alpha of [0, 1.7]) {
      const scheme = { integrator: "crank-nicolson", implicitAdvection: alpha !== 0 };
      const spectrum = await lineSpectrum({ alpha, beta, cells: 9 }, scheme, runtime);
      rows.push(
        exactly(
          `α = ${alpha}, β = ${beta}`,
          largestOf([1, 2, 3, 4], (m) => Math.abs(spectrum(m) - 1)),
          0,
        ),
      );
    }
  }
  return rows;
}

/** Crank-Nicolson gives at any step what the others give in the limit of short ones. */
async function fourthOrder(runtime: Runtime): Promise<Comparison[]> {
  const numbers = { beta: 0.2, cells: 8 };
  const unbalanced = await lineSpectrum(
    numbers,
    { integrator: "crank-nicolson", diffusion: "fourth-order-unbalanced" },
    runtime,
  );
  const balanced = await lineSpectrum(numbers, { integrator: "euler", diffusion: "fourth-order" }, runtime);
  return [
    exactly("unbalanced, Δk = π", unbalanced(4), 3 / 4),
    exactly("unbalanced, Δk = π/2", unbalanced(2), 6 / 7),
    exactly("balanced, Euler, Δk = π/2", balanced(2), 1 / (1 - (numbers.beta * 169) / 144)),
  ];
}

async function cellVariance(runtime: Runtime): Promise<Comparison[]> {
  const scenario = {
    ...scalarLine({ beta: 1 / 4, cells: 64 }, { integrator: "euler" }, 60_000),
    analysis: { every: 2, skip: 2000 },
  };
  const { value } = await afterRun(scenario, runtime, (_, summary) => scalarOf(summary, "variance_concentration"));
  return [within(0.01, "Euler, β = 1/4", (value * LINE.spacing * LINE.depth) / LINE.structureFactor, 1.39859)];
}

async function threeStages(runtime: Runtime): Promise<Comparison[]> {
  const table = { "two-sample": 0.959671, "one-sample": 0.949271, identical: 0.908462, independent: 1.186619 };
  const rows: Comparison[] = [];
  for (const [noiseWeights, expected] of Object.entries(table)) {
    const spectrum = await lineSpectrum(
      { alpha: 0.5, beta: 0.1 },
      { noiseWeights, advection: "fourth-order" },
      runtime,
    );
    rows.push(exactly(noiseWeights, spectrum(1), expected, 1e-6));
  }
  return rows;
}

/** The limit and the Δk² term, from two long waves. */
async function longWaves(runtime: Runtime): Promise<Comparison[]> {
  const [alpha, beta, cells] = [0.1, 0.05, 200];
  const [r, square] = [alpha / beta, ((2 * Math.PI) / cells) ** 2];
  const expansion = async (scheme: object): Promise<{ limit: number; slope: number }> => {
    const spectrum = await lineSpectrum({ alpha, beta, cells }, scheme, runtime);
    const slope = (spectrum(2) - spectrum(1)) / (3 * square);
    return { limit: spectrum(1) - slope * square, slope };
  };
  const euler = await expansion({ integrator: "euler" });
  const artificial = await expansion({ integrator: "euler", artificialDiffusion: true });
  const oneNoise = await expansion({ integrator: "trapezoidal" });
  const twoNoises = await expansion({ integrator: "trapezoidal", noiseWeights: "independent" });
  return [
    exactly("Euler, limit", euler.limit, 1 / (1 - (alpha * r) / 2), 1e-6),
    exactly("Euler with artificial diffusion, limit", artificial.limit, 1, 1e-6),
    within(
      0.02,
      "predictor-corrector, one noise, Δk² term",
      oneNoise.slope,
      (-(alpha ** 2) * (1 - (alpha * r) / 2)) / 4,
    ),
    within(0.02, "predictor-corrector, two noises, Δk² term", twoNoises.slope, (r * alpha ** 3) / 8),
  ];
}

export const scalarCases: ValidationCase[] = [
  { name: "Heat equation, β = 1/4", source: `${PAPER}, eqs. 44 to 47`, run: heat },
  { name: "Crank-Nicolson, largest |S − 1|", source: `${PAPER}, eq. A.1`, run: crankNicolson },
  { name: "Fourth-order diffusion", source: `${PAPER}, eqs. 49 to 51`, run: fourthOrder },
  { name: "Sampled cell variance", source: `${PAPER}, section 5A`, run: cellVariance },
  { name: "Runge-Kutta, α = 0.5, β = 0.1, Δk = π/2", source: `${PAPER}, eqs. 59 to 62`, run: threeStages },
  { name: "Advection-diffusion, long waves", source: `${PAPER}, eqs. 53 to 55`, run: longWaves },
];
