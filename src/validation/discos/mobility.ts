// The mobility, its noise and its drift, with no sampling.
import { KERNEL_NAMES, KERNELS } from "../../models/ions/kernels.js";
import type { IonModel } from "../../models/ions/model.js";
import { LATTICE_DRAG } from "../../models/ions/theory.js";
import { product } from "../../numerics/block.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, entriesOf, mean, within } from "../common.js";
import { INDEPENDENT, mobilityOf, PAPER, unitCharges, withModel } from "./common.js";
import { TWO_POINTS } from "./mesh.js";

const RADII = { "peskin-4": 1.2545, "peskin-6": 1.4685 };
const NO_FORCES = { electrostatics: "off", dryDiffusion: true };

/** Each normal of a step in turn, at 1 or −1. */
function* unitNoises({ noise }: IonModel, sign = 1): Iterable<Record<string, Float64Array>> {
  for (const [name, { shape }] of Object.entries(noise.fields))
    for (let at = 0; at < product(shape); at++)
      yield { [name]: new Float64Array(product(shape)).fill(sign, at, at + 1) };
}

const unitVector = (index: number): number[] => [...Array<number>(index).fill(0), 1];

function imbalance(model: IonModel): Comparison[] {
  const { fluid, time } = model.scenario;
  const [apply, indices] = [mobilityOf(model), [...model.state.positions.data.keys()]];
  const responses = Array.from(unitNoises(model), (noise) => {
    model.noise.supply(noise);
    return [...apply([], true)];
  });
  const expected = indices.map((i) => apply(unitVector(i)).map((value) => (2 * fluid.temperature * value) / time.step));
  const gaps = indices.flatMap((i) =>
    indices.map((j) => responses.reduce((sum, u) => sum + u[i] * u[j], -expected[i][j])),
  );
  const measured = largestOf(gaps, Math.abs) / expected[0][0];
  return [{ name: "B Bᵀ − 2 k_BT M/Δt, relative", measured, expected: 0, tolerance: 1e-12 }];
}

/** In a short step the mean is quadratic in the noise, so opposite unit normals give it exactly. */
function driftError(model: IonModel): Comparison[] {
  const { fluid, time } = model.scenario;
  const [positions, apply] = [model.state.positions.data, mobilityOf(model)];
  const start = [...positions];
  const velocityWith = (noise: Record<string, Float64Array>): number[] => {
    positions.set(start);
    model.noise.supply(noise);
    model.step(0);
    return start.map((origin, axis) => (positions[axis] - origin) / time.step);
  };
  const quiet = velocityWith({});
  const drift = [...unitNoises(model), ...unitNoises(model, -1)]
    .map(velocityWith)
    .reduce((sum, velocity) => sum.map((value, axis) => value + (velocity[axis] - quiet[axis]) / 2), quiet);
  const [expected, shift] = [[0, 0, 0], 1e-4];
  for (const [axis, sign] of [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [axis, sign]))) {
    positions.set(start.with(axis, start[axis] + sign * shift));
    apply(unitVector(axis)).forEach(
      (value, row) => (expected[row] += (sign * fluid.temperature * value) / (2 * shift)),
    );
  }
  const tolerance = 1e-3 * Math.hypot(...expected);
  return drift.map((measured, axis) => ({ name: "xyz"[axis], measured, expected: expected[axis], tolerance }));
}

const GEOMETRIES = { periodic: {}, slit: { y: {} } };

/** The share of free ions in the outer quarter of a slit, which is ¼ at equilibrium. */
function wallShareCase(thermalDrift: boolean): ValidationCase {
  const scenario = {
    ...unitCharges([6, 6, 6], [], {
      species: [{ charge: 0, diffusivity: 0.06, count: 300 }],
      boundaries: GEOMETRIES.slit,
      scheme: { ...NO_FORCES, thermalDrift },
      time: { step: 0.1, steps: 15000 },
      analysis: { skip: 2000, profiles: ["y"], profileBins: 8 },
    }),
    initial: {},
  };
  return {
    name: `Free ions in a slit, ${thermalDrift ? "with" : "without"} the thermal drift`,
    source: "The Gibbs-Boltzmann distribution",
    slow: true,
    run: (runtime) =>
      afterRun(scenario, runtime, (_, summary) => {
        const { value } = curveOf(summary, "number_density_0_along_y");
        const measured = (value[0] + value[7]) / (8 * mean(value));
        return thermalDrift
          ? [within(0.05, "share in the outer quarter", measured, 0.25)]
          : [
              {
                name: "share in the outer quarter, which must be far above ¼",
                measured,
                expected: 0.7,
                tolerance: 0.3,
              },
            ];
      }),
  };
}

export const mobilityCases: ValidationCase[] = [
  {
    name: "Wet mobility of two ions",
    source: INDEPENDENT,
    run: (runtime) =>
      withModel(unitCharges([16, 16, 16], TWO_POINTS), runtime, (model) => {
        const velocities = mobilityOf(model)([1]);
        return [
          { name: "self, xx", measured: velocities[0], expected: 0.03294363, tolerance: 1e-8 },
          { name: "pair, xx", measured: velocities[3], expected: 0.02070539, tolerance: 1e-8 },
        ];
      }),
  },
  ...KERNEL_NAMES.map((fluidKernel): ValidationCase => {
    const published = (RADII as Record<string, number | undefined>)[fluidKernel];
    const scenario = unitCharges([64, 64, 64], [[0, 0, 0]], { scheme: { fluidKernel, electrostatics: "off" } });
    const across = KERNELS[fluidKernel].support === 6 ? 2 : 3;
    return {
      name: `Hydrodynamic radius of ${fluidKernel}, in cells`,
      source: published ? `${PAPER}, section IV A; ${INDEPENDENT.toLowerCase()}` : "The value that the model assumes",
      slow: !published,
      run: (runtime) =>
        withModel(scenario, runtime, (model) => {
          const apply = mobilityOf(model);
          const radii = entriesOf([across, across, across]).map((place) => {
            model.state.positions.data.set(place.map((index) => (index + 0.25) / across));
            return 1 / (6 * Math.PI * apply([1])[0] + LATTICE_DRAG / 64);
          });
          const expected = published ?? KERNELS[fluidKernel].wetRadius;
          const furthest = radii.toSorted((a, b) => Math.abs(b - expected) - Math.abs(a - expected))[0];
          return [
            { name: "mean over a cell", measured: mean(radii), expected, tolerance: 0.001 },
            ...(fluidKernel === "peskin-4"
              ? [{ name: "furthest from it", measured: furthest, expected: 1.254, tolerance: 0.009 }]
              : []),
          ];
        }),
    };
  }),
  ...Object.entries(GEOMETRIES).flatMap(([geometry, boundaries]): ValidationCase[] => {
    const places = [
      [1.3, 0.6, 2.1],
      [2.5, 3.4, 0.2],
    ];
    const ions = (count: number, integrator: string): object =>
      unitCharges([4, 5, 4], places.slice(0, count), {
        boundaries,
        scheme: { ...NO_FORCES, integrator },
        time: { step: 1e-5 },
      });
    return [
      {
        name: `Fluctuation and dissipation, ${geometry}`,
        source: `${PAPER}, equations 14 and 21`,
        run: (runtime) => withModel(ions(2, "midpoint"), runtime, imbalance),
      },
      ...["midpoint", "fixman"].map((integrator): ValidationCase => ({
        name: `Mean velocity of a free ion against k_BT ∇·M, ${geometry}, ${integrator}`,
        source: `${PAPER}, equation 22`,
        slow: integrator === "fixman",
        run: (runtime) => withModel(ions(1, integrator), runtime, driftError),
      })),
    ];
  }),
  {
    name: "Electro-osmosis of one ion",
    source: "The flow that a sheet of force drives between no-slip walls",
    run(runtime) {
      const [height, field] = [3.3, 0.8];
      const slit = {
        boundaries: GEOMETRIES.slit,
        forces: { electricField: [field, 0, 0] },
        scheme: { electrostatics: "off" },
      };
      return withModel(unitCharges([6, 12, 5], [[1.3, height, 2.1]], slit), runtime, (_, simulation) => {
        const layer = simulation.field("velocity_x").data.filter((_, at) => Math.floor(at / 6) % 12 === 8);
        return [within(1e-10, "mean velocity at y = 8.5", mean(layer), ((field / 30) * height * (12 - 8.5)) / 12)];
      });
    },
  },
  wallShareCase(true),
  wallShareCase(false),
];
