import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Comparison, ValidationCase } from "../case.js";
import { within } from "../common.js";
import { changed, KIM } from "../liquids/mixtures.js";
import { betweenReservoirs } from "../liquids/steady.js";
import { dimerisation } from "./chemistry.js";

const FIELD = "mass_fraction_0";

/**
 * The linear model of equation 50, as two isomers at w = ½ under an imposed gradient h. A step is the unit of time.
 * Gives μ_w S, where 1/μ_w = m/4ρ is the spectrum at equilibrium.
 */
async function linearModel(
  wavenumber: number,
  buoyancy: number,
  rate: number,
  massNoise: number,
  runtime: Runtime,
): Promise<number> {
  const [mass, contrast, depth] = [4e-6, 1e-3, 1e8];
  const gradient = Math.sqrt((100 * mass) / 4);
  // Mode 1 of four cells has k̃ = √2/Δx. The shorter waves are not asked for.
  const spacing = Math.SQRT2 / wavenumber;
  const scenario = {
    model: "mixture",
    grid: { cells: [4, 1], size: [4 * spacing, 1], depth },
    fluid: { density: 1, viscosity: 250, temperature: 1, equationOfState: "linear" },
    species: [
      { name: "A", molecularMass: mass, density: 1 / (1 - contrast), imposedGradient: [0, -gradient] },
      { name: "B", molecularMass: mass, imposedGradient: [0, gradient] },
    ],
    diffusion: { coefficients: 0.25 },
    reactions: [{ equation: "A <=> B", rate: rate / (2 * mass), reverseRate: rate / (2 * mass) }],
    initial: { massFractions: [0.5, 0.5] },
    forces: { gravity: [0, -buoyancy / (contrast * gradient)], body: [0, buoyancy / (2 * gradient)] },
    noise: { mass: massNoise, chemistry: massNoise },
    time: { step: 1, steps: 0, allowUnstable: true },
  };
  const exact = await exactCovariance(scenario, { runtime, modes: [[1, 0]] });
  return (4 / mass) * exact.structureFactor(FIELD, FIELD, [1, 0]).real;
}

async function linearSpectra(runtime: Runtime): Promise<Comparison[]> {
  const table = [
    [0.1, 3205.886, 1438.447, 373.8798],
    [0.5, 26.385, 18.22372, 9.750739],
    [1, 2.57199, 1.421815, 1.100466],
  ];
  const rows: Comparison[] = [];
  for (const [k, buoyant, slow, fast] of table) {
    rows.push(
      within(1e-5, `K = ${k}, with gravity`, await linearModel(k, 0.025, 0, 1, runtime), buoyant),
      within(1e-5, `K = ${k}, rΔt = 0.025`, await linearModel(k, 0, 0.025, 0, runtime), slow),
      within(1e-5, `K = ${k}, rΔt = 0.1`, await linearModel(k, 0, 0.1, 0, runtime), fast),
    );
  }
  return rows;
}

interface GiantRow {
  rate: number;
  firstCell: number;
  spectrum: Record<number, number>;
}

function giantFluctuations(cells: number, table: GiantRow[]): ValidationCase["run"] {
  return async (runtime) => {
    const rows: Comparison[] = [];
    for (const { rate, firstCell, spectrum } of table) {
      const reverseRate = (0.1125 * rate) / 0.4;
      const scenario = changed(dimerisation(0.75 * reverseRate, reverseRate), {
        grid: { depth: 1e6 },
        fluid: { density: 1 },
        boundaries: { yLow: { massFractions: [0.49, 0.51] }, yHigh: { massFractions: [0.51, 0.49] } },
        initial: { massFractions: ["0.49 + 0.02 * y / Ly", "rest"] },
        noise: { mass: 0, chemistry: 0 },
        time: { step: 0.025 },
      });
      const settling = Math.ceil(12 / (0.1 * (rate + ((2 * Math.PI) / cells) ** 2)));
      const modes = Object.keys(spectrum).map((n) => [Number(n), 0]);
      const { profiles, exact } = await betweenReservoirs(
        scenario,
        { cells, size: cells / 2, step: 0.1, steps: settling },
        modes,
        runtime,
      );
      rows.push(
        {
          name: `r = ${rate}, w in the first cell`,
          measured: profiles[0][0],
          expected: firstCell,
          tolerance: 0.03 * (firstCell - 0.49),
        },
        ...modes.map((mode) =>
          within(
            0.03,
            `r = ${rate}, S at n = ${mode[0]}`,
            exact.structureFactor(FIELD, FIELD, mode).real,
            spectrum[mode[0]],
          ),
        ),
      );
    }
    return rows;
  };
}

const LYAPUNOV = `${KIM}, section IV C; the Lyapunov equation of the grid equations`;

export const gradientCases: ValidationCase[] = [
  { name: "One mode under a gradient", source: `${KIM}, equation 50 and figure 2`, run: linearSpectra },
  {
    name: "Giant fluctuations on 32²",
    source: LYAPUNOV,
    slow: true,
    run: giantFluctuations(32, [
      { rate: 0, firstCell: 0.4903125, spectrum: { 1: 2.108e-5, 2: 2.722e-6, 4: 2.339e-7 } },
      { rate: 0.4, firstCell: 0.491564, spectrum: { 1: 9.095e-7, 2: 5.038e-7, 4: 1.386e-7 } },
    ]),
  },
  {
    name: "Giant fluctuations on 128²",
    source: LYAPUNOV,
    slow: true,
    run: giantFluctuations(128, [
      { rate: 0, firstCell: 0.4900781, spectrum: { 1: 3.347e-4, 4: 3.399e-6, 16: 1.698e-8 } },
      { rate: 0.04, firstCell: 0.490499, spectrum: { 1: 6.516e-6, 4: 1.695e-6, 16: 3.278e-8 } },
      { rate: 0.4, firstCell: 0.491562, spectrum: { 1: 6.601e-8, 4: 1.954e-7, 16: 3.45e-8 } },
    ]),
  },
];
