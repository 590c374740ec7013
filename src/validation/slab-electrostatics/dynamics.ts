// Brownian dynamics. Lengths are in ionic radii, charges in e, energies in k_BT and times in a²/D, as in the paper's Table V.
import { brownianFamily } from "../../../build/kernels/brownian.js";
import { randomFamily } from "../../../build/kernels/random.js";
import type { CurveObservable } from "../../analysis/observable.js";
import { createSimulation } from "../../index.js";
import { TwoNoiseStep } from "../../models/slab-ions/step.js";
import { ParticleLayout } from "../../particles/layout.js";
import type { Runtime } from "../../runtime/runtime.js";
import { Workspace } from "../../runtime/workspace.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { PAPER, randomCharges } from "./common.js";

const ION = { diffusivity: 1, diameter: 2 };

async function curvesOf(runtime: Runtime, scenario: object): Promise<Record<string, CurveObservable>> {
  const { observables } = await using(createSimulation(scenario, { runtime }), (simulation) => simulation.run());
  return observables as Record<string, CurveObservable>;
}

const harmonicWell: ValidationCase = {
  name: "The two-noise step in a harmonic well",
  source: "The variance is k_BT/κ at any stable step",
  async run(runtime) {
    const [count, stiffness, thermalEnergy] = [20_000, 1.7, 0.6];
    const layout = new ParticleLayout({
      size: [1, 1, 1],
      periodic: [true, true, true],
      species: [{ name: "bead", count }],
    });
    const rows: Comparison[] = [];
    for (const rate of [0.3, 1, 1.8]) {
      await using(Promise.resolve(Workspace.open({ runtime })), async (workspace) => {
        const kernels = { random: await workspace.load(randomFamily), brownian: await workspace.load(brownianFamily) };
        const spec = { drifts: [rate / stiffness], thermalEnergy, cap: Infinity, leap: Infinity };
        const stepper = new TwoNoiseStep({ workspace, kernels, layout }, spec);
        const positions = stepper.state.positions.data;
        stepper.initialise({ seed: 1, replica: 0, step: 0 });
        for (let step = 0; step < 40; step++) {
          for (let at = 0; at < positions.length; at++) stepper.forces[at] = -stiffness * positions[at];
          stepper.noise.draw({ seed: 1, replica: 0, step });
          stepper.advance();
        }
        const variance = positions.reduce((sum, x) => sum + x * x, 0) / positions.length;
        const measured = (variance * stiffness) / thermalEnergy;
        rows.push({
          name: `variance over k_BT/κ at μκΔt = ${rate}`,
          measured,
          expected: 1,
          tolerance: 3 * Math.sqrt(2 / positions.length),
        });
      });
    }
    return rows;
  },
};

const [HEIGHT, GAP, AREA_DENSITY, PERMITTIVITY] = [100, 98, 6140 / 800 ** 2, 1 / (4 * Math.PI * 3.572)];
/** Of n = n_m/cos²(K (z − H/2)/d), equations 124 to 126. */
const [K, MIDDLE_DENSITY] = [2.6495, 3.257e-5];

function counterIons(count: number, changes: object): object {
  const side = Math.sqrt(count / AREA_DENSITY);
  return {
    model: "slab-ions",
    box: { size: [side, side, HEIGHT] },
    fluid: { temperature: 1, permittivity: PERMITTIVITY },
    species: [{ ...ION, charge: 1, count }],
    steric: { energy: 0.2233, exponent: 2, innerCutoff: 1 },
    boundaries: { z: { surfaceCharge: -AREA_DENSITY / 2 } },
    scheme: { chargeWidth: 0.02 },
    ...changes,
  };
}

const meanField: ValidationCase = {
  name: "Counter-ions between charged walls, the model's theory",
  source: `${PAPER}, equations 124 to 126, which take the walls as hard`,
  async run(runtime) {
    const run = { time: { step: 0.02, steps: 1 }, analysis: { every: 1, profiles: ["z"], profileBins: 99 } };
    const middle = (await curvesOf(runtime, counterIons(24, run))).number_density_0_along_z.theory?.[49] ?? NaN;
    return [
      {
        name: "density at the mid-plane",
        measured: middle,
        expected: MIDDLE_DENSITY,
        tolerance: 0.05 * MIDDLE_DENSITY,
      },
    ];
  },
};

const doubleLayer: ValidationCase = {
  name: "Counter-ions between charged walls",
  source: `${PAPER}, Fig. 6, with 384 ions that start from the profile`,
  slow: true,
  async run(runtime) {
    const count = 384;
    const side = Math.sqrt(count / AREA_DENSITY);
    const { positions: uniform } = await randomCharges(runtime, [side, side, 1], count, 0);
    const positions = Array.from({ length: count }, (_, i) => {
      const offset = (GAP / K) * Math.atan(((2 * i + 1) / count - 1) * Math.tan(K / 2));
      return [uniform[3 * i], uniform[3 * i + 1], HEIGHT / 2 + offset];
    });
    const analysis = { every: 20, skip: 4000, profiles: ["z"], profileBins: 20 };
    const scenario = counterIons(count, { initial: { positions }, time: { step: 0.04, steps: 80_000 }, analysis });
    const { value } = (await curvesOf(runtime, scenario)).number_density_0_along_z;
    const within = (offset: number): number =>
      (MIDDLE_DENSITY * GAP * Math.tan((K * Math.min(offset, GAP / 2)) / GAP)) / K;
    return [
      [0, 5],
      [5, 15],
      [15, 50],
    ].map(([from, to]) => {
      // prettier-ignore
      const layers = value.filter((_, bin) => Math.min(bin, 19 - bin) * 5 >= from && Math.min(bin, 19 - bin) * 5 < to);
      const expected = (within(50 - from) - within(50 - to)) / (to - from);
      const measured = layers.reduce((sum, density) => sum + density) / layers.length;
      return {
        name: `mean density from ${from} to ${to} radii off the walls`,
        measured,
        expected,
        tolerance: 0.05 * expected,
      };
    });
  },
};

const saltWater = (count: number, size: number[], changes: object): object => ({
  model: "slab-ions",
  box: { size },
  fluid: { temperature: 1, permittivity: 0.02367 },
  species: [1, -1].map((charge) => ({ ...ION, charge, count: count / 2 })),
  steric: { energy: 0.7005, exponent: 6, innerCutoff: 1.5 },
  scheme: { chargeWidth: 0.25, displacementCap: 0.6 },
  ...changes,
});

const pairCorrelation: ValidationCase = {
  name: "Pair correlations of a 0.05 M salt",
  source: `${PAPER}, equations 121 to 123, with 512 ions`,
  slow: true,
  async run(runtime) {
    const analysis = { every: 20, skip: 4000, pairCorrelation: { range: 12, bins: 4 } };
    const curves = await curvesOf(
      runtime,
      saltWater(512, [96, 96, 96], { time: { step: 0.008, steps: 50_000 }, analysis }),
    );
    const kinds = { like: ["0_0", "1_1"], unlike: ["0_1"] };
    return Object.entries(kinds).flatMap(([kind, pairs]) =>
      [1, 2, 3].map((bin) => {
        const own = pairs.map((pair) => curves[`pair_correlation_${pair}`]);
        const measured = own.reduce((sum, { value }) => sum + value[bin], 0) / own.length;
        const expected = own[0].theory?.[bin] ?? NaN;
        return {
          name: `${kind} ions from ${3 * bin} to ${3 * bin + 3} radii apart`,
          measured,
          expected,
          tolerance: 0.05 * expected,
        };
      }),
    );
  },
};

export const dynamicsCases = [harmonicWell, meanField, doubleLayer, pairCorrelation];
