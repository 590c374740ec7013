// Rods, a permeable sphere, and the iterations that suspensions take.
import { createRandom } from "../../numerics/random/index.js";
import { rod, type RodSpec } from "../../particles/stokes/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { entriesOf, within } from "../common.js";
import { measuredShell, ORIGIN, PAPER, radiiOf, VISCOSITY, withBodies } from "./common.js";

/** The cylinder that the rods stand for. The paper prints 2.12, which does not give its table. */
const LENGTH = 2.0612;
const RODS: [RodSpec, Record<string, number>][] = [
  [
    { length: 1.9295, count: 14, blobRadius: 0.18323 },
    { along: 3.422, tumbling: 1.216 },
  ],
  [
    { length: 1.93843, count: 14, blobRadius: 0.0742, ring: { count: 6, radius: 0.1484 } },
    { along: 3.324, across: 2.541, tumbling: 1.24 },
  ],
  [
    {
      length: 2.02987,
      count: 26,
      blobRadius: 0.04022,
      ring: { count: 12, radius: 0.1554 },
      cap: { count: 5, radius: 0.07496 },
    },
    { along: 3.36, tumbling: 1.225 },
  ],
];

async function rods(runtime: Runtime): Promise<Comparison[]> {
  const force = 4 * Math.PI * VISCOSITY * LENGTH;
  const loads = { forces: [force, force, 0], torques: [0, 0, (Math.PI * VISCOSITY * LENGTH ** 3) / 3] };
  const rows: Comparison[] = [];
  for (const [spec, table] of RODS) {
    const shape = rod(spec);
    const { velocities, angularVelocities } = await withBodies(shape, {}, runtime, (solver) =>
      solver.solve({ positions: ORIGIN, ...loads }),
    );
    const measured: Record<string, number> = {
      along: velocities[0],
      across: velocities[1],
      tumbling: angularVelocities[2],
    };
    for (const [name, expected] of Object.entries(table))
      rows.push(within(3e-3, `${shape.blobs.length / 3} blobs, ${name}`, measured[name], expected));
  }
  return rows;
}

/** The 552 points of a cubic lattice that lie within five spacings of the centre of a cell. */
async function permeable(runtime: Runtime): Promise<Comparison[]> {
  const points = entriesOf([10, 10, 10])
    .map((entry) => entry.map((index) => (index - 4.5) / 5))
    .filter((point) => Math.hypot(...point) < 1);
  const rows: Comparison[] = [];
  for (const sigma of [2, 5]) {
    const blobVolume = (4 * Math.PI) / (3 * points.length);
    const shape = { blobs: points.flat(), blobRadius: 0.1, permeability: 1 / sigma ** 2, blobVolume };
    const [measured] = await withBodies(shape, {}, runtime, radiiOf);
    const screened = 1 - Math.tanh(sigma) / sigma;
    rows.push(within(0.03, `R/√κ = ${sigma}`, measured, screened / (1 + (3 * screened) / (2 * sigma ** 2))));
  }
  return rows;
}

const FRACTIONS = [0.0014, 0.011, 0.09, 0.18, 0.36];

async function lattice(side: number, blobs: number, table: number[], runtime: Runtime): Promise<Comparison[]> {
  const { shape, radii } = await measuredShell(blobs, runtime);
  const count = side ** 3;
  const [forces, torques, slip] = await using(createRandom({ seed: 1 }, { runtime }), (random) =>
    [1, 1, blobs].map((each) => random.normal(new Float64Array(3 * count * each))),
  );
  return withBodies(shape, {}, runtime, (solver) =>
    FRACTIONS.map((fraction, index) => {
      const spacing = radii[0] * Math.cbrt((4 * Math.PI) / (3 * fraction));
      const positions = entriesOf([side, side, side]).flatMap((entry) => entry.map((at) => at * spacing));
      const { iterations } = solver.solve({ positions, forces, torques, slip });
      return {
        name: `${count} spheres of ${blobs} blobs, φ = ${fraction}`,
        measured: iterations,
        expected: table[index],
        tolerance: 3,
      };
    }),
  );
}

const [name, source] = ["Iterations on a lattice", `${PAPER}, Table 2`];

export const bodyCases: ValidationCase[] = [
  { name: "Mobility of rods", source: `${PAPER}, Table 3`, run: rods },
  { name: "Drag of a permeable sphere", source: `${PAPER}, appendix C.1`, slow: true, run: permeable },
  { name, source, run: (runtime) => lattice(4, 12, [4, 5, 10, 14, 21], runtime) },
  { name: `${name}, at full size`, source, slow: true, run: (runtime) => lattice(8, 42, [4, 6, 10, 13, 23], runtime) },
];
