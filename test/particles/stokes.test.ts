import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readClones, readVertex } from "../../src/io/index.js";
import {
  dot,
  matrixOf,
  matrixProduct,
  solveDense,
  symmetricEigensystem,
  transposed,
} from "../../src/numerics/dense.js";
import { boomerang, createMobility, createRigidBodies, rod, shell } from "../../src/particles/stokes/index.js";
import { reference } from "../support/reference.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { runtime } = await sharedRuntime();
const viscosity = 0.7;
const mobilities = {
  unbounded: await createMobility({ geometry: "unbounded", viscosity }, { runtime }),
  wall: await createMobility({ geometry: "wall", viscosity }, { runtime }),
};
const bodies = (shape, changes = {}) =>
  createRigidBodies({ geometry: "wall", viscosity, shape, tolerance: 1e-12, ...changes }, { runtime });
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const wavy = (length, shift = 0) => Array.from({ length }, (_, i) => Math.sin(1.7 * i * i + shift));
const flat = (matrix) => matrix.flatMap((row) => [...row]);

/** Rows and columns are all the translations, and then all the rotations. */
function matrixOfMobility(mobility, positions, radii, method = "solve") {
  const size = positions.length;
  return transposed(
    Array.from({ length: 2 * size }, (_, column) => {
      const loads = new Float64Array(2 * size).with(column, 1);
      const result = mobility[method]({
        positions,
        radii,
        forces: loads.subarray(0, size),
        torques: loads.subarray(size),
      });
      return Float64Array.of(...result.velocities, ...result.angularVelocities);
    }),
  );
}

/** A rule over the unit sphere, in rings about the x axis. */
function surface(rings, around) {
  return Array.from({ length: rings * around }, (_, index) => {
    const [theta, phi] = [(Math.PI * (Math.floor(index / around) + 0.5)) / rings, (2 * Math.PI * index) / around];
    let weight = 1;
    for (let k = 1; 2 * k <= rings; k++) weight -= (2 * Math.cos(2 * k * theta)) / (4 * k * k - 1);
    const normal = [Math.cos(theta), Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi)];
    return { normal, weight: weight / (rings * around) };
  });
}

/** A sphere moves with the mean of the flow over its surface, and turns with the mean of 3 n × u/2a. */
function motionIn(flow, centre, radius, points) {
  const motion = new Float64Array(6);
  for (const { normal, weight } of points) {
    const velocity = flow(normal.map((n, axis) => centre[axis] + radius * n));
    [...velocity, ...cross(normal, velocity).map((each) => (1.5 * each) / radius)].forEach(
      (each, i) => (motion[i] += weight * each),
    );
  }
  return motion;
}

describe("mobility", () => {
  const [force, torque] = [
    [0.3, -0.8, 0.5],
    [-0.4, 0.2, 0.9],
  ];
  const onSecond = (mobility, positions, radii) => {
    const result = mobility.solve({ positions, radii, forces: [0, 0, 0, ...force], torques: [0, 0, 0, ...torque] });
    return [...result.velocities.subarray(0, 3), ...result.angularVelocities.subarray(0, 3)];
  };

  test.each([
    [0.6, 1.1, 2.3],
    [0.6, 1.1, 1.2],
    [1.1, 0.6, 0.7],
    [0.6, 1.1, 0.3],
    [1.1, 0.6, 0.3],
  ])(
    "radii %f and %f at the distance %f: the mean of the exact flow of one sphere over the other",
    (a, b, distance) => {
      const flow = (x) => {
        const r = Math.max(Math.hypot(...x), b);
        const radial = ((1 - (b / r) ** 2) * dot(x, force)) / r ** 3;
        const turning = cross(torque, x);
        return x.map(
          (each, i) =>
            ((1 / r + b ** 2 / (3 * r ** 3)) * force[i] + radial * each + turning[i] / r ** 3) /
            (8 * Math.PI * viscosity),
        );
      };
      const expected = motionIn(flow, [distance, 0, 0], a, surface(600, 6));
      expect(
        largestDifference(onSecond(mobilities.unbounded, [distance, 0, 0, 0, 0, 0], [a, b]), expected),
      ).toBeLessThan(1e-6);
    },
  );

  test("the wall's part is Blake's image, averaged over both surfaces", () => {
    const [target, source, a, b, points] = [[0.7, -0.4, 1.9], [-0.2, 0.3, 1.5], 0.6, 0.45, surface(10, 12)];
    const image = (x, y, f) => {
      const [r, h] = [[x[0] - y[0], x[1] - y[1], x[2] + y[2]], y[2]];
      const [size, g] = [Math.hypot(...r), [f[0], f[1], -f[2]]];
      return r.map((ri, i) => {
        const dipole =
          ((h - r[2]) * (g[i] - (3 * ri * dot(r, g)) / size ** 2) + (i === 2 ? dot(r, g) : 0) - ri * g[2]) / size ** 3;
        return (2 * h * dipole - f[i] / size - (ri * dot(r, f)) / size ** 3) / (8 * Math.PI * viscosity);
      });
    };
    const flow = (x) =>
      points.reduce(
        (sum, { normal, weight }) => {
          const traction = cross(torque, normal).map((each, i) => force[i] + (1.5 * each) / b);
          return image(
            x,
            normal.map((n, i) => source[i] + b * n),
            traction,
          ).map((each, i) => sum[i] + weight * each);
        },
        [0, 0, 0],
      );
    const [free, walled] = Object.values(mobilities).map((each) => onSecond(each, [...target, ...source], [a, b]));
    expect(
      largestDifference(
        walled.map((each, i) => each - free[i]),
        motionIn(flow, target, a, points),
      ),
    ).toBeLessThan(1e-9);
  });

  test.each(Object.keys(mobilities))(
    "%s: any overlapping cloud has a symmetric, positive matrix and a square root",
    (geometry) => {
      const sphere = fc.tuple(...[0, 1, 2, 3].map(() => fc.integer({ min: 1, max: 40 })));
      fc.assert(
        fc.property(fc.array(sphere, { minLength: 1, maxLength: 3 }), (spheres) => {
          const [positions, radii] = [
            spheres.flatMap((each) => each.slice(1).map((x) => x / 15)),
            spheres.map(([a]) => 0.3 + a / 30),
          ];
          const matrix = matrixOfMobility(mobilities[geometry], positions, radii);
          expect(largestDifference(flat(matrix), flat(transposed(matrix)))).toBeLessThan(1e-13);
          expect(Math.min(...symmetricEigensystem(matrix).values)).toBeGreaterThan(-1e-13);
          const root = matrixOfMobility(mobilities[geometry], positions, radii, "squareRoot");
          expect(largestDifference(flat(matrixProduct(root, transposed(root))), flat(matrix))).toBeLessThan(1e-7);
        }),
        { seed: 1, numRuns: 12 },
      );
    },
  );

  test("the square root of many spheres keeps W·M W, in any units and at any thread count", async () => {
    const input = (unit) => ({
      positions: wavy(453).map((x) => unit * (9 + 8 * x)),
      radii: wavy(151, 1).map((x) => unit * (0.8 + 0.3 * x)),
      forces: wavy(453, 2),
      rotation: false,
    });
    const { velocities } = mobilities.wall.squareRoot(input(1));
    const threaded = await createMobility({ geometry: "wall", viscosity }, { threads: 3 });
    expect(threaded.squareRoot(input(1)).velocities).toEqual(velocities);
    expect(
      largestDifference(
        threaded.squareRoot(input(1e-8)).velocities.map((each) => 1e-4 * each),
        velocities,
      ),
    ).toBeLessThan(1e-9);
    const alike = { ...input(1), radii: 0.8 };
    const root = threaded.squareRoot(alike).velocities;
    expect(dot(root, root) / dot(alike.forces, threaded.solve(alike).velocities)).toBeCloseTo(1, 8);
    threaded.dispose();
  });

  test("the divergence above a wall is the slope of a sphere's own normal mobility", () => {
    const [positions, a] = [[0, 0, 1.3, 1.9, 0.4, 2.2], 0.8];
    const sum = new Float64Array(6);
    for (let i = 0; i < 6; i++)
      mobilities.wall
        .divergence({ positions, radii: a, forces: new Float64Array(6).with(i, 1) })
        .velocities.forEach((each, j) => (sum[j] += each));
    const slope = (z) =>
      ((9 * a) / (8 * z ** 2) - (1.5 * a ** 3) / z ** 4 + (5 * a ** 5) / (8 * z ** 6)) / (6 * Math.PI * viscosity * a);
    expect(largestDifference(sum, [0, 0, slope(1.3), 0, 0, slope(2.2)])).toBeLessThan(1e-9);
  });

  test.skipIf(reference.absent)("libMobility's pairs and its sphere above a wall", () => {
    const pairs = JSON.parse(reference.read("stokesian/pair_mobility_nbody_freespace.json"));
    pairs.M.forEach((expected, i) => {
      const own = flat(matrixOfMobility(mobilities.unbounded, [pairs.r_vecs[i]].flat(2), [pairs.a].flat(2)[i]));
      expect(
        largestDifference(
          own.map((each) => (each * viscosity) / [pairs.eta].flat(2)[i]),
          expected.flat(),
        ),
      ).toBeLessThan(1e-12);
    });
    const { heights, M } = JSON.parse(reference.read("stokesian/self_mobility_bw_ref_noimg.json"));
    heights.flat().forEach((height, i) => {
      const own = matrixOfMobility(mobilities.wall, [0, 0, height], 1);
      const scaled = own.flatMap((row, r) =>
        [...row].map((each, c) => each * Math.PI * viscosity * (r > 2 && c > 2 ? 8 : 6)),
      );
      expect(largestDifference(scaled, M[i].flat())).toBeLessThan(1e-12);
    });
  });
});

describe("rigid bodies", () => {
  const shapes = [
    boomerang({ count: 2, spacing: 0.5, blobRadius: 0.3 }),
    { ...shell({ count: 12, radius: 0.6 }), permeability: 0.02, blobVolume: 0.07 },
  ];
  const scene = {
    positions: [0, 0, 1.6, 1.9, 0.8, 1.2, -0.7, 2, 2.1],
    orientations: [0.8, 0.6, 0, 0, 0.5, -0.5, 0.5, 0.5, 0.6, 0, 0.8, 0],
    kinds: [0, 1, 0],
    forces: wavy(9),
    torques: wavy(9, 1),
  };

  test.each([false, true])(
    "a mixed problem with slip and flow is the dense solution, with wallTerms %s",
    async (wallTerms) => {
      const solver = await bodies(shapes, { wallTerms });
      const [slip, flow] = [wavy(66, 2), (x, y, z) => [0.3 * z, 0.1 * z, 0]];
      const motions = [null, 0.2, null, null, null, null, 0.1, -0.3, 0, 0.4, null, 0, ...new Array(6).fill(null)];
      const half = (values, which) => values.filter((_, i) => Math.floor(i / 3) % 2 === which);
      const result = solver.solve({
        ...scene,
        slip,
        flow,
        velocities: half(motions, 0),
        angularVelocities: half(motions, 1),
      });
      const turn = (body, v) => {
        const [s, ...p] = scene.orientations.slice(4 * body, 4 * body + 4);
        return cross(
          p,
          cross(p, v).map((each, i) => each + s * v[i]),
        ).map((each, i) => v[i] + 2 * each);
      };
      const blobs = scene.kinds.flatMap((kind, body) =>
        Array.from({ length: shapes[kind].blobs.length / 3 }, (_, i) => ({
          body,
          kind,
          arm: turn(body, [...shapes[kind].blobs.slice(3 * i, 3 * i + 3)]),
        })),
      );
      const positions = blobs.flatMap(({ body, arm }) => arm.map((each, i) => each + scene.positions[3 * body + i]));
      const mobility = matrixOfMobility(
        mobilities.wall,
        positions,
        blobs.map(({ kind }) => shapes[kind].blobRadius),
      );
      const rigid = (row, column) => {
        const { body, arm } = blobs[Math.floor(row / 3)];
        const unit = [0, 1, 2].map((i) => Number(i === column % 3));
        return body === Math.floor(column / 6) ? (column % 6 < 3 ? unit : cross(unit, arm))[row % 3] : 0;
      };
      const system = matrixOf(84, 84, (i, j) => {
        if (i >= 66) return motions[i - 66] === null ? (j < 66 ? rigid(j, i - 66) : 0) : Number(i === j);
        return j >= 66
          ? -rigid(i, j - 66)
          : mobility[i][j] + (i === j ? (blobs[Math.floor(i / 3)].kind * 0.02) / (viscosity * 0.07) : 0);
      });
      const right = [
        ...blobs.flatMap(({ body }, i) =>
          turn(body, slip.slice(3 * i, 3 * i + 3)).map((each, a) => each - flow(...positions.slice(3 * i))[a]),
        ),
        ...motions.map(
          (value, i) => value ?? (i % 6 < 3 ? scene.forces : scene.torques)[3 * Math.floor(i / 6) + (i % 3)],
        ),
      ];
      const solution = flat(
        solveDense(
          system,
          right.map((each) => Float64Array.of(each)),
        ),
      );
      expect(largestDifference(result.blobForces, solution.slice(0, 66))).toBeLessThan(1e-8);
      expect(largestDifference(result.velocities, half(solution.slice(66), 0))).toBeLessThan(1e-10);
      expect(largestDifference(result.angularVelocities, half(solution.slice(66), 1))).toBeLessThan(1e-10);
      const alone = solver.solve({ positions: [0, 0, 1], kinds: [1], forces: [1, 2, 3] });
      expect(alone.iterations === 0).toBe(wallTerms);
      solver.dispose();
    },
  );

  test("the flow around a shell is Stokes's, and vanishes on a wall", async () => {
    const shape = shell({ count: 162, radius: 1 / 1.05297 });
    const [free, walled] = [await bodies(shape, { geometry: "unbounded" }), await bodies(shape)];
    const { probeVelocities } = free.solve({
      positions: [0, 0, 0],
      velocities: [0, 0, 0],
      flow: () => [1, 0, 0],
      probes: [2, 0, 0, 0, 0, 2],
    });
    expect(largestDifference(probeVelocities, [1 - 3 / 4 + 1 / 16, 0, 0, 1 - 3 / 8 - 1 / 32, 0, 0])).toBeLessThan(2e-3);
    const near = walled.solve({ positions: [0, 0, 2], forces: [1, 2, 3], probes: [0.4, 0.3, 1e-9] });
    expect(Math.hypot(...near.probeVelocities)).toBeLessThan(1e-9);
    free.dispose();
    walled.dispose();
  });

  test.skipIf(reference.absent)("RigidMultiblobsWall's active rods, shapes and shell above a wall", async () => {
    const file = (name) => reference.read(`multiblob/${name}`);
    const numbers = (name) =>
      String(file(name))
        .trim()
        .split("\n")
        .filter((line) => line[0] !== "#")
        .map((line) => line.trim().split(/\s+/).map(Number));
    const [name, blobRadius] = ["Cylinder_N_14_Lg_1_9295_Rg_0_18323", 0.183228708092682];
    const { blobs } = readVertex(file(`${name}.vertex`));
    const reach = blobs.at(-3) + blobRadius - 0.8;
    const slip = blobs.map((x, i) => (i % 3 === 0 && Math.abs(x) > reach ? 20 * Math.sign(x) : 0));
    const rods = await bodies({ blobs, blobRadius }, { viscosity: 1e-3 });
    const forces = numbers("force_low_resolution.dat").flatMap((row) => row.slice(0, 3));
    const result = rods.solve({ ...readClones(file(`${name}.clones`)), forces, slip: [...slip, ...slip] });
    numbers("run_low_res.velocity.dat.reference").forEach((expected, body) => {
      const own = [result.velocities, result.angularVelocities].flatMap((each) => [
        ...each.slice(3 * body, 3 * body + 3),
      ]);
      expect(largestDifference(own, expected)).toBeLessThan(1e-9);
    });
    rods.dispose();

    expect(
      largestDifference(
        boomerang({ count: 7, spacing: 0.3, blobRadius }).blobs,
        readVertex(file("boomerang_N_15.vertex")).blobs,
      ),
    ).toBeLessThan(1e-15);
    const published = readVertex(file("shell_N_162_Rg_1_Rh_1_0530.vertex"));
    expect(shell({ count: 162, radius: 1 }).blobRadius).toBeCloseTo(published.blobRadius, 12);
    const sphere = await bodies(
      { blobs: published.blobs.map((x) => x / 1.05297), blobRadius: published.blobRadius / 1.05297 },
      { tolerance: 1e-7 },
    );
    for (const [height, along, across] of numbers("mobility.162-blob.dat").filter(
      (_, row) => row === 11 || row === 44,
    )) {
      const { velocities } = sphere.solve({
        positions: [0, 0, height],
        forces: [1, 0, 1].map((f) => 6 * Math.PI * viscosity * f),
      });
      expect(largestDifference([velocities[0], velocities[2]], [along, across])).toBeLessThan(1e-4);
    }
    sphere.dispose();
  });

  test.each([
    [shapes, { ...scene, kinds: undefined }, /give each body's as kinds/],
    [shapes, { ...scene, kinds: [0, 2, 0] }, /kinds\[1\] is 2/],
    [shapes, { ...scene, orientations: new Array(12).fill(0) }, /unit quaternion/],
    [shapes, { ...scene, slip: [1] }, /slip has 1 entry; it must have 66/],
    [shapes[1], { positions: [0, 0, 0.3] }, /Body 0 has a blob at z = -0.3/],
    [{ blobs: [0, 0, 0, 0, 0, 0], blobRadius: 1 }, { positions: [0, 0, 3] }, /coincide/],
    [rod({ length: 2, count: 4, blobRadius: 0.3 }), { positions: [0, 0, 3], torques: [1, 0, 0] }, /lie on a line/],
  ])("%# is refused", async (shape, input, message) => {
    const solver = await bodies(shape);
    expect(() => solver.solve(input)).toThrow(message);
    solver.dispose();
    expect(() => solver.solve(input)).toThrow(/disposed/);
  });
});

test("the readers take files as people save them, and name the line of a fault", () => {
  expect(readVertex("\ufeff# rod\r\n2\t1.d0\r\n0 0 0 # first\r\n\r\n1 0 0")).toEqual({
    blobs: Float64Array.of(0, 0, 0, 1, 0, 0),
    blobRadius: 0.5,
  });
  expect(() => readClones("2\n0 0 1 1 0 0 0")).toThrow(/line 1: It announces 2 bodies, and 1 follow/);
});
