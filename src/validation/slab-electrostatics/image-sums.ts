// A few charges, against sums over their images. Errors of the field are relative to its mean size.
import { createCoulomb, createSlab, type SlabSpec } from "../../particles/electrostatics/index.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";
import { fieldsOf, meanLength, PAPER, solved, type Charges } from "./common.js";

const SET_A: Charges = {
  positions: [0.3, 0.4, 0.1, 1.1, 0.5, 0.35, 0.7, 1.6, 0.6, 1.5, 1.2, 0.9],
  charges: [1, -1, 1, -1],
};
const SLAB_A = { box: [2, 2, 1], chargeWidth: 0.02 };
const PRESETS = {
  3: { digits: 3, nodes: 30 },
  4: { digits: 4, nodes: 40 },
  6: { digits: 6, nodes: 48 },
  7: { digits: 7, nodes: 64 },
} as const;

/** The permittivities below and above, the energy, and the fields at the first and the last charge. */
// prettier-ignore
const RESULTS_A = [
  [1, 1, -0.18758954, 0.02855784, 0.04417036, 0.0736763, 0.00431736, -0.0572347, 0.06228514],
  [0.05, 0.02, 0.108728, 0.0377406, 0.0809125, 1.793272, -0.000391, -0.0960091, 1.8999985],
  [0.5, 5, -0.24088573, 0.04016982, 0.04782149, 0.716899, -0.00050115, -0.03242526, -1.22402093],
];

/** `expected` has the components of the fields at the charges listed. */
function fieldError(
  name: string,
  fields: number[],
  listed: number[],
  expected: number[],
  tolerance: number,
): Comparison {
  const found = listed.flatMap((index) => fields.slice(3 * index, 3 * index + 3));
  const error = largestOf(expected.entries(), ([index, value]) => Math.abs(found[index] - value));
  return { name: `largest error of the field, ${name}`, measured: error / meanLength(fields), expected: 0, tolerance };
}

const setA: ValidationCase = {
  name: "Four charges in a periodic slab",
  source: "Two-dimensional Ewald sums over all images",
  async run(runtime) {
    const settings: [string, Partial<SlabSpec>, number][] = [
      ["3 digits", { preset: PRESETS[3] }, 5e-4],
      ["4 digits", { preset: PRESETS[4] }, 1e-4],
      ["6 digits", { preset: PRESETS[6] }, 5e-6],
      // The reference itself has seven decimals.
      ["7 digits", { preset: PRESETS[7] }, 2e-7],
      ["tolerance 1e-7", { tolerance: 1e-7 }, 2e-7],
    ];
    const rows: Comparison[] = [];
    for (const [below, above, energy, ...fields] of RESULTS_A) {
      for (const [label, setting, tolerance] of settings) {
        const result = await solved(
          runtime,
          { ...SLAB_A, permittivity: { inside: 1, below, above }, ...setting },
          SET_A,
        );
        const name = `permittivities ${below} and ${above}, ${label}`;
        rows.push(
          { name: `energy, ${name}`, measured: result.energy, expected: energy, tolerance },
          fieldError(name, fieldsOf(result, SET_A), [0, 3], fields, tolerance),
        );
      }
    }
    return rows;
  },
};

const chargedWalls: ValidationCase = {
  name: "Four like charges between charged walls",
  source: setA.source,
  async run(runtime) {
    const system = { ...SET_A, charges: [1, 1, 1, 1] };
    const walls = { permittivity: { inside: 1, below: 0.05, above: 0.02 }, wallCharge: { below: -0.75, above: -0.25 } };
    const expected = [-0.120399, 0.004507, 1.148923, 0.091479, 0.017982, -1.741141];
    const rows: Comparison[] = [];
    for (const [preset, tolerance] of [
      [PRESETS[4], 2e-4],
      [PRESETS[6], 1e-5],
    ] as const) {
      // prettier-ignore
      const result = await solved(runtime, { ...SLAB_A, ...walls, preset }, system);
      rows.push(fieldError(`${preset.digits} digits`, fieldsOf(result, system), [0, 3], expected, tolerance));
    }
    return rows;
  },
};

const setB: ValidationCase = {
  name: "Four charges in a slab so wide that it is not periodic",
  source: `${PAPER}, Table II, against the series of images`,
  async run(runtime) {
    const system = {
      positions: [-0.17, -0.71, 0.01, 0.44, -0.82, 0.3, -1, -0.63, 1, -0.4, -0.31, 1.95],
      charges: [1, -1, 1, -1],
    };
    // prettier-ignore
    const expected = [
      0.23864962, -0.0318912, 28.39614425, 0.2196216, -0.03038145, 0.0346819,
      0.04091551, 0.02455206, 0.09498288, 0.05994354, 0.02304231, 5.3259447,
    ];
    const spec = { box: [32, 32, 2], chargeWidth: 0.01, permittivity: { inside: 1, below: 1 / 2, above: 1 / 5 } };
    const result = await solved(runtime, { ...spec, preset: { digits: 4, nodes: 270 } }, system);
    return [fieldError("4 digits", fieldsOf(result, system), [0, 1, 2, 3], expected, 1e-4)];
  },
};

const wallWave: ValidationCase = {
  name: "A wave of charge on one wall",
  source: "Closed form, φ = cos kx · exp(−kz)/(k(ε + ε_below))",
  run(runtime) {
    const [box, permittivity, k] = [[2.3, 1.7, 1.1], { inside: 1.4, below: 0.3 }, (4 * Math.PI) / 2.3];
    const below = Array.from({ length: 9 }, (_, i) => [Math.cos((k * 2.3 * i) / 9)]);
    const points = [[0.1, 0.2, 0], [0.9, 1.5, 0.13], [1.6, 0.7, 1.1]]; // prettier-ignore
    return using(createSlab({ box, permittivity, wallCharge: { below } }, { runtime }), (slab) => {
      const potentials = slab.potentialAt({ positions: [], charges: [], points: points.flat() });
      return points.map(([x, , z], index) => ({
        name: `potential at z = ${z}`,
        measured: potentials[index],
        expected: (Math.cos(k * x) * Math.exp(-k * z)) / (k * (permittivity.inside + permittivity.below)),
        tolerance: 1e-12,
      }));
    });
  },
};

const MADELUNG = 1.747564594633;

/** Between two grounded metals, the images of a crystal's layers continue the crystal. */
const rockSalt: ValidationCase = {
  name: "Rock salt",
  source: "The Madelung constant",
  async run(runtime) {
    const [spacing, permittivity, charge] = [0.83, 0.6, 1.3];
    const sites = Array.from({ length: 64 }, (_, n) => [n % 4, (n >> 2) % 4, n >> 4]);
    const positions = sites.flat().map((n) => (n + 0.5) * spacing);
    const charges = sites.map(([i, j, k]) => ((i + j + k) % 2 ? -charge : charge));
    const spec = { box: [4 * spacing, 4 * spacing, 4 * spacing], permittivity, tolerance: 1e-8 };
    const periodic = await using(createCoulomb({ ...spec, method: "spectral-ewald" }, { runtime }), (coulomb) =>
      coulomb.solve({ positions, charges }),
    );
    const walled = await solved(runtime, { ...spec, electrodes: { below: 0, above: 0 } }, { positions, charges });
    return Object.entries({ "triply periodic": periodic, "between electrodes": walled }).map(([name, { energy }]) => ({
      name: `Madelung constant, ${name}`,
      measured: (-energy * 4 * Math.PI * permittivity * spacing) / (32 * charge * charge),
      expected: MADELUNG,
      tolerance: 1e-7,
    }));
  },
};

export const imageSumCases = [setA, chargedWalls, setB, wallWave, rockSalt];
