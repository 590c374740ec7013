// Between a field and a vector over some of its entries. `offsets` holds their distinct byte offsets.
import { entry } from "../simd/lanes";

/** vector = weights · field[offsets] */
export function gatherEntries(begin: i32, end: i32, vector: usize, weights: usize, field: usize, offsets: usize): void {
  for (let i = begin; i < end; i++) {
    store<f64>(entry(vector, i), load<f64>(entry(weights, i)) * load<f64>(field + load<usize>(offsets + 4 * i)));
  }
}

/** field[offsets] += scale · weights · vector */
export function scatterEntries(
  begin: i32,
  end: i32,
  field: usize,
  offsets: usize,
  scale: f64,
  weights: usize,
  vector: usize,
): void {
  for (let i = begin; i < end; i++) {
    const target = field + load<usize>(offsets + 4 * i);
    store<f64>(target, load<f64>(target) + scale * load<f64>(entry(weights, i)) * load<f64>(entry(vector, i)));
  }
}
