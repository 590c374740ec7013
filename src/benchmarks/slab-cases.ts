// The timed case of Maxian et al. (2021): 20,000 ions of radius 1 in water between two walls of glass, to three digits.
import { createRandom } from "../numerics/random/index.js";
import { createCoulomb, createSlab, type Coulomb } from "../particles/electrostatics/index.js";
import type { RuntimeOptions } from "../runtime/workspace.js";
import type { BenchmarkCase } from "./harness.js";
import { inWorkspace } from "./kernel-cases.js";
import { stepOf } from "./model-cases.js";

const [COUNT, SIDE, HEIGHT] = [20_000, 185, 50];
const ACCURACY = { chargeWidth: 0.25, tolerance: 1e-3 };
const PERMITTIVITY = { inside: 78.5, below: 5, above: 5 };

function forcesBy(create: (options: RuntimeOptions) => Promise<Coulomb>): BenchmarkCase["setUp"] {
  return inWorkspace(async (workspace) => {
    const { runtime } = workspace;
    const random = await createRandom({ seed: 1 }, { runtime });
    const positions = random.uniform(workspace.float64(3 * COUNT));
    random.dispose();
    positions.forEach((u, i) => (positions[i] = i % 3 < 2 ? SIDE * u : 1 + (HEIGHT - 2) * u));
    const input = { positions, charges: workspace.float64(Array.from({ length: COUNT }, (_, i) => (i % 2 ? -1 : 1))) };
    const solver = await create({ runtime });
    const output = solver.solve(input);
    return () => solver.solve(input, output);
  });
}

export const slabCases: BenchmarkCase[] = [
  {
    name: "slab-forces",
    title: "Forces on 20,000 charges between two dielectric jumps, at a tolerance of 1e-3",
    setUp: forcesBy((options) =>
      createSlab({ box: [SIDE, SIDE, HEIGHT], permittivity: PERMITTIVITY, ...ACCURACY }, options),
    ),
    peer: {
      name: "our periodic spectral Ewald, in twice the height",
      setUp: forcesBy((options) =>
        createCoulomb(
          { box: [SIDE, SIDE, 2 * HEIGHT], permittivity: PERMITTIVITY.inside, method: "spectral-ewald", ...ACCURACY },
          options,
        ),
      ),
    },
    target: 1 / 5,
  },
  {
    name: "slab-ions",
    title: "A step of Brownian dynamics of as many ions in that slab",
    setUp: stepOf({
      model: "slab-ions",
      box: { size: [SIDE, SIDE, HEIGHT] },
      fluid: { temperature: 1, permittivity: 0.02367 },
      species: [1, -1].map((charge) => ({ charge, diffusivity: 1, diameter: 2, count: COUNT / 2 })),
      steric: { energy: 0.7005, exponent: 6, innerCutoff: 1.5 },
      boundaries: { z: { permittivity: 0.0015 } },
      scheme: ACCURACY,
      time: { step: 0.002, steps: 0 },
    }),
  },
];
