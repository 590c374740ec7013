import { describe, expect, test } from "vitest";
import { createSlab, InputError } from "../../src/particles/electrostatics/index.js";
import { createRuntime } from "../../src/runtime/index.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { errorsOf } from "./ewald-oracle.js";
import { directSlab } from "./slab-oracle.js";
import { SLABS, slabSpec } from "./slab-systems.js";
import { scattered } from "./systems.js";

const { runtime } = await sharedRuntime();
const inputOf = ({ positions, charges }) => ({ positions, charges });

async function withSlab(spec, use, options = { runtime }) {
  const slab = await createSlab(spec, options);
  try {
    return use(slab);
  } finally {
    slab.dispose();
  }
}

describe("the tolerance is delivered", () => {
  test.each(Object.keys(SLABS))("for %s", async (name) => {
    const [system, coupling] = [SLABS[name], 3.7];
    const exact = directSlab(system);
    for (const tolerance of [1e-3, 1e-5, 1e-7, 1e-10]) {
      const result = await withSlab({ ...slabSpec(system, coupling), tolerance }, (slab) =>
        slab.solve(inputOf(system)),
      );
      const [forces, potentials] = [result.forces, result.potentials].map((array) => array.map((x) => x / coupling));
      const errors = errorsOf(system, { energy: result.energy / coupling, forces, potentials }, exact);
      expect(Math.max(...Object.values(errors))).toBeLessThan(tolerance);
    }
  });

  test("for thousands of charges: copies of a gas side by side", async () => {
    const cell = SLABS["a gas and two jumps"];
    const exact = directSlab(cell);
    const copies = Array.from({ length: 63 }, (_, n) => [(n % 9) * cell.box[0], Math.floor(n / 9) * cell.box[1], 0]);
    const repeated = (values) => copies.flatMap(() => values);
    const system = {
      ...cell,
      box: [9 * cell.box[0], 7 * cell.box[1], cell.box[2]],
      positions: copies.flatMap((shift) => cell.positions.map((x, i) => x + shift[i % 3])),
      charges: repeated(cell.charges),
    };
    const all = { energy: 63 * exact.energy, forces: repeated(exact.forces), potentials: repeated(exact.potentials) };
    for (const tolerance of [1e-3, 1e-7]) {
      const result = await withSlab({ ...slabSpec(system), tolerance }, (slab) => slab.solve(inputOf(system)));
      expect(Math.max(...Object.values(errorsOf(system, result, all)))).toBeLessThan(tolerance);
    }
  });

  test("for later positions, and in a new box", async () => {
    const first = SLABS["a capacitor"];
    const later = [first.box, [3.9, 5.2, 2.4]].map((box) => ({ ...first, ...scattered(box, 21, [0.02, 0.98], 777) }));
    await withSlab({ ...slabSpec(first), tolerance: 1e-6 }, (slab) => {
      slab.solve(inputOf(first));
      for (const system of later) {
        const result = slab.solve({ ...inputOf(system), box: system.box });
        expect(Math.max(...Object.values(errorsOf(system, result, directSlab(system))))).toBeLessThan(1e-6);
      }
    });
  });
});

test.each(["a gas and two jumps", "a capacitor", "patterned walls", "a patterned electrode", "unsplit Gaussians"])(
  "force is minus the gradient of the energy for %s",
  async (name) => {
    const { positions, charges } = SLABS[name];
    await withSlab({ ...slabSpec(SLABS[name]), tolerance: 1e-8 }, (slab) => {
      const { forces } = slab.solve({ positions, charges });
      const energyAt = (index, shift) =>
        slab.solve({ positions: positions.with(index, positions[index] + shift), charges }).energy;
      for (const index of [18, 19, 20, 23]) {
        const slope = (energyAt(index, 2e-5) - energyAt(index, -2e-5)) / 4e-5;
        expect(Math.abs(forces[index] + slope)).toBeLessThan(1e-6 * Math.max(1, Math.abs(slope)));
      }
    });
  },
);

test.each(["patterned walls", "a capacitor", "Gaussians that overlap the walls"])(
  "potentials at points, for %s",
  async (name) => {
    const system = SLABS[name];
    const [Lx, , H] = system.box;
    const points = [0, 0, 0, Lx, 0, 0, 0.7, 1.9, H, -2.1, 0.4, 0.37 * H];
    const probed = { positions: [...system.positions, ...points], charges: [...system.charges, 0, 0, 0, 0] };
    const exact = directSlab({ ...system, ...probed, chargeWidth: (system.chargeWidth ?? 0) / Math.SQRT2 }).potentials;
    const found = await withSlab({ ...slabSpec(system), tolerance: 1e-8 }, (slab) =>
      slab.potentialAt({ ...inputOf(system), points }),
    );
    expect(largestDifference(found, exact.slice(-4))).toBeLessThan(1e-8 * Math.max(...exact.map(Math.abs)));
  },
);

test("an empty capacitor has the energy −CV²/2", async () => {
  const spec = { box: [2.3, 3.1, 1.7], permittivity: 0.6, electrodes: { below: 1.1, above: -2.3 } };
  const { energy } = await withSlab(spec, (slab) => slab.solve({ positions: [], charges: [] }));
  expect(energy).toBeCloseTo((-0.5 * 0.6 * 2.3 * 3.1 * 3.4 ** 2) / 1.7, 12);
});

test("the bits do not depend on the threads", async () => {
  const system = { ...SLABS["a patterned electrode"], ...scattered([13.3, 14.1, 11.4], 3000, [0.01, 0.99]) };
  const results = [];
  for (const threads of [1, 2, 3]) {
    results.push(
      await withSlab({ ...slabSpec(system), tolerance: 1e-3 }, (slab) => slab.solve(inputOf(system)), { threads }),
    );
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});

test("the parameters shown can be pinned, and all memory comes back", async () => {
  const [system, own] = [SLABS["patterned walls"], await createRuntime({ threads: 1 })];
  const run = (spec) =>
    withSlab(
      { ...slabSpec(system), ...spec },
      (slab) => {
        slab.potentialAt({ ...inputOf(system), points: [1, 1, 1] });
        return [slab.solve(inputOf(system)), slab.parameters];
      },
      { runtime: own },
    );
  const [result, parameters] = await run({});
  // The runtime keeps its scratch.
  const before = own.heap.bytesInUse;
  expect(await run({ parameters })).toEqual([result, parameters]);
  expect(own.heap.bytesInUse).toBe(before);
  own.dispose();
});

describe("bad input", () => {
  const spec = { box: [2, 3, 1], permittivity: { inside: 1, below: 0.1 } };
  const input = { positions: [0.1, 0.2, 0.3, 1, 1, 0.6], charges: [1, -1] };

  test.each([
    [{ box: [[2, 0, 0], [0, 3, 0], [0, 0, 1]] }, /three lengths/], // prettier-ignore
    [{ permittivity: { inside: 1, bellow: 2 } }, /Did you mean "below"/],
    [{ permittivity: { inside: 1, above: -2 } }, /permittivity.above is -2/],
    [{ permittivity: { below: 1 } }, /permittivity.inside is undefined/],
    [{ electrodes: { below: 1 } }, /metal, which has no permittivity.below/],
    [{ electrodes: { above: 1 }, wallCharge: { above: 1 } }, /no wallCharge.above/],
    [{ wallCharge: { below: [1, 2] } }, /rows of samples/],
    [{ wallCharge: { below: [[1, 2], [3]] } }, /wallCharge.below\[1\] has 1 entry/],
    [{ wallCharge: { below: [[1, NaN]] } }, /must be a finite number/],
    [{ wallCharge: { below: 0.5 } }, /must be neutral. Add -0.25/],
    [{ split: false }, /give a chargeWidth/],
    [{ tolerance: 1e-13 }, /tolerance is 1e-13/],
    [{ preset: { digits: 5, nodes: 20 } }, /3, 4, 6 or 7/],
    [{ preset: { digits: 3, nodes: 200 }, chargeWidth: 0.1 }, /23 at most/],
    [{ preset: { digits: 3, nodes: 8 }, tolerance: 1e-8 }, /cannot deliver/],
    [{ parameters: { grid: [4, 4, 5] }, tolerance: 1e-8 }, /cannot deliver/],
    [{ split: false, chargeWidth: 1e-4 }, /cannot deliver/],
  ])("the spec %j is refused", async (change, message) => {
    const attempt = withSlab({ ...spec, ...change }, (slab) => slab.solve(input));
    await expect(attempt).rejects.toThrow(message);
    await expect(attempt).rejects.toThrow(InputError);
  });

  test("a refused call leaves the solver usable", async () => {
    await withSlab(spec, (slab) => {
      const before = slab.solve(input);
      const moved = (index, value) => () =>
        slab.solve({ ...input, positions: Float64Array.from(input.positions).with(index, value) });
      expect(moved(5, 1.2)).toThrow(/positions\[5\] is 1.2/);
      expect(moved(2, NaN)).toThrow(/positions\[2\] is NaN/);
      expect(moved(0, NaN)).toThrow(/positions\[0\] is NaN/);
      expect(moved(2, 0)).toThrow(/particle 0 is not finite/);
      expect(() => slab.solve({ ...input, charges: Float64Array.of(1, NaN) })).toThrow(/charges\[1\] is NaN/);
      expect(() => slab.potentialAt({ ...input, points: [1, 1, -1] })).toThrow(/points\[2\] is -1/);
      expect(() => slab.potentialAt({ ...input, points: [1, 1, 0.6] })).toThrow(/Point 0 lies on a charge/);
      expect(slab.solve(input)).toEqual(before);
      slab.dispose();
      expect(() => slab.solve(input)).toThrow(/disposed/);
    });
  });
});
