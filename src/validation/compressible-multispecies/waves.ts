// Small waves without noise.
import { createSimulation } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, within } from "../common.js";
import { cube, FOUR_GASES, gasScenario, QUIET } from "./gases.js";

const MASS_FRACTIONS = [0.25, 0.25, 0.25, 0.25];
const [SOUND_SPEED, VISCOSITY] = [59125.25, 2.353909e-4];

const effective = (cells: number, side: number): number => (2 / side) * Math.sin(Math.PI / cells);

async function shear(runtime: Runtime): Promise<Comparison[]> {
  const [cells, side, step, steps] = [12, 8e-6, 3e-12, 150];
  const initial = { massFractions: MASS_FRACTIONS, velocity: [0, "cos(2 * pi * (x / Lx - 0.5 / 12))"] };
  const scenario = gasScenario(FOUR_GASES, [cells, 1], cube(side), step, {
    initial,
    time: { step, steps },
    noise: QUIET,
  });
  const amplitude = await afterRun(scenario, runtime, (simulation) => simulation.field("velocity_y").data[0]);
  return [
    within(
      0.01,
      "decay rate of shear",
      -Math.log(amplitude) / (step * steps),
      (VISCOSITY / FOUR_GASES.density) * effective(cells, side) ** 2,
    ),
  ];
}

/** Samples of a damped oscillation obey u₂ = 2r cos(ωt) u₁ − r² u₀, so four of them give its frequency. */
async function sound(runtime: Runtime): Promise<Comparison[]> {
  const [cells, side, step, stride] = [12, 4e-3, 1e-8, 20];
  const initial = { massFractions: MASS_FRACTIONS, velocity: ["cos(2 * pi * x / Lx)"] };
  const scenario = gasScenario(FOUR_GASES, [cells], cube(side), step, { initial, noise: QUIET });
  const [a, b, c, d] = await using(createSimulation(scenario, { runtime }), (simulation) =>
    [0, 1, 2, 3].map(() => (simulation.step(stride), simulation.field("velocity_x").data[0])),
  );
  const decaySquared = (b * d - c * c) / (a * c - b * b);
  const frequency = Math.acos((c + decaySquared * a) / (2 * Math.sqrt(decaySquared) * b)) / (step * stride);
  return [within(0.01, "frequency of sound", frequency, SOUND_SPEED * effective(cells, side))];
}

/** From the differences between three runs, each twice as fine as the last, of a strong wave in every field. */
async function orders(runtime: Runtime): Promise<Comparison[]> {
  const wave = (size: number, shift: number): string => `${size} * sin(2 * pi * x / Lx + ${shift})`;
  const initial = {
    velocity: [wave(6000, 0)],
    temperature: `300 + ${wave(30, 1)}`,
    massFractions: [`0.25 + ${wave(0.05, 2)}`, 0.25, 0.25, `0.25 - ${wave(0.05, 2)}`],
  };
  const [length, duration] = [2e-3, 4e-9];
  const momentum = (cells: number, steps: number): Promise<Float64Array> => {
    const time = { step: duration / steps, steps };
    const scenario = gasScenario(FOUR_GASES, [cells], cube(length / cells), time.step, { initial, time, noise: QUIET });
    return afterRun(scenario, runtime, (simulation) => simulation.field("momentum_x").data);
  };
  const order = (runs: Float64Array[]): number => {
    const gap = (coarse: Float64Array, fine: Float64Array): number =>
      largestOf(coarse.keys(), (i) => Math.abs(coarse[i] - fine[(i * fine.length) / coarse.length]));
    return Math.log2(gap(runs[0], runs[1]) / gap(runs[1], runs[2]));
  };
  return [
    {
      name: "order in space",
      measured: order([await momentum(24, 200), await momentum(48, 200), await momentum(96, 200)]),
      expected: 2,
      tolerance: 0.2,
    },
    {
      name: "order in time",
      measured: order([await momentum(16, 10), await momentum(16, 20), await momentum(16, 40)]),
      expected: 3,
      tolerance: 0.2,
    },
  ];
}

export const waveCases: ValidationCase[] = [shear, sound, orders].map((run) => ({
  name: "Waves",
  source: "The linearised equations on the grid",
  run,
}));
