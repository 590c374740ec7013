import type { CompressibleModel } from "../../models/compressible/model.js";
import { models } from "../../models/registry.js";
import { binaryDiffusivity, type Transport } from "../../physics/hard-spheres.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { within } from "../common.js";
import { BOLTZMANN, cube, FOUR_GASES, gasScenario, KRYPTON, NEON, NEON_KRYPTON, PAPER, type Mixture } from "./gases.js";

interface Properties extends Transport {
  pressure: number;
  soundSpeed: number;
  /** Đ of the first two species. */
  binary: number;
}

export function propertiesOf(
  mixture: Mixture,
  runtime: Runtime,
  fractions = mixture.spheres.map(() => 1 / mixture.spheres.length),
): Promise<Properties> {
  const { spheres, density, temperature } = mixture;
  const scenario = gasScenario(mixture, [1], cube(1e-5), 1e-12);
  return using(startSimulation(models, scenario, { runtime }), ({ system }) => {
    const { gas } = system.model as CompressibleModel;
    const point = { partialDensities: fractions.map((fraction) => fraction * density), temperature };
    const pressure = gas.pressure(point);
    const binary = (binaryDiffusivity(spheres[0], spheres[1], BOLTZMANN) * temperature ** 1.5) / pressure;
    return { ...gas.transport(point), pressure, soundSpeed: gas.soundSpeed(point), binary };
  });
}

const compare = (rows: [string, number, number][]): Comparison[] => rows.map((row) => within(1e-5, ...row));

async function fourGases(runtime: Runtime): Promise<Comparison[]> {
  const { pressure, soundSpeed, viscosity, conductivity, soretRatios, binary, diffusion } = await propertiesOf(
    FOUR_GASES,
    runtime,
  );
  return compare([
    ["p", pressure, 1.01e6],
    ["c", soundSpeed, 59125.25],
    ["η", viscosity, 2.353909e-4],
    ["λ", conductivity, 8628.313],
    ...[-0.183398, 0.305831, 0.719939, 1.059429].map((expected, k): [string, number, number] => [
      `χ̃ of species ${k}`,
      soretRatios[k],
      expected,
    ]),
    ["Đ₁₂", binary, 0.935984],
    ["D₁₁", diffusion[0][0], 2.261609],
    ["D₁₂", diffusion[0][1], -0.241315],
    ["D₄₄", diffusion[3][3], 5.749609],
  ]);
}

async function limits(runtime: Runtime): Promise<Comparison[]> {
  const alike = await propertiesOf({ ...NEON_KRYPTON, spheres: [NEON, NEON] }, runtime, [0.3, 0.7]);
  const light = { ...NEON, mass: 1e-8 * KRYPTON.mass };
  const trace = await propertiesOf({ ...NEON_KRYPTON, spheres: [light, KRYPTON] }, runtime, [1e-18, 1]);
  const pair = await propertiesOf(NEON_KRYPTON, runtime);
  return [
    ...compare([
      ["identical species, λm/(k_Bη)", (alike.conductivity * NEON.mass) / (BOLTZMANN * alike.viscosity), 15 / 4],
      // For two species D₁₂ = −Đ m₁m₂/m̄².
      ["identical species, ρĐ/η", (-NEON_KRYPTON.density * alike.diffusion[0][1]) / alike.viscosity, 1.2],
      ["trace of a light gas, χ̃", trace.soretRatios[0], -5 / 13],
      ["Ne/Kr, η", pair.viscosity, 2.777295e-4],
      ["Ne/Kr, λ", pair.conductivity, 2987.587],
      ["Ne/Kr, Đ", pair.binary, 0.1833141],
      ["Ne/Kr, χ̃ of Ne", pair.soretRatios[0], -0.141795],
      ["Ne/Kr, χ̃ of Kr", pair.soretRatios[1], 0.588832],
    ]),
    { name: "identical species, χ̃", measured: alike.soretRatios[0], expected: 0, tolerance: 1e-5 },
  ];
}

export const transportCases: ValidationCase[] = [
  { name: "Four gases", source: `${PAPER}, section IV A; first Chapman-Enskog approximation`, run: fourGases },
  { name: "Transport limits", source: "Kinetic theory of hard spheres", run: limits },
];
