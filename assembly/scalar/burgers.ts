// du_j/dt = −(F_{j+½} − F_{j−½})/Δx + ν (u_{j−1} − 2u_j + u_{j+1})/Δx² + noise  (Delong et al. 2013, equations 12, 13, 40).
import { DOUBLE, entry, loadPair, splat, storePair } from "../simd/lanes";
import { NoiseTerm, stageNormals } from "../simd/runge-kutta";

/** A state with its weights: νΔt/Δx² and cΔt/Δx, times the stage's own. */
@unmanaged
export class BurgersTerm {
  velocity: usize;
  viscous: f64;
  advective: f64;
}

/** F = c (u_j² + u_j u_{j+1} + u_{j+1}²)/6 conserves energy too. The other is c (u_j² + u_{j+1}²)/4. @inline */
function change(term: BurgersTerm, offset: usize, hamiltonian: bool): v128 {
  const left = loadPair(term.velocity + offset - DOUBLE);
  const here = loadPair(term.velocity + offset);
  const right = loadPair(term.velocity + offset + DOUBLE);
  const speed = hamiltonian ? (left + here + right) * splat(1.0 / 6) : (left + right) * splat(0.25);
  return splat(term.viscous) * (right - here - (here - left)) - splat(term.advective) * speed * (right - left);
}

/** Over pairs of nodes. Normal j belongs to the cell after node j. */
export function burgersStage(
  begin: i32,
  end: i32,
  result: usize,
  start: BurgersTerm,
  input: BurgersTerm,
  kept: f64,
  hamiltonian: bool,
  noise: StaticArray<NoiseTerm>,
): void {
  for (let offset = entry(0, 2 * begin); offset < entry(0, 2 * end); offset += 2 * DOUBLE) {
    const first = loadPair(start.velocity + offset);
    const rates = change(start, offset, hamiltonian) + change(input, offset, hamiltonian);
    const kick = stageNormals(noise, 0, offset) - stageNormals(noise, 0, offset - DOUBLE);
    storePair(result + offset, first + (splat(kept) * (loadPair(input.velocity + offset) - first) + (rates + kick)));
  }
}
