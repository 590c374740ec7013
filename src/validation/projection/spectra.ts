// Spectra in a box, and giant fluctuations with and without walls.
import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, entriesOf, within } from "../common.js";
import { FROM_MATRICES, PAPER, scheme, square } from "./common.js";

const FRACTION = "mass_fraction_0";
const effective = (m: number, count: number): number => 2 * Math.sin((Math.PI * m) / count);

async function mirrored(runtime: Runtime): Promise<Comparison[]> {
  const count = 6;
  const exact = await exactCovariance(square(count, 1), { runtime });
  const difference = (mode: number[]): number => {
    const [k, l] = mode.map((m) => effective(m, 2 * count));
    const expected = mode.some((m) => m % count === 0) ? 0 : l ** 2 / (k ** 2 + l ** 2);
    return Math.abs(exact.mirroredStructureFactor("velocity_x", "velocity_x", mode).real - expected);
  };
  const measured = largestOf(entriesOf([count + 1, count + 1]), difference);
  return [{ name: "6², converged passes, largest error", measured, expected: 0, tolerance: 1e-10 }];
}

async function sampledBox(count: number, steps: number, runtime: Runtime): Promise<Comparison[]> {
  const scenario = {
    ...square(count, 1, 2, steps),
    analysis: { every: 3, skip: 300, mirroredStructureFactors: ["velocity_x"] },
  };
  const {
    value,
    error,
    prediction = [],
  } = await afterRun(scenario, runtime, (simulation) =>
    curveOf(simulation.summary({ prediction: true }), "mirrored_structure_factor_velocity_x"),
  );
  const filled = [...value.keys()].filter((shell) => value[shell] > 1e-20);
  const measured = largestOf(filled, (shell) => Math.abs(value[shell] - prediction[shell]) / (error[shell] ?? NaN));
  return [
    {
      name: `${count}², K = 2, standard errors from its exact spectrum in the worst shell`,
      measured,
      expected: 0,
      tolerance: 4,
    },
  ];
}

/** With ρ = χ = 1. */
interface Mixture {
  temperature: number;
  gradient: number;
  molecularMass: number;
}

/** In a run the mass fraction must stay within its range, which it would leave with the paper's values. */
const UNIT: Mixture = { temperature: 1, gradient: 1, molecularMass: 4 };
const GENTLE: Mixture = { temperature: 1e-4, gradient: 0.01, molecularMass: 4e-8 };

function giant(cells: number[], step: number, fluid: object, tables: object): object {
  return {
    model: "incompressible",
    grid: { cells, size: cells },
    fluid: { density: 1, ...fluid },
    time: { step, steps: 0 },
    ...tables,
  };
}

/** The part of equation 54 that the gradient makes, for l = 0. */
const unbounded = ({ temperature, gradient }: Mixture, m: number, count: number, viscosity: number): number =>
  (temperature * gradient ** 2) / ((1 + viscosity) * effective(m, count) ** 4);

function plane({ temperature, gradient, molecularMass }: Mixture): object {
  return giant(
    [32, 32],
    1,
    { viscosity: 1, temperature },
    {
      solute: { diffusivity: 1, molecularMass, imposedGradient: [0, gradient] },
      initial: { massFraction: 0.5 },
      scheme: scheme(1),
    },
  );
}

const PERIODIC_MODES = [
  [1, 0],
  [2, 0],
  [4, 0],
  [16, 0],
  [0, 3],
];

function periodicRows(mixture: Mixture, share: number, spectrum: (mode: number[]) => number): Comparison[] {
  return PERIODIC_MODES.map((mode) => {
    const expected = mixture.molecularMass / 4 + (mode[0] > 0 ? unbounded(mixture, mode[0], 32, 1) : 0);
    return within(share, `mode (${mode.join(", ")}), over the theory`, spectrum(mode) / expected, 1);
  });
}

async function periodicExact(runtime: Runtime): Promise<Comparison[]> {
  const exact = await exactCovariance(plane(UNIT), { runtime, modes: PERIODIC_MODES });
  return periodicRows(UNIT, 1e-10, (mode) => exact.structureFactor(FRACTION, FRACTION, mode).real);
}

/** By mode, from a run. */
function sampledSpectrum(scenario: object, time: object, runtime: Runtime): Promise<(mode: number[]) => number> {
  const analysis = { every: 5, skip: 5000, structureFactors: [FRACTION] };
  return afterRun({ ...scenario, time, analysis }, runtime, (simulation) => {
    const { data, shape } = simulation.spectra()[FRACTION];
    return ([m, n]) => data[m + shape[0] * n];
  });
}

const CHANNEL_RATIOS = [
  [1, 4.065e-5],
  [2, 1.978e-3],
  [4, 0.0506],
  [8, 0.3338],
  [16, 0.6528],
  [32, 0.8136],
];

function channel(passes?: number): object {
  const { temperature, gradient, molecularMass } = GENTLE;
  const wall = (height: number): object => ({ velocity: "no-slip", massFraction: 0.4 + gradient * height });
  return giant(
    [128, 16],
    0.2,
    { viscosity: 4, temperature },
    {
      solute: { diffusivity: 1, molecularMass },
      boundaries: { yLow: wall(0), yHigh: wall(16) },
      initial: { massFraction: `0.4 + ${gradient} * y` },
      noise: { mass: 0 },
      scheme: scheme(passes),
    },
  );
}

function channelRows(label: string, share: number, least: number, spectrum: (mode: number[]) => number): Comparison[] {
  return CHANNEL_RATIOS.filter(([m]) => m >= least).map(([m, expected]) =>
    within(share, `${label}, m = ${m}`, spectrum([m, 0]) / unbounded(GENTLE, m, 128, 4), expected),
  );
}

async function channelExact(runtime: Runtime): Promise<Comparison[]> {
  const exact = await exactCovariance(channel(), { runtime, modes: CHANNEL_RATIOS.map(([m]) => [m, 0]) });
  return channelRows("converged passes", 1e-3, 1, (mode) => exact.structureFactor(FRACTION, FRACTION, mode).real);
}

const [box, periodic, walled] = [
  "Mirrored spectrum of a box",
  "Periodic giant fluctuations",
  "Channel, over the unbounded spectrum",
];
const channelSource = `${PAPER}, Fig. 9; ${FROM_MATRICES}`;

export const spectrumCases: ValidationCase[] = [
  { name: box, source: `${PAPER}, eq. 51`, run: mirrored },
  { name: box, source: `${PAPER}, Figs. 5 and 6`, run: (runtime) => sampledBox(6, 5000, runtime) },
  { name: box, source: `${PAPER}, Figs. 5 and 6`, slow: true, run: (runtime) => sampledBox(12, 400_000, runtime) },
  { name: `${periodic}, exact`, source: `${PAPER}, eq. 54`, run: periodicExact },
  {
    name: `${periodic}, sampled`,
    source: `${PAPER}, Fig. 8`,
    slow: true,
    run: async (runtime) =>
      periodicRows(GENTLE, 0.06, await sampledSpectrum(plane(GENTLE), { step: 1, steps: 200_000 }, runtime)),
  },
  { name: walled, source: channelSource, run: channelExact },
  {
    name: walled,
    source: channelSource,
    slow: true,
    run: async (runtime) =>
      channelRows("K = 2, sampled", 0.1, 4, await sampledSpectrum(channel(2), { step: 0.2, steps: 100_000 }, runtime)),
  },
];
