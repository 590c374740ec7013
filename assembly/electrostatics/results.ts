// Results in the caller's order, frame and units.
import { integerAt, numberAt, setVector, vectorAt } from "../particles/box";
import { entry } from "../simd/lanes";

/** φ = coupling (sorted φ + background), and F = −q ∇φ. */
export function deliver(
  begin: i32,
  end: i32,
  slots: usize,
  frame: StaticArray<f64>,
  coupling: f64,
  background: f64,
  charges: usize,
  sortedPotentials: usize,
  gradients: usize,
  potentials: usize,
  forces: usize,
): void {
  for (let i = begin; i < end; i++) {
    const slot = integerAt(slots, i);
    const g = vectorAt(gradients, slot);
    const scale = -coupling * numberAt(charges, i);
    store<f64>(entry(potentials, i), coupling * (numberAt(sortedPotentials, slot) + background));
    setVector(
      vectorAt(forces, i),
      scale * (frame[0] * g.x + frame[3] * g.y + frame[6] * g.z),
      scale * (frame[1] * g.x + frame[4] * g.y + frame[7] * g.z),
      scale * (frame[2] * g.x + frame[5] * g.y + frame[8] * g.z),
    );
  }
}

/** ½ Σ qφ by compensated summation, or NaN if any force is not finite. */
export function energyOf(count: i32, charges: usize, potentials: usize, forces: usize): f64 {
  let sum = 0.0;
  let lost = 0.0;
  let marks = 0.0;
  for (let i = 0; i < count; i++) {
    const term = numberAt(charges, i) * numberAt(potentials, i);
    const next = sum + term;
    const taken = next - sum;
    lost += sum - (next - taken) + (term - taken);
    sum = next;
    const force = vectorAt(forces, i);
    marks += 0 * force.x + 0 * force.y + 0 * force.z;
  }
  return 0.5 * (sum + lost) + marks;
}
