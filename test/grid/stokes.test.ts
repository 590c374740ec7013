import { describe, expect, test } from "vitest";
import { Boundary, copyIntoGhosts } from "../../src/grid/boundary.js";
import { averageToFaces } from "../../src/grid/differences.js";
import { faceFields } from "../../src/grid/field.js";
import { NoiseSet } from "../../src/grid/noise.js";
import { stressStaggerings } from "../../src/grid/runge-kutta.js";
import { VariableStokes } from "../../src/grid/stokes/variable.js";
import { rough, withDomain } from "../support/domain.js";
import { momentumOracle } from "../support/momentum-oracle.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { entriesOf, indexOf, moved } from "../support/stencils.js";

const { runtime } = await sharedRuntime();
const [FREE, REST] = ["free-slip", [0, 0, 0]];
const [timeStep, implicitness] = [0.37, 0.5];

/** A problem whose solution is a given velocity, which has a divergence and crosses the walls if it `expands`. */
function withProblem(geometry, { density, viscosity, expands = true }, run, on = runtime) {
  const { cells, walls = [] } = geometry;
  return withDomain(on, geometry, (domain, fieldOf) => {
    const [rho, eta] = [density, viscosity].map((law) => fieldOf([], typeof law === "number" ? () => law : law));
    [rho, eta].forEach(copyIntoGhosts);
    const faces = faceFields(domain);
    averageToFaces(faces, rho);
    const fluid = {
      density: typeof density === "number" ? density : faces,
      viscosity: typeof viscosity === "number" ? viscosity : eta,
    };
    const velocity = cells.map((_, a) => fieldOf([a], expands ? rough(a) : () => 0));
    const boundaries = velocity.map(
      (field, a) =>
        new Boundary(field, (axis, side) =>
          walls[axis][side] === FREE
            ? { kind: "gradient" }
            : { kind: "value", data: { key: "wall", value: walls[axis][side][a] } },
        ),
    );
    const varies = typeof density !== "number" || typeof viscosity !== "number";
    const solver = new VariableStokes(domain, { boundaries, tolerance: geometry.tolerance ?? 1e-12, varies });
    return run({ domain, fieldOf, fluid, velocity, solver, rho: rho.read(), eta: eta.read() });
  });
}

const GEOMETRIES = [
  { cells: [7], spacing: [0.3], walls: [[REST, REST]] },
  { cells: [7, 6], spacing: [0.3, 0.5], walls: [] },
  { cells: [6, 5], spacing: [0.3, 0.5], walls: [undefined, [[0.4, 0], FREE]] },
  {
    cells: [5, 7],
    spacing: [0.3, 0.5],
    walls: [
      [REST, [0, -0.6]],
      [FREE, REST],
    ],
  },
  { cells: [4, 3, 5], spacing: [0.3, 0.5, 0.4], walls: [] },
  { cells: [5, 4, 3], spacing: [0.3, 0.5, 0.4], walls: [[FREE, FREE], undefined, [REST, [0.2, 0.3, 0]]] },
  {
    cells: [3, 5, 4],
    spacing: [0.3, 0.5, 0.4],
    walls: [
      [[0, 0.2, 0.3], FREE],
      [FREE, FREE],
      [FREE, FREE],
    ],
  },
  {
    cells: [4, 5, 3],
    spacing: [0.3, 0.5, 0.4],
    walls: [
      [REST, REST],
      [REST, FREE],
      [FREE, REST],
    ],
  },
];
const FLUIDS = [
  { name: "uniform", density: 1.3, viscosity: 0.7 },
  { name: "uniform, without expansion", density: 1.3, viscosity: 0.7, expands: false },
  { name: "variable density", density: (point) => 2 + rough(4)(point), viscosity: 0.7 },
  { name: "variable viscosity", density: 1.3, viscosity: (point) => 3 ** rough(5)(point), expands: false },
  { name: "both variable", density: (point) => 2 + rough(4)(point), viscosity: (point) => 3 ** rough(5)(point) },
];

describe.each(GEOMETRIES)("on $cells cells", (geometry) => {
  const { cells, spacing, walls } = geometry;
  const oracle = momentumOracle(geometry);
  const overFaces = (value) =>
    cells.map((_, a) => entriesOf(oracle.shapeOf(a)).map((at, i) => (oracle.sideAt(a, at[a]) ? 0 : value(a, at, i))));

  test.each([FLUIDS[0], FLUIDS[4]])("the momentum terms equal plain sums: $name", (spec) =>
    withProblem(geometry, spec, ({ domain, fieldOf, fluid, velocity, solver, rho, eta }) => {
      const noise = new NoiseSet(domain);
      const normals = noise.add(0, stressStaggerings(domain.grid), 1);
      noise.draw({ seed: 1, replica: 0, step: 0 });
      const dense = Object.fromEntries(Object.entries(normals).map(([name, field]) => [name, field.read()]));
      const [result, force] = [faceFields(domain), cells.map((_, a) => fieldOf([a], rough(9)))];
      const [given, gravity] = [velocity.map((field) => field.read()), [0.2, -0.9, 0.4]];
      solver.operator.fillGhosts(velocity, 0);
      solver.operator.sum(result, velocity, fluid, {
        sources: [0.3, 0.5].map((weight) => ({ fields: force, weight })),
        ...{ inertia: 1.9, advection: 0.6, viscous: 0.45, gravity, stochastic: 1.1 },
        noise: [{ normals: Object.values(normals), weight: 0.7 }],
      });
      const stress = {
        velocity: given,
        viscosity: eta,
        viscous: 0.45,
        stochastic: 0.77,
        normal: (n, i) => dense[n][i],
      };
      const expected = overFaces(
        (a, at, i) =>
          0.8 * force[a].read()[i] +
          oracle.faceMean(rho, a, at) * (1.9 * given[a][i] + gravity[a]) +
          oracle.stressDivergence(stress, a, at) -
          0.6 * oracle.advection(given, rho, a, at),
      );
      result.forEach((field, a) => expect(largestDifference(field.read(), expected[a])).toBeLessThan(1e-12));
    }),
  );

  test.each(FLUIDS)("the Stokes solve meets its equations: $name", (spec) =>
    withProblem(geometry, spec, ({ fieldOf, fluid, velocity, solver, rho, eta }) => {
      const guess = velocity.map((field) => field.read());
      const wanted = entriesOf(cells).map((at) => oracle.divergence(guess, at));
      const expansion = spec.expands === false ? undefined : fieldOf([], (_, at) => wanted[indexOf(at, cells)]);
      velocity.forEach((field, a) => field.write(guess[a].map((value, i) => value - overFaces(() => value)[a][i])));
      const b = cells.map((_, a) => fieldOf([a], rough(7 + a)));
      const { iterations } = solver.solve(velocity, b, { ...fluid, timeStep, implicitness, time: 0, expansion });
      const v = velocity.map((field) => field.read());
      expect(
        largestDifference(
          entriesOf(cells).map((at) => oracle.divergence(v, at)),
          wanted,
        ),
      ).toBeLessThan(1e-12);

      // What is left must be a gradient: it has no curl, and no mean along a periodic axis.
      const stress = { velocity: v, viscosity: eta, viscous: implicitness };
      const left = overFaces(
        (a, at, i) =>
          b[a].read()[i] - (oracle.faceMean(rho, a, at) * v[a][i]) / timeStep + oracle.stressDivergence(stress, a, at),
      );
      const slope = (a, along, at) =>
        (oracle.v(left, a, at) - oracle.v(left, a, moved(at, along, -1))) / spacing[along];
      for (const a of oracle.axes) {
        if (!walls[a]) expect(Math.abs(left[a].reduce((sum, value) => sum + value))).toBeLessThan(1e-8);
        for (const c of oracle.axes.slice(0, a)) {
          const edges = entriesOf(cells).filter((at) => !oracle.sideAt(a, at[a]) && !oracle.sideAt(c, at[c]));
          expect(Math.max(...edges.map((at) => Math.abs(slope(a, c, at) - slope(c, a, at))))).toBeLessThan(1e-8);
        }
      }
      const noSlipAxes = walls.filter((sides) => sides?.some((side) => side !== FREE)).length;
      if (spec.name.startsWith("uniform") && noSlipAxes < 2) expect(iterations).toBe(0);
    }),
  );
});

function drop(cells, on) {
  const inside = (point) => 0.5 - 0.5 * Math.tanh(40 * (Math.hypot(...point.map((x) => x - 0.45)) - 0.25));
  const geometry = { cells, spacing: cells.map((n) => 1 / n), walls: [undefined, [REST, REST]], tolerance: 1e-9 };
  const spec = { density: (p) => 1 + 3 * inside(p), viscosity: (p) => 0.01 + 0.02 * inside(p), expands: false };
  const run = ({ fieldOf, fluid, velocity, solver }) => {
    const b = cells.map((_, a) => fieldOf([a], rough(a)));
    const { iterations } = solver.solve(velocity, b, { ...fluid, timeStep, implicitness, time: 0 });
    return { iterations, values: velocity[0].read() };
  };
  return withProblem(geometry, spec, run, on);
}

test("a contrast of 4 takes as many iterations on any grid", async () => {
  // Conjugate gradients would need ln(2/tolerance)/ln 3 = 20 at most; restarts cost a few more.
  for (const cells of [
    [16, 16],
    [47, 47],
    [96, 96],
    [17, 17, 17],
  ]) {
    expect((await drop(cells)).iterations).toBeLessThanOrEqual(23);
  }
});

const threaded = await sharedRuntime(3);
test("threads change no bit", async () => {
  const [one, three] = [await drop([25, 24, 23]), await drop([25, 24, 23], threaded.runtime)];
  expect(largestDifference(one.values, three.values)).toBe(0);
});
