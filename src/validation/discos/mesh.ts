// The kernels, and the forces that the mesh gives.
import { staggeredOn } from "../../grid/grid.js";
import { Field } from "../../grid/field.js";
import { Coupling, nodesLength } from "../../models/ions/coupling.js";
import { windowNamed, type KernelName } from "../../models/ions/kernels.js";
import { cloudWidth, meshForceTable, TABLE_INTERVAL } from "../../models/ions/mesh-force.js";
import type { IonModel } from "../../models/ions/model.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { mean, within } from "../common.js";
import { INDEPENDENT, PAPER, saltWater, uniforms, unitCharges, withModel } from "./common.js";

export const TWO_POINTS = [
  [3.3, 4.6, 5.1],
  [4.5, 5.4, 4.2],
];
const ONE_ION = unitCharges([8, 8, 8], [[1, 2, 3]]);
const MESH_ONLY = { scheme: { electrostatics: "mesh" } };

/** The weights of nodes i − 2 to i + 3 along x, for a point that lies `offset` beyond node i. */
function weightsOf({ domain }: IonModel, kernel: KernelName, offset: number): number[] {
  const { workspace, grid } = domain;
  const [window, field] = [windowNamed(domain, kernel), new Field(domain)];
  const coupling = new Coupling(domain, window, staggeredOn(), 1, workspace.float64(nodesLength(grid, window.support)));
  coupling.setPoints(workspace.float64([2.5 + offset, 1.3, 6.9]));
  coupling.spread(workspace.float64([1]), field, 1, []);
  return [0, 1, 2, 3, 4, 5].map((node) => 64 * mean(field.readLayer(0, node).data));
}

function kernelSums(model: IonModel): Comparison[] {
  const offset = 0.37;
  const rows = (
    kernel: KernelName,
    sums: [string, (weight: number, distance: number, node: number) => number, number][],
  ): Comparison[] => {
    const weights = weightsOf(model, kernel, offset);
    return sums.map(([name, term, expected]) => ({
      name: `${kernel}, ${name}`,
      measured: weights.reduce((sum, weight, node) => sum + term(weight, node - 2 - offset, node), 0),
      expected,
      tolerance: 1e-8,
    }));
  };
  const shared: Parameters<typeof rows>[1] = [
    ["sum", (w) => w, 1],
    ["even nodes", (w, _, node) => w * (1 - (node % 2)), 0.5],
    ["first moment", (w, x) => w * x, 0],
  ];
  const quarter = [0.00965617, 0.17464869, 0.43122169, 0.32516858, 0.05912214, 0.00018273];
  return [
    ...rows("peskin-4", [...shared, ["squares", (w) => w * w, 3 / 8]]),
    ...rows("peskin-6", [
      ...shared,
      ["squares", (w) => w * w, 0.32577762],
      ["second moment", (w, x) => w * x * x, 0.71407509],
      ["third moment", (w, x) => w * x ** 3, 0],
    ]),
    ...weightsOf(model, "peskin-6", 0.25).map((measured, node) => ({
      name: `peskin-6, weight ${node} at a quarter`,
      measured,
      expected: quarter[node],
      tolerance: 1e-8,
    })),
  ];
}

const DISTANCES = [0.1, 0.5, 1, 1.5, 2, 2.5, 3, 4];
const PUBLISHED = [
  {
    kernel: "peskin-4",
    width: 0.78,
    forces: [0.019199, 0.091439, 0.154958, 0.17854, 0.165755, 0.1381, 0.106808, 0.062717],
  },
  {
    kernel: "peskin-6",
    width: 0.89,
    forces: [0.013034, 0.062442, 0.109521, 0.132978, 0.133308, 0.118276, 0.097957, 0.061616],
  },
] as const;

/** Twice the deviation of the pair force over Coulomb's, at worst (Appendix A). */
const VARIANTS = [
  { chargeKernel: "peskin-4", poisson: "second-order", scatter: 0.08 },
  { chargeKernel: "peskin-6", poisson: "second-order", scatter: 0.06 },
  { chargeKernel: "peskin-6", poisson: "fourth-order", scatter: 0.02 },
  { chargeKernel: "semicircle", poisson: "spectral", scatter: 0.005 },
];

/** The radial force on one of two unit charges over Coulomb's, at random places and directions. */
function pairForces(model: IonModel, distance: number, variates: Float64Array): number[] {
  const { volume } = model.domain.grid;
  return Array.from({ length: variates.length / 5 }, (_, sample) => {
    const [x, y, z, height, turn] = variates.subarray(5 * sample);
    const [cosine, angle] = [2 * height - 1, 2 * Math.PI * turn];
    const sine = Math.sqrt(1 - cosine * cosine);
    const direction = [sine * Math.cos(angle), sine * Math.sin(angle), cosine];
    model.state.positions.data.set([...[x, y, z].map((start, axis) => start + distance * direction[axis]), x, y, z]);
    const forces = model.forcesAt(0);
    const background = (4 * Math.PI * distance) / (3 * volume);
    return direction.reduce((sum, component, axis) => sum + component * forces[axis], background) * distance ** 2;
  });
}

export const meshCases: ValidationCase[] = [
  { name: "Kernels", source: INDEPENDENT, run: (runtime) => withModel(ONE_ION, runtime, kernelSums) },
  {
    name: "Mesh force between two charges",
    source: INDEPENDENT,
    run: (runtime) =>
      withModel(unitCharges([16, 16, 16], TWO_POINTS, MESH_ONLY), runtime, (model) =>
        [-0.12299201, -0.07785649, 0.08987717].map((expected, axis) => ({
          name: "xyz"[axis],
          measured: model.forcesAt(0)[axis],
          expected,
          tolerance: 1e-8,
        })),
      ),
  },
  {
    name: "Action and reaction",
    source: `${PAPER}, section IV C`,
    run: async (runtime) => [
      await withModel(unitCharges([16, 16, 16], TWO_POINTS.slice(1)), runtime, (model) => ({
        name: "a charge's force on itself, over that at one cell",
        measured: largestOf(model.forcesAt(0), Math.abs),
        expected: 0,
        tolerance: 1e-12,
      })),
      await withModel(saltWater(122, 16), runtime, (model) => {
        const forces = model.forcesAt(0);
        const totals = [0, 1, 2].map((axis) => 122 * mean(forces.filter((_, at) => at % 3 === axis)));
        const measured = largestOf(totals, Math.abs) / largestOf(forces, Math.abs);
        return { name: "the total force over the largest", measured, expected: 0, tolerance: 1e-12 };
      }),
    ],
  },
  {
    name: "Mean mesh force",
    source: `${PAPER}, Table II and Appendix A`,
    run: (runtime) =>
      withModel(ONE_ION, runtime, ({ domain }) =>
        PUBLISHED.flatMap(({ kernel, width, forces }) => {
          const table = meshForceTable(domain, kernel, "second-order", 4);
          return [
            ...DISTANCES.map((x, at) =>
              within(0.01, `${kernel} at ${x} cells`, table[Math.round(x / TABLE_INTERVAL)], forces[at]),
            ),
            {
              name: `${kernel}, width of the nearest Gaussian`,
              measured: cloudWidth(domain, kernel, "second-order"),
              expected: width,
              tolerance: 0.01,
            },
          ];
        }),
      ),
  },
  ...VARIANTS.map(({ scatter, ...scheme }): ValidationCase => ({
    name: `Pair force over Coulomb's, ${scheme.chargeKernel}, ${scheme.poisson}`,
    source: `${PAPER}, Figure 11`,
    slow: true,
    async run(runtime) {
      const variates = await uniforms(5 * 300, runtime);
      return withModel(unitCharges([32, 32, 32], TWO_POINTS, { scheme }), runtime, (model) => {
        const ratios = [0.7, 1.5, 2.2, 2.9, 3.8].map((distance) => pairForces(model, distance, variates));
        const spread = (values: number[]): number =>
          2 * Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
        return [
          ...ratios.slice(0, 4).map((values, at) => within(0.01, `mean at distance ${at + 1} of 4`, mean(values), 1)),
          { name: "largest scatter", measured: largestOf(ratios, spread), expected: 0, tolerance: scatter },
        ];
      });
    },
  })),
  {
    name: "An ion's images in a slit",
    source: "The series of images",
    async run(runtime) {
      // Between electrodes the field of the periodic copies dies away exponentially.
      const [width, height] = [10, 0.8];
      const slit = { boundaries: { z: { potential: 0 } }, scheme: { chargeKernel: "semicircle", poisson: "spectral" } };
      const terms = Array.from(
        { length: 1000 },
        (_, n) => (2 * (n + 1) * width - 2 * height) ** -2 - (2 * n * width + 2 * height) ** -2,
      );
      return withModel(unitCharges([32, 32, width], [[3.3, 4.6, height]], slit), runtime, (model) => [
        within(0.005, "force towards an electrode", model.forcesAt(0)[2], terms.length * mean(terms)),
      ]);
    },
  },
];
