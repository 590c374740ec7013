// Spheres made of blobs: alone, swimming, near a wall and near each other.
import { createMobility, shell } from "../../particles/stokes/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { within } from "../common.js";
import { measuredShell, ORIGIN, PAPER, radiiOf, VISCOSITY, withBodies } from "./common.js";

/** The radii for translation, rotation and the stresslet; the first two with blobs half as large; a squirmer's speed. */
const SHELLS: Record<number, number[]> = {
  12: [1.2625, 1.2313, 1.2461, 1.0154, 1.0292, 1.153149],
  42: [1.122, 1.1019, 1.1316, 1.0035, 1.0147, 0.963713],
  162: [1.053, 1.0472, 1.0567, 0.9998, 1.0073, 0.818351],
  642: [1.0239, 1.0227, 1.025, 0.9992, 1.0036, 0.743005],
  2562: [1.0113, 1.0111, 1.0115],
};
const NAMES = ["R_h", "R_τ", "R_s", "R_h with a = s/4", "R_τ with a = s/4", "squirmer's speed"];

async function lone(counts: number[], runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const count of counts) {
    const shape = shell({ count, radius: 1 });
    // sin θ along the polar direction is z r̂ − ẑ.
    const slip = shape.blobs.map(
      (entry, index) => entry * shape.blobs[index - (index % 3) + 2] - Number(index % 3 === 2),
    );
    const [translation, rotation, stresslet, speed] = await withBodies(shape, {}, runtime, (solver) => [
      ...radiiOf(solver),
      solver.solve({ positions: ORIGIN, flow: (x, y) => [x, -y, 0] }).stresslets[0],
      solver.solve({ positions: ORIGIN, slip }).velocities[2],
    ]);
    const smaller = { ...shape, blobRadius: shape.blobRadius / 2 };
    const others = SHELLS[count].length > 3 ? await withBodies(smaller, {}, runtime, radiiOf) : [];
    const measured = [
      translation,
      rotation,
      Math.cbrt((-3 * stresslet) / (20 * Math.PI * VISCOSITY)),
      ...others,
      speed,
    ];
    SHELLS[count].forEach((expected, index) =>
      rows.push({
        name: `${count} blobs, ${NAMES[index]}`,
        measured: measured[index],
        expected,
        tolerance: index === 5 ? 1e-5 : 1.5e-4,
      }),
    );
  }
  return rows;
}

function wallTensor(runtime: Runtime): Promise<Comparison[]> {
  const table = { xx: 0.214628047, xy: 0.05392839, yy: 0.133735462, xz: 0.110661061, zx: 0.020799348, zz: 0.037891123 };
  return using(createMobility({ geometry: "wall", viscosity: VISCOSITY }, { runtime }), (mobility) =>
    Object.entries(table).map(([name, expected]) => {
      const forces = new Float64Array(6).with(3 + "xyz".indexOf(name[1]), 6 * Math.PI * VISCOSITY);
      const { velocities } = mobility.solve({ positions: [0, 0, 1.5, 2, 1, 3], radii: 1, forces });
      return { name, measured: velocities["xyz".indexOf(name[0])], expected, tolerance: 1e-8 };
    }),
  );
}

async function brenner(runtime: Runtime): Promise<Comparison[]> {
  const {
    shape,
    radii: [radius],
  } = await measuredShell(162, runtime);
  const drag = 6 * Math.PI * VISCOSITY * radius;
  const wall = await withBodies(shape, { geometry: "wall" }, runtime, (solver) =>
    [
      [1.5, 0.311974],
      [2, 0.47047],
      [4, 0.724531],
    ].map(([height, expected]) => {
      const { velocities } = solver.solve({ positions: [0, 0, height * radius], forces: [0, 0, drag] });
      return within(2e-3, `towards a wall, at ${height} radii`, velocities[2], expected);
    }),
  );
  const pair = await withBodies(shape, {}, runtime, (solver) =>
    [
      [2.5, 0.360696],
      [3, 0.49052],
      [4, 0.626299],
    ].map(([distance, expected]) => {
      const { velocities } = solver.solve({
        positions: [...ORIGIN, distance * radius, 0, 0],
        forces: [drag, 0, 0, -drag, 0, 0],
      });
      return within(0.01, `towards each other, at ${distance} radii`, velocities[0], expected);
    }),
  );
  return [...wall, ...pair];
}

async function nearWall(runtime: Runtime): Promise<Comparison[]> {
  const { shape, radii } = await measuredShell(642, runtime);
  const [drag, spinDrag] = [6 * Math.PI * VISCOSITY * radii[0], 8 * Math.PI * VISCOSITY * radii[1] ** 3];
  return withBodies(shape, { geometry: "wall" }, runtime, (solver) => {
    const positions = [0, 0, 2 * radii[0]];
    const pulled = solver.solve({ positions, forces: [drag, 0, 0] });
    const turned = solver.solve({ positions, torques: [spinDrag, 0, spinDrag] });
    return [
      within(2e-3, "translation along it", pulled.velocities[0], 0.722623),
      within(2e-3, "rotation along it", turned.angularVelocities[0], 0.960062),
      within(2e-3, "rotation across it", turned.angularVelocities[2], 0.984391),
      within(0.015, "coupling", pulled.angularVelocities[1] * radii[0], 0.003522),
    ];
  });
}

const [name, source] = ["Shells", `${PAPER}, Table 1 and section 4.3`];

export const shellCases: ValidationCase[] = [
  { name, source, run: (runtime) => lone([12, 42, 162], runtime) },
  { name, source, slow: true, run: (runtime) => lone([642], runtime) },
  { name: "The finest shell", source, slow: true, run: (runtime) => lone([2562], runtime) },
  { name: "Two blobs above a wall", source: "Swan and Brady (2007)", run: wallTensor },
  { name: "Mobility of spheres of 162 blobs", source: `${PAPER}, Figs. 2 and 5; Brenner's series`, run: brenner },
  { name: "642 blobs, two radii from a wall", source: `${PAPER}, Table 8`, slow: true, run: nearWall },
];
