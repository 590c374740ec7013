// What the present state says of the interface, which lies where φ = ½.
import type { Observable } from "../../analysis/observable.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Field } from "../../grid/field.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import { forEachEntry, positionOf, triple, type Triple } from "../../numerics/block.js";
import { loadNames } from "./fields.js";

/** A cell this close to 0 or 1 counts as one pure fluid. */
const PURE = 0.01;

function integral(field: Field, of: (value: number, at: number) => number): number {
  let sum = 0;
  field.forEachEntry((at) => (sum += of(field.data[at], at)));
  return sum * field.domain.grid.cellVolume;
}

/** Where the interface passes between the centres of neighbouring cells along an axis, but not across the grid's sides. */
function crossings({ data, layout, domain: { grid } }: Field, axis: number): Triple[] {
  const counts = triple((other) => grid.cells[other] - Number(other === axis));
  const points: Triple[] = [];
  forEachEntry({ ...layout, counts }, grid.origin, (at, dense) => {
    const [here, next] = [data[at] - 0.5, data[at + grid.strides[axis]] - 0.5];
    if (here < 0 === next < 0) return;
    const cell = positionOf(dense, counts);
    points.push(triple((other) => (cell[other] + 0.5 + (other === axis ? here / (here - next) : 0)) * grid.spacing[0]));
  });
  return points;
}

function pressureJump(phase: Field, pressure: Field): number {
  const [heavy, light] = [1, 0].map((pure) => {
    const inside = (value: number): number => Number(Math.abs(value - pure) < PURE);
    return integral(phase, (value, at) => inside(value) * pressure.data[at]) / integral(phase, inside);
  });
  return heavy - light;
}

/** A quantity that does not exist at present, such as the place of no interface, is NaN. */
export function interfaceObservables(
  fields: Partial<Record<string, Field>>,
  phase: Field,
  width: number,
): Record<string, Observable> {
  const { grid } = phase.domain;
  const observables: Record<string, Observable> = {};
  const add = (name: string, title: string, value: number): void => {
    observables[name] = { kind: "scalar", title, value, error: null };
  };
  const heavy = integral(phase, (value) => value);
  add("volume_heavy", "Volume of the heavy fluid", heavy);
  add("volume_light", "Volume of the light fluid", grid.volume - heavy);
  add(
    "interface_area",
    "Area of the interface",
    integral(phase, (value) => (4 * value * (1 - value)) / width),
  );
  const byAxis = grid.axes.map((axis) => crossings(phase, axis));
  const points = byAxis.flat();
  for (const axis of grid.axes) {
    const [name, places] = [AXIS_NAMES[axis], points.map((point) => point[axis])];
    const extreme = (pick: (a: number, b: number) => number): number =>
      places.reduce((best, place) => pick(best, place), places.at(0) ?? NaN);
    add(`interface_low_${name}`, `Least ${name} of the interface`, extreme(Math.min));
    add(`interface_high_${name}`, `Greatest ${name} of the interface`, extreme(Math.max));
  }
  if (fields.pressure)
    add("pressure_jump", "Pressure of the heavy fluid less the light", pressureJump(phase, fields.pressure));
  velocityNames(grid).forEach((name, axis) => {
    const [{ density }, velocity, along] = [fields, fields[name], AXIS_NAMES[axis]];
    if (density && velocity)
      add(
        `total_momentum_${along}`,
        `Momentum along ${along}`,
        integral(velocity, (u, at) => u * density.data[at]),
      );
  });
  loadNames(grid).forEach((name, axis) => {
    const load = fields[name];
    if (load)
      add(
        `force_${AXIS_NAMES[axis]}`,
        `Force on the body along ${AXIS_NAMES[axis]}`,
        integral(load, (value) => value),
      );
  });
  const middle = (Math.floor(grid.cells[2] / 2) + 0.5) * grid.spacing[0];
  const contour = [...byAxis[0], ...byAxis[1]].filter(([, , z]) => z === middle).sort(([a], [b]) => a - b);
  if (contour.length > 0) {
    observables.interface_contour = {
      kind: "curve",
      title: `y of the interface${grid.dimension === 3 ? ", half-way along z" : ""}`,
      axis: "x",
      scale: "linear",
      points: contour.map(([x]) => x),
      value: contour.map(([, y]) => y),
      error: contour.map(() => null),
    };
  }
  return observables;
}
