import { afterAll, describe, expect, test } from "vitest";
import { createRandom } from "../../../src/numerics/random/index.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { AXES, drawNoise } from "../../support/stencils.js";
import { lowMachOracle } from "./oracle.js";

const { runtime, simulate } = await sharedRuntime();
const random = await createRandom({ seed: 5 }, { runtime });
afterAll(() => random.dispose());

const [FREE, REST] = ["free-slip", [0, 0, 0]];
const GEOMETRIES = {
  periodic: { cells: [5, 4], walls: [] },
  line: { cells: [5], walls: [[REST, REST]], reservoirs: [[0.7, 0.2]] },
  reservoirs: { cells: [4, 3], walls: [undefined, [[0.2, 0], FREE]], reservoirs: [undefined, [0.6, 0.25]] },
  box: {
    cells: [3, 4],
    walls: [
      [REST, [0, -0.1]],
      [FREE, REST],
    ],
    reservoirs: [
      [undefined, 0.55],
      [0.3, undefined],
    ],
  },
  slab: { cells: [3, 2, 2], walls: [undefined, undefined, [[0.1, 0.2, 0], FREE]], reservoirs: [0, 0, [0.3, 0.5]] },
};
const CASES = [
  ["reservoirs", "implicit-trapezoidal"],
  ["periodic", "midpoint"],
  ["box", "implicit-trapezoidal"],
  ["slab", "implicit-trapezoidal"],
  ["line", "midpoint"],
  ["slab", "euler"],
  ["box", "trapezoidal"],
  ["reservoirs", "runge-kutta-3"],
];

describe.each([
  { name: "variable", pure: [1.3, 3.1], cases: CASES },
  { name: "uniform", pure: [1.3, 1.3], cases: CASES.slice(0, 2) },
])("$name coefficients", ({ name: kind, pure, cases }) => {
  test.each(cases)("%s: two steps of %s equal the dense calculation", async (name, integrator) => {
    const { cells, walls, reservoirs = [] } = GEOMETRIES[name];
    const d = cells.length;
    const slope = Number(kind === "variable");
    const problem = {
      ...{ cells, walls, pure, masses: [0.02, 0.05], temperature: 0.03, step: 0.04, depth: d < 3 ? 2.3 : undefined },
      spacing: [0.9, 1.2, 0.7].slice(0, d),
      gravity: [0.3, -0.8, 0.5].slice(0, d),
      force: [-0.2, 0.1, 0.4].slice(0, d),
      viscosity: (c) => 0.6 + slope * c * c,
      diffusivity: (c) => 0.3 + slope * 0.4 * c,
      reservoir: (axis, side) => reservoirs[axis]?.[side],
    };
    const sides = walls.flatMap((pair, axis) =>
      (pair ?? []).map((wall, side) => {
        const c = problem.reservoir(axis, side);
        const table = { velocity: wall === FREE ? wall : wall.slice(0, d), massFractions: c ? [c, "rest"] : "no-flux" };
        return [AXES[axis] + ["Low", "High"][side], table];
      }),
    );
    const simulation = await simulate({
      model: "low-mach",
      grid: { cells, size: cells.map((n, axis) => n * problem.spacing[axis]), depth: problem.depth },
      fluid: { viscosity: slope ? "0.6 + w0^2" : 0.6, temperature: problem.temperature },
      species: pure.map((density, s) => ({ density, molecularMass: problem.masses[s] })),
      diffusion: { diffusivity: slope ? "0.3 + 0.4 * w0" : 0.3 },
      boundaries: Object.fromEntries(sides),
      initial: {
        massFractions: ["0.45 + 0.2 * sin(1.3 * x + y - z)", "rest"],
        velocity: cells.map((_, a) => `0.2 * cos(x - y + ${a})`),
      },
      forces: { gravity: problem.gravity, body: problem.force },
      time: { step: problem.step, steps: 0 },
      scheme: { integrator, tolerance: 1e-13, driftCorrectionEvery: 0 },
    });
    const read = (names) => names.map((field) => [...simulation.field(field).data]);
    const [partial, momentum, velocity] = [
      ["partial_density_0", "partial_density_1"],
      ...["momentum", "velocity"].map((stem) => AXES.slice(0, d).map((axis) => `${stem}_${axis}`)),
    ];
    const oracle = lowMachOracle(problem);
    let [state, earlier] = [{ partial: read(partial), momentum: read(momentum) }, undefined];
    for (let step = 0; step < 2; step++) {
      const noise = drawNoise(simulation, random);
      simulation.step(1, { noise });
      const implicit = integrator === "implicit-trapezoidal";
      [state, earlier] = [
        implicit ? oracle.implicit(state, noise, earlier) : oracle.explicit(integrator, state, noise),
        noise,
      ];
      expect(largestDifference(read(partial).flat(), state.partial.flat())).toBeLessThan(1e-12);
      const [found, expected] = implicit
        ? [read(momentum), state.momentum]
        : [read(velocity), oracle.shownVelocity(state)];
      expect(largestDifference(found.flat(), expected.flat())).toBeLessThan(1e-11);
    }
    simulation.dispose();
  });
});
