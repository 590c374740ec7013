import { describe, expect, test } from "vitest";
import { jitteredLattice, TOLERANCE } from "../../src/benchmarks/coulomb-cases.js";
import { createCoulomb, InputError } from "../../src/particles/electrostatics/index.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { directEwald, errorsOf } from "./ewald-oracle.js";
import { rockSalt, scattered, SYSTEMS, TILTED, uniform } from "./systems.js";

const { runtime } = await sharedRuntime();
const METHODS = ["p3m", "spectral-ewald"];
const GAUSSIAN_UNITS = 1 / (4 * Math.PI);
const GAS = SYSTEMS["a gas"];

const create = (spec, options = { runtime }) => createCoulomb({ permittivity: GAUSSIAN_UNITS, ...spec }, options);

async function solved({ positions, charges, ...spec }, extra = {}, options = undefined) {
  const coulomb = await create({ ...spec, ...extra }, options);
  try {
    return { ...coulomb.solve({ positions, charges }), parameters: coulomb.parameters };
  } finally {
    coulomb.dispose();
  }
}

function expectWithin(system, result, exact, tolerance) {
  for (const [name, error] of Object.entries(errorsOf(system, result, exact))) {
    expect(error, `${name} at ${tolerance}`).toBeLessThan(tolerance);
  }
}

describe("the tolerance", () => {
  test.each(Object.entries(SYSTEMS))("is delivered for %s", async (_, system) => {
    const exact = directEwald(system);
    for (const method of METHODS) {
      for (const tolerance of [1e-3, 1e-5, 1e-7, 1e-10])
        expectWithin(system, await solved(system, { method, tolerance }), exact, tolerance);
    }
  });

  test.each(METHODS)("holds for two charges wherever they move after the plan is made, by %s", async (method) => {
    for (const box of [[2.3, 3.1, 2.7], TILTED, [1.1, 0.9, 14]]) {
      const systems = Array.from({ length: 30 }, (_, n) => scattered(box, 2, [0, 1], 1000003 * (n + 1)));
      const exact = systems.map(directEwald);
      for (const tolerance of [1e-3, 1e-6, 1e-10]) {
        const coulomb = await create({ box, method, tolerance });
        systems.forEach((system, n) => expectWithin(system, coulomb.solve(system), exact[n], tolerance));
        coulomb.dispose();
      }
    }
  });

  test("of the benchmark gives the error that its title states", async () => {
    const workspace = Workspace.open({ runtime });
    const system = { box: [28, 28, 28], ...(await jitteredLattice(workspace, 28)) };
    const exact = await solved(system, { tolerance: 1e-6, method: "spectral-ewald" });
    expect(errorsOf(system, await solved(system, { tolerance: TOLERANCE }), exact).forces).toBeLessThan(7.5e-5);
    workspace.dispose();
  });
});

describe.each(METHODS)("%s", (method) => {
  test("gives the Madelung constant of rock salt, from the cubic and the primitive cell", async () => {
    const primitive = { box: [[0, 0.83, 0.83], [0.83, 0, 0.83], [0.83, 0.83, 0]], positions: [0, 0, 0, 0.83, 0, 0], charges: [1.3, -1.3] }; // prettier-ignore
    for (const crystal of [rockSalt(2, 0.83), rockSalt(12, 0.83), primitive]) {
      const { energy } = await solved(crystal, { method, tolerance: 1e-10, permittivity: 0.37 });
      expect((-2 * energy * 4 * Math.PI * 0.37 * 0.83) / (crystal.charges.length * 1.3 ** 2)).toBeCloseTo(
        1.747564594633182,
        9,
      );
    }
  });

  test("gives Wigner's energy of one charge in its background, in SI units", async () => {
    const [edge, charge, permittivity] = [3.1e-9, 1.602e-19, 6.9e-10];
    const system = { box: [edge, edge, edge], positions: [1e-9, 0, -2e-9], charges: [charge] };
    const { potentials } = await solved(system, { method, tolerance: 1e-9, permittivity });
    expect((potentials[0] * 4 * Math.PI * permittivity * edge) / charge).toBeCloseTo(-2.837297479, 8);
  });

  test.each(["a tilted box, with positions outside it", "excluded Gaussians"])(
    "has forces and potentials that are derivatives of its energy, far within the tolerance, for %s",
    async (name) => {
      const { positions, charges, ...spec } = SYSTEMS[name];
      const coulomb = await create({ ...spec, method, tolerance: 1e-3 });
      const { forces, potentials } = coulomb.solve({ positions, charges });
      const slope = (key, index) => {
        const [above, below] = [1e-6, -1e-6].map((step) => {
          const input = { positions: [...positions], charges: [...charges] };
          input[key][index] += step;
          return coulomb.solve(input).energy;
        });
        return (above - below) / 2e-6;
      };
      for (const index of [0, 13, 29]) {
        expect(-slope("positions", index)).toBeCloseTo(forces[index], 7);
        expect(slope("charges", index)).toBeCloseTo(potentials[index], 7);
      }
      coulomb.dispose();
    },
  );

  test("gives the same bits on 1, 2 and 3 threads", async () => {
    const system = { ...scattered(TILTED, 2000), excludedPairs: [3, 1999, 4, 5] };
    const one = await solved(system, { method });
    for (const threads of [2, 3]) expect(await solved(system, { method }, { threads })).toEqual(one);
  });
});

describe("parameters", () => {
  test("repeat a result when they are pinned", async () => {
    const first = await solved(GAS, { tolerance: 1e-8 });
    expect(await solved(GAS, { parameters: first.parameters })).toEqual(first);
  });

  test.each([{ cutoff: 1.9 }, { splitting: 1.4 }, { grid: [15, 11, 17] }, { support: 5 }])(
    "can be pinned in part, as %j",
    async (parameters) => {
      const result = await solved(GAS, { parameters });
      expect(result.parameters).toMatchObject(parameters);
      expectWithin(GAS, result, directEwald(GAS), 1e-5);
    },
  );

  test("that miss the tolerance are refused", async () => {
    const coarse = { splitting: 1, cutoff: 2, grid: [8, 8, 8], support: 4 };
    await expect(solved(GAS, { parameters: coarse, tolerance: 1e-6 })).rejects.toThrow(
      /cannot deliver a tolerance of 0.000001; the least/,
    );
    await expect(solved(GAS, { parameters: { splitting: 1, cutoff: 2 } })).rejects.toThrow("Pin fewer");
  });

  test("follow the count and the box, and leave no memory behind", async () => {
    await solved(GAS);
    const before = runtime.bytesInUse;
    const coulomb = await create({ box: GAS.box });
    expect(coulomb.parameters).toBeUndefined();
    expect(coulomb.solve({ positions: [], charges: [] }).energy).toBe(0);
    expect(coulomb.solve({ ...GAS, charges: GAS.charges.map(() => 0) }).energy).toBe(0);
    for (const system of [GAS, scattered(GAS.box, 7), scattered(TILTED, 7), GAS]) {
      expect({ ...coulomb.solve(system), parameters: coulomb.parameters }).toEqual(await solved(system));
    }
    coulomb.dispose();
    expect(runtime.bytesInUse).toBe(before);
  });
});

test("a charge's forces do not depend on the order of the charges or on the unit of length", async () => {
  const random = uniform(9);
  const order = GAS.charges
    .map((_, i) => [random(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
  const vectors = (array, scale) =>
    order.flatMap((i) => [...array.slice(3 * i, 3 * i + 3)].map((value) => value * scale));
  const shuffled = {
    box: GAS.box.map((edge) => edge * 1e-9),
    positions: vectors(GAS.positions, 1e-9),
    charges: order.map((i) => GAS.charges[i] * 1e-9),
  };
  expect(largestDifference((await solved(shuffled)).forces, vectors((await solved(GAS)).forces, 1))).toBeLessThan(
    1e-10,
  );
});

test("output arrays are filled, and other results are the caller's own", async () => {
  const coulomb = await create({ box: GAS.box });
  const first = coulomb.solve(GAS);
  const output = { forces: runtime.allocate(270), potentials: new Float64Array(90) };
  const positions = runtime.allocate(270);
  positions.set(GAS.positions);
  const second = coulomb.solve({ positions, charges: GAS.charges.map((charge) => -charge) }, output);
  expect(second.forces).toBe(output.forces);
  expect(output.potentials).toEqual(first.potentials.map((value) => -value));
  coulomb.dispose();
  expect(() => coulomb.solve(GAS)).toThrow("has been disposed");
});

describe("bad input", () => {
  const pair = SYSTEMS["two charges"];

  test.each([
    [{ box: [1, 2] }, "three lengths"],
    [{ box: [1, -2, 3] }, "box[1] is -2"],
    [{ box: [[1, 0, 0], [0, 1, 0], [1, 1, 0]] }, "lie in one plane"], // prettier-ignore
    [{ permittivity: undefined }, "permittivity is undefined"],
    [{ tolerance: 1e-13 }, "from 1e-10 to 0.1"],
    [{ method: "pppm" }, 'Did you mean "p3m"'],
    [{ tolerence: 1e-3 }, 'Did you mean "tolerance"'],
    [{ chargeWidth: -1 }, "chargeWidth is -1"],
    [{ excludedPairs: [[1, 1]] }, "names particle 1 twice"],
    [{ excludedPairs: [0, 1, 0] }, "two for each pair"],
    [{ excludedPairs: [0, 2] }, "names particle 2, but there are 2 charges"],
    [{ parameters: { grid: [4096, 4096, 4096] } }, "nodes at most"],
    [{ parameters: { splitting: 1e-4, cutoff: 1e4, grid: [4, 4, 4], support: 4 } }, "too many images"],
    [{ positions: [0, 0, 0] }, "positions has 3 entries; it must have 6"],
    [{ positions: Float64Array.of(0, 0, 0, 1, NaN, 1) }, "positions[4] is NaN"],
    [{ charges: Float64Array.of(1, Infinity) }, "charges[1] is Infinity"],
    [{ charges: [1, "1"] }, 'charges[1] is "1"'],
    [{ positions: [0, 0, 0, 1e15, 1, 1] }, "too far from the box"],
    [{ positions: [0.5, 0, 1, 0.5, 3.1, 1] }, "lies on another charge"],
    [{ box: [2, 3, 1.3], positions: [0.1, 0.2, 0.3, 2.1, 0.2, 0.3] }, "lies on another charge"],
    [{ box: [[2, 0.1, 0], [0.7, 3, 0], [0.3, 0.2, 1.3]], positions: [0.1, 0.2, 0.3, 1.1, 3.4, 1.6] }, "lies on another charge"], // prettier-ignore
  ])("%j is refused", async (change, message) => {
    const error = await solved({ ...pair, ...change }).catch((fault) => fault);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });

  test("leaves the solver and the output as they were", async () => {
    const coulomb = await create({ box: pair.box });
    const output = coulomb.solve(pair);
    const copy = structuredClone(output);
    expect(() =>
      coulomb.solve({ positions: [1, 1, 1, 1, 1, 1], charges: pair.charges, box: [5, 6, 7] }, output),
    ).toThrow(InputError);
    expect(output).toEqual(copy);
    expect(coulomb.solve({ positions: pair.positions, charges: pair.charges })).toEqual(copy);
    coulomb.dispose();
  });
});
