// What K passes leave of the splitting error.
import { ProjectionStokes } from "../../grid/stokes/projection.js";
import { createSimulation, exactCovariance } from "../../index.js";
import { models } from "../../models/registry.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import type { GridSystem } from "../../simulation/grid-system.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf } from "../common.js";
import { projector } from "../projector.js";
import { awkwardScenario } from "../staggered/common.js";
import { FROM_MATRICES, PAPER, scheme, square } from "./common.js";

/** β, the rate r, and ε_max for K = 1 to 4. */
const TABLE = [
  [0.001, 0.001, 4.1886e-5, 2.5978e-8, 1.873e-11, 0],
  [0.01, 0.00976, 4.106e-4, 2.4899e-6, 1.7491e-8, 1.254e-10],
  [0.1, 0.08077, 3.4491e-3, 1.7083e-4, 9.7991e-6, 5.6465e-7],
  [1, 0.33129, 1.3853e-2, 3.997e-3, 8.6151e-4, 2.001e-4],
  [10, 0.58593, 1.2861e-2, 1.6274e-2, 9.2571e-3, 4.6953e-3],
  [100, 0.69139, 2.5553e-3, 1.7355e-2, 1.5346e-2, 1.14e-2],
];
const WALLS = { x: "no-slip", y: "no-slip" };

/** Cells along a side, β, passes, and the expected largest entry of the covariance's difference from P. */
type Box = readonly [count: number, beta: number, passes: number, expected: number];

async function errors(boxes: Box[], runtime: Runtime): Promise<Comparison[]> {
  const projectors = new Map(
    [...new Set(boxes.map(([count]) => count))].map((n) => [n, projector([n, n], WALLS, [1, 1])]),
  );
  const rows: Comparison[] = [];
  for (const [count, beta, passes, expected] of boxes) {
    const exact = await exactCovariance(square(count, beta, passes), { runtime });
    const { faces, entry } = projectors.get(count) ?? { faces: [], entry: () => NaN };
    const pairs = entriesOf([faces.length, faces.length]).filter(([i, j]) => i <= j);
    rows.push({
      name: `${count}², β = ${beta}, K = ${passes}`,
      measured: largestOf(pairs, ([i, j]) => Math.abs(exact.covariance(...faces[i], ...faces[j]) - entry(i, j))),
      expected,
      tolerance: passes > 4 ? 1e-11 : 1e-3 * expected + 1e-12,
    });
  }
  return rows;
}

const tabled = (quick: boolean): Box[] =>
  TABLE.filter(([beta]) => (beta === 0.1) === quick).flatMap(([beta, , ...values]) =>
    values.map((expected, index): Box => [10, beta, index + 1, expected]),
  );

const OTHERS: Box[] = [
  [10, 1, 40, 0],
  [11, 0.1, 2, 1.7126e-4],
  [12, 0.1, 2, 1.7125e-4],
  [13, 0.1, 2, 1.7124e-4],
  [12, 1, 2, 3.9106e-3],
];

function rates(runtime: Runtime): Promise<Comparison[]> {
  return using(startSimulation(models, { ...square(10, 1), noise: { initial: 1 } }, { runtime }), ({ system }) => {
    const { model, subject } = system as GridSystem;
    const noSlip = ["value", "value"] as const;
    const solver = new ProjectionStokes(subject.domain, [noSlip, noSlip, undefined], { tolerance: 0 });
    return TABLE.map(([beta, expected]) => ({
      name: `β = ${beta}`,
      measured: solver.contraction(Object.values(model.state), beta / 2, 1000),
      expected,
      tolerance: 1e-3 * expected + 5e-6,
    }));
  });
}

/** An Euler step is P (I + Δt L), whose transpose is (I + Δt L) P. Free-slip walls have the Laplacian L₀ + B. */
async function commutation(runtime: Runtime): Promise<Comparison[]> {
  const [step, impulse] = [1 / 8, 1 / 1024];
  const { faces } = projector([10, 10], WALLS, [1, 1]);
  const rows: Comparison[] = [];
  for (const [velocity, name, expected, tolerance] of [
    ["free-slip", "with L₀ + B", 0, 1e-12],
    ["no-slip", "with L₀", 0.479, 1e-3],
  ] as const) {
    const scenario = {
      ...square(10, step),
      boundaries: { x: { velocity }, y: { velocity } },
      scheme: { integrator: "euler" },
    };
    const matrix = await using(createSimulation(scenario, { runtime }), (simulation) => {
      const place = (field: string, [i, j]: number[]): number => i + (field === "velocity_x" ? 11 : 10) * j;
      const after = (face: [string, number[]], size: number): number[] => {
        for (const field of simulation.fieldNames)
          simulation.setField(field, new Float64Array(110).with(place(...face), field === face[0] ? size : 0));
        simulation.step(1, { noise: {} });
        const fields = Object.fromEntries(simulation.fieldNames.map((field) => [field, simulation.field(field).data]));
        return faces.map(([field, entry]) => fields[field][place(field, entry)]);
      };
      return faces.map((face) => {
        const below = after(face, -impulse);
        return after(face, impulse).map((above, i) => (above - below[i]) / (2 * impulse * step));
      });
    });
    const measured = largestOf(entriesOf([faces.length, faces.length]), ([i, j]) =>
      Math.abs(matrix[i][j] - matrix[j][i]),
    );
    rows.push({ name, measured, expected, tolerance });
  }
  return rows;
}

async function equivalence(runtime: Runtime): Promise<Comparison[]> {
  const noSlip = { velocity: "no-slip" };
  const rows: Comparison[] = [];
  for (const [name, cells, boundaries, passes] of [
    ["periodic, one pass", [7, 6], {}, 1],
    ["a 3D box, passes until they settle", [5, 4, 6], { x: noSlip, y: noSlip, z: noSlip }, undefined],
  ] as const) {
    const velocityBy = (solver: object): Promise<Float64Array> =>
      using(
        createSimulation(awkwardScenario(cells, 0.9, { boundaries, scheme: solver }), { runtime }),
        (simulation) => {
          simulation.step(5);
          return simulation.field("velocity_x").data;
        },
      );
    const [own, coupled] = [await velocityBy(scheme(passes)), await velocityBy({ ...scheme(), solver: "coupled" })];
    const measured = largestOf(own.keys(), (i) => Math.abs(own[i] - coupled[i])) / largestOf(coupled, Math.abs);
    rows.push({ name, measured, expected: 0, tolerance: 1e-12 });
  }
  return rows;
}

const [name, source] = ["Largest covariance error", `${PAPER}, Figs. 3 and 4; ${FROM_MATRICES}`];

export const passCases: ValidationCase[] = [
  { name: "Largest entry of the commutator of P", source: `${PAPER}, eq. 31`, run: commutation },
  { name: "Difference from the coupled step", source: `${PAPER}, eqs. 29 and 45`, run: equivalence },
  { name: "Contraction of a pass", source: `${PAPER}, eq. 36; ${FROM_MATRICES}`, run: rates },
  { name, source, run: (runtime) => errors(tabled(true), runtime) },
  { name, source, slow: true, run: (runtime) => errors([...tabled(false), ...OTHERS], runtime) },
];
