// The ghost cells beyond a wall hold the wall's own state, and those beyond an open side the reservoir's. Their energy
// is all internal. The range runs over the outer axis, from its ghost; on a flat axis it has one index.
import { entry } from "../simd/lanes";
import { Axis, innerAxis, Mesh, outerAxis } from "../simd/mesh";
import { GasState, Mixture } from "./mixture";
import { heatCapacity, kineticEnergy, numberDensity } from "./primitives";

/** One side of the grid. */
@unmanaged
export class Side {
  axis: i32;
  /** The layers of the first cell and of its ghost. */
  interior: i32;
  ghost: i32;
  periodic: StaticArray<bool>;
}

/** Dense values over the side's cells. What is absent or empty is taken from the first cell. */
@unmanaged
export class WallState {
  temperature: usize;
  pressure: usize;
  massFractions: StaticArray<usize>;
}

/** @inline */
function ghostCount(axis: Axis): i32 {
  return axis.stride == 0 ? 0 : 1;
}

/** Where an index from −1 to n finds its value among `count`. @inline */
function valueIndex(index: i32, count: i32, periodic: bool): i32 {
  return periodic ? (index + count) % count : min(max(index, 0), count - 1);
}

export function fillWallState(
  begin: i32,
  end: i32,
  mesh: Mesh,
  mixture: Mixture,
  state: GasState,
  strides: StaticArray<usize>,
  side: Side,
  wall: WallState,
): void {
  const p = innerAxis(side.axis);
  const q = outerAxis(side.axis);
  const inner = mesh.axes[p];
  const outer = mesh.axes[q];
  for (let line = begin - ghostCount(outer); line < end - ghostCount(outer); line++) {
    const lineValue = valueIndex(line, outer.cells, side.periodic[q]);
    for (let i = -ghostCount(inner); i < inner.cells + ghostCount(inner); i++) {
      const iValue = valueIndex(i, inner.cells, side.periodic[p]);
      const given = lineValue * inner.cells + iValue;
      const across: usize = i * inner.stride + line * outer.stride;
      const first = across + side.interior * mesh.axes[side.axis].stride;
      const ghost = across + side.ghost * mesh.axes[side.axis].stride;

      const inside = (side.periodic[p] || i == iValue) && (side.periodic[q] || line == lineValue);
      const internal = load<f64>(state.energy + first) - (inside ? kineticEnergy<f64>(state, strides, first) : 0);
      const firstTemperature = internal / heatCapacity<f64>(mixture, state, first);
      const firstPressure = mixture.boltzmann * firstTemperature * numberDensity<f64>(mixture, state, first);
      const temperature = wall.temperature ? load<f64>(entry(wall.temperature, given)) : firstTemperature;
      const pressure = wall.pressure ? load<f64>(entry(wall.pressure, given)) : firstPressure;

      // The composition at unit density gives the mean molecular mass, and that the density.
      store<f64>(state.density + ghost, 1);
      for (let k = 0; k < mixture.species - 1; k++) {
        const fraction = wall.massFractions.length
          ? load<f64>(entry(wall.massFractions[k], given))
          : load<f64>(state.partialDensities[k] + first) / load<f64>(state.density + first);
        store<f64>(state.partialDensities[k] + ghost, fraction);
      }
      const density = pressure / (mixture.boltzmann * temperature * numberDensity<f64>(mixture, state, ghost));
      store<f64>(state.energy + ghost, density * temperature * heatCapacity<f64>(mixture, state, ghost));
      store<f64>(state.density + ghost, density);
      for (let k = 0; k < mixture.species - 1; k++) {
        store<f64>(state.partialDensities[k] + ghost, density * load<f64>(state.partialDensities[k] + ghost));
      }
      for (let a = 0; a < mesh.dimension; a++) if (a != side.axis) store<f64>(state.momentum[a] + ghost, 0);
    }
  }
}

/** Gives the ghosts the momentum of a sliding wall. `velocity` is dense over the side's faces of one component. */
export function moveWall(
  begin: i32,
  end: i32,
  mesh: Mesh,
  state: GasState,
  side: Side,
  component: i32,
  velocity: usize,
): void {
  const p = innerAxis(side.axis);
  const q = outerAxis(side.axis);
  const inner = mesh.axes[p];
  const outer = mesh.axes[q];
  const innerCount = inner.cells + i32(p == component && !side.periodic[p]);
  const outerCount = outer.cells + i32(q == component && !side.periodic[q]);
  for (let line = begin - ghostCount(outer); line < end - ghostCount(outer); line++) {
    for (let i = -ghostCount(inner); i < inner.cells + ghostCount(inner); i++) {
      const given =
        valueIndex(line, outerCount, side.periodic[q]) * innerCount + valueIndex(i, innerCount, side.periodic[p]);
      const ghost: usize = i * inner.stride + line * outer.stride + side.ghost * mesh.axes[side.axis].stride;
      const density = state.density + ghost;
      const mean = 0.5 * (load<f64>(density) + load<f64>(density - mesh.axes[component].stride));
      store<f64>(state.momentum[component] + ghost, mean * load<f64>(entry(velocity, given)));
    }
  }
}
