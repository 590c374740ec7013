// Table I of Ladiges et al. (2021). Displacements alone take hours to give some of its digits, so those entries come from
// estimators with the same mean and less noise.
import type { ScalarObservable } from "../../analysis/observable.js";
import type { IonModel } from "../../models/ions/model.js";
import { movingElectrolyte } from "../../models/ions/theory.js";
import { onsagerConductivity, wienFactors } from "../../physics/electrolyte.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Comparison, ValidationCase } from "../case.js";
import { afterRun, mean, within } from "../common.js";
import { changed, DRY, mobilityOf, PAPER, saltWater, withModel } from "./common.js";

const source = `${PAPER}, Table I`;
const [WEAK, STRONG] = [1e7, 1e9];
/** The table's columns. Dry runs have 32³ cells for the charges. */
const GRIDS = ["dry", 8, 16, 32, 64] as const;
type Column = (typeof GRIDS)[number];

const STRONG_FIELD = [0.943, 0.87, 0.851, 0.841, 0.837];
const ZERO_FIELD = { 122: [0.946, 0.869, 0.837, 0.813, 0.803], 2440: [18.5, 16.7, 14.8, 12.8, 11.6] };

const labelOf = (column: Column): string => (column === "dry" ? column : `${column}³`);
const inField = (field: number): object => ({ forces: { electricField: [field, 0, 0] } });

function columnOf(ions: number, column: Column, changes: object = {}, dryCells = 32): object {
  return changed(column === "dry" ? saltWater(ions, dryCells, DRY) : saltWater(ions, column), changes);
}

/** Σ q u along an axis, over the volume. */
function currentOf({ domain: { layout } }: IonModel): (velocities: Float64Array, axis: number) => number {
  const charges = layout.perParticle(({ charge = 0 }) => charge / layout.volume);
  return (velocities, axis) => charges.reduce((sum, charge, ion) => sum + charge * velocities[3 * ion + axis], 0);
}

/** Σ q (M F)/(E V): the current without its Brownian part, whose mean is 0. */
function driftConductivity(model: IonModel, field: number): () => number {
  const [apply, current] = [mobilityOf(model), currentOf(model)];
  return () => current(apply(model.forcesAt(0)), 0) / field;
}

/** Σ q q′ tr M/(3V): what the Einstein-Helfand relation gives for short windows. */
function shortTimeConductivity(model: IonModel): () => number {
  const [apply, current] = [mobilityOf(model), currentOf(model)];
  const charges = model.domain.layout.perParticle(({ charge = 0 }) => charge);
  const along = (axis: number): Float64Array =>
    model.state.positions.data.map((_, at) => (at % 3 === axis ? charges[(at - axis) / 3] : 0));
  const forces = [0, 1, 2].map(along);
  return () => mean(forces.map((force, axis) => current(apply(force), axis)));
}

interface Sampling {
  skip: number;
  every: number;
  samples: number;
}

function sampled<T>(
  scenario: object,
  { skip, every, samples }: Sampling,
  runtime: Runtime,
  meter: (model: IonModel) => () => T,
): Promise<T[]> {
  return withModel(scenario, runtime, (model, simulation) => {
    const measure = meter(model);
    simulation.step(skip);
    return Array.from({ length: samples }, () => {
      simulation.step(every);
      return measure();
    });
  });
}

/** A cheap run's configurations, measured on each column's grid. */
async function overColumns(
  { run, sampling, ions, changes }: { run: object; sampling: Sampling; ions: number; changes?: object },
  meter: (model: IonModel) => () => number,
  expected: number[],
  tolerance: number,
  runtime: Runtime,
): Promise<Comparison[]> {
  const configurations = await sampled(run, sampling, runtime, (model) => () => model.state.positions.read());
  const rows: Comparison[] = [];
  for (const [index, column] of GRIDS.entries()) {
    const values = await withModel(columnOf(ions, column, changes), runtime, (model) => {
      const measure = meter(model);
      return configurations.map((positions) => {
        model.state.positions.write(positions);
        return measure();
      });
    });
    rows.push({ name: labelOf(column), measured: mean(values), expected: expected[index], tolerance });
  }
  return rows;
}

function observed(scenario: object, name: string, runtime: Runtime): Promise<number> {
  return afterRun(scenario, runtime, (_, { observables }) => (observables[name] as ScalarObservable).value);
}

/** The number of ions, and the conductivity without and with electrophoresis. */
const THEORY = [
  [14, 0, 0.1062, 0.1004],
  [122, 0, 0.8971, 0.7766],
  [610, 0, 4.329, 3.341],
  [2440, 0, 16.75, 11.43],
  [122, STRONG, 0.943, 0.8504],
];

export const conductivityCases: ValidationCase[] = [
  {
    name: "Debye-Hückel-Onsager conductivity",
    source: `${source}, recomputed`,
    async run(runtime) {
      const rows: Comparison[] = [];
      for (const [ions, field, dry, wet] of THEORY) {
        const electrolyte = await withModel(saltWater(ions, 8), runtime, ({ scenario, domain }) =>
          movingElectrolyte(scenario, domain),
        );
        const row = (name: string, viscosity: number, expected: number): Comparison =>
          within(
            1e-3,
            `${ions} ions at ${field} V/m, ${name}`,
            onsagerConductivity(electrolyte, viscosity, field) ?? NaN,
            expected,
          );
        rows.push(row("dry", Infinity, dry), row("wet", 1e-3, wet));
      }
      return rows;
    },
  },
  {
    name: "Wien factors",
    source: `${PAPER}, equations 66 and 67`,
    run: () =>
      Promise.resolve(
        [
          [1, 0.870207, 0.98582],
          [0.002, 1, 1],
        ].flatMap(([y, relaxation, electrophoresis]) => [
          { name: `A(${y})`, measured: wienFactors(y).relaxation, expected: relaxation, tolerance: 1e-6 },
          { name: `B(${y})`, measured: wienFactors(y).electrophoresis, expected: electrophoresis, tolerance: 1e-6 },
        ]),
      ),
  },
  {
    name: "No field, dry, 0.1 M",
    source,
    async run(runtime) {
      const scenario = columnOf(122, "dry", { time: { steps: 4000 }, analysis: { every: 1, window: 1 } }, 8);
      return [
        within(0.03, "over windows of one step", await observed(scenario, "windowed_conductivity", runtime), 0.946),
      ];
    },
  },
  {
    name: "Strong field, 0.1 M, from Σ q M F over the configurations of a run on 8³",
    source,
    run(runtime) {
      const changes = inField(STRONG);
      const run = columnOf(122, 8, { ...changes, time: { step: 3e-13 } });
      const sampling = { skip: 1000, every: 120, samples: 25 };
      return overColumns(
        { run, sampling, ions: 122, changes },
        (model) => driftConductivity(model, STRONG),
        STRONG_FIELD,
        0.012,
        runtime,
      );
    },
  },
  ...[10_000, 60_000, 30_000].map((steps, index): ValidationCase => ({
    name: `Strong field, 0.1 M, from the displacements of ${steps} steps`,
    source,
    slow: true,
    async run(runtime) {
      const scenario = columnOf(122, GRIDS[index], {
        ...inField(STRONG),
        time: { step: 2e-13, steps },
        analysis: { skip: 1000 },
      });
      const measured = await observed(scenario, "conductivity", runtime);
      return [{ name: labelOf(GRIDS[index]), measured, expected: STRONG_FIELD[index], tolerance: 0.012 }];
    },
  })),
  ...[0.898, 0.831].map((expected, index): ValidationCase => ({
    name: "Weak field, 0.1 M, from Σ q M F along a run on 8³",
    source,
    slow: true,
    async run(runtime) {
      const scenario = columnOf(122, GRIDS[index], { ...inField(WEAK), time: { step: 3e-13 } }, 8);
      const sampling = { skip: 5000, every: 1, samples: 70_000 };
      const values = await sampled(scenario, sampling, runtime, (model) => driftConductivity(model, WEAK));
      return [within(0.03, labelOf(GRIDS[index]), mean(values), expected)];
    },
  })),
  {
    name: "No field, 0.1 M, from the displacements over 10 ps",
    source,
    slow: true,
    async run(runtime) {
      const scenario = columnOf(122, 8, {
        time: { step: 2e-13, steps: 60_000 },
        analysis: { skip: 5000, every: 50, window: 1 },
      });
      const measured = await observed(scenario, "windowed_conductivity", runtime);
      return [{ name: "8³", measured, expected: ZERO_FIELD[122][1], tolerance: 0.04 }];
    },
  },
  ...(
    [
      {
        name: "0.1 M",
        ions: 122,
        cells: 8,
        step: 2e-13,
        sampling: { skip: 5000, every: 1000, samples: 50 },
        tolerance: 0.04,
      },
      {
        name: "2 M",
        ions: 2440,
        cells: 16,
        step: 1e-13,
        sampling: { skip: 1000, every: 100, samples: 20 },
        tolerance: 1.2,
      },
    ] as const
  ).map(({ name, ions, cells, step, sampling, tolerance }): ValidationCase => ({
    name: `No field, ${name}, from Σ q q′ tr M over the configurations of a dry run`,
    source,
    slow: true,
    run(runtime) {
      const run = columnOf(ions, "dry", { time: { step } }, cells);
      return overColumns({ run, sampling, ions }, shortTimeConductivity, ZERO_FIELD[ions], tolerance, runtime);
    },
  })),
];
