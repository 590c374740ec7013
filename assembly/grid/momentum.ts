// result = Σ weight · source + (inertia · ρ + uniformInertia) v + ρ g + D σ − advection · D(ρ v vᵀ), on faces. The flux of
// a-momentum along b is avg_b(ρ v_a) · avg_a(v_b) (Donev et al. 2014, equations 42 and 43).
import { addPair, keptWhere, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { advectiveDifference, clearSpill, Mesh, rowBytes, rowOffset } from "../simd/mesh";

@unmanaged
export class FaceSource {
  /** A component may be absent. */
  fields: StaticArray<usize>;
  weight: f64;
}

@unmanaged
export class MomentumSum {
  result: StaticArray<usize>;
  sources: StaticArray<FaceSource>;
  velocity: StaticArray<usize>;
  /** Empty for a density of 1. */
  density: StaticArray<usize>;
  inertia: f64;
  uniformInertia: f64;
  gravity: StaticArray<f64>;
  /** As `formStress` leaves it, or empty. */
  stress: StaticArray<usize>;
  advection: f64;
}

/** @inline */
function stressEntry(mesh: Mesh, stress: StaticArray<usize>, a: i32, b: i32): usize {
  return stress[a == b || b >= mesh.dimension ? a : mesh.dimension + a + b - 1];
}

/** @inline */
function addStressDivergence(mesh: Mesh, stress: StaticArray<usize>, sum: usize, offset: usize, a: i32): void {
  const alongX = stressEntry(mesh, stress, a, 0) + offset;
  const alongY = stressEntry(mesh, stress, a, 1) + offset;
  const alongZ = stressEntry(mesh, stress, a, 2) + offset;
  const strideX = mesh.axes[0].stride;
  const strideY = mesh.axes[1].stride;
  const strideZ = mesh.axes[2].stride;
  const overX = splat(1 / mesh.axes[0].spacing);
  const overY = splat(1 / mesh.axes[1].spacing);
  const overZ = splat(1 / mesh.axes[2].spacing);
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    let force = overX * (loadPair(alongX + x + strideX) - loadPair(alongX + x));
    force += overY * (loadPair(alongY + x + strideY) - loadPair(alongY + x));
    force += overZ * (loadPair(alongZ + x + strideZ) - loadPair(alongZ + x));
    addPair(sum + x, force);
  }
}

/** @inline */
function addAdvection(mesh: Mesh, terms: MomentumSum, sum: usize, offset: usize, a: i32, b: i32): void {
  const va = terms.velocity[a] + offset;
  const vb = terms.velocity[b] + offset;
  const strideA = mesh.axes[a].stride;
  const strideB = mesh.axes[b].stride;
  const weight = splat((-0.25 * terms.advection) / mesh.axes[b].spacing);
  const bytes = rowBytes(mesh);
  if (terms.density.length == 0) {
    for (let x: usize = 0; x < bytes; x += PAIR) {
      addPair(sum + x, weight * advectiveDifference(va + x, strideA, vb + x, strideB));
    }
    return;
  }
  const rho = terms.density[a] + offset;
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const below = loadPair(rho + x - strideB) * loadPair(va + x - strideB);
    const here = loadPair(rho + x) * loadPair(va + x);
    const above = loadPair(rho + x + strideB) * loadPair(va + x + strideB);
    const low = (below + here) * (loadPair(vb + x - strideA) + loadPair(vb + x));
    const high = (here + above) * (loadPair(vb + x + strideB - strideA) + loadPair(vb + x + strideB));
    addPair(sum + x, weight * (high - low));
  }
}

/** Only the first source may be the result. */
export function sumMomentumTerms(begin: i32, end: i32, mesh: Mesh, terms: MomentumSum): void {
  const bytes = rowBytes(mesh);
  const inertia = splat(terms.inertia);
  const uniformInertia = splat(terms.uniformInertia);
  const sources = terms.sources;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let a = 0; a < mesh.dimension; a++) {
      const sum = terms.result[a] + offset;
      const v = terms.velocity[a] + offset;
      const density = terms.density.length > 0 ? terms.density[a] : 0;
      const gravity = splat(terms.gravity[a]);
      const first = sources.length > 0 ? sources[0].fields[a] : 0;
      const firstWeight = splat(first ? sources[0].weight : 0);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const rho = density ? loadPair(density + offset + x) : splat(1);
        const own = (inertia * rho + uniformInertia) * loadPair(v + x) + rho * gravity;
        storePair(sum + x, first ? own + firstWeight * loadPair(first + offset + x) : own);
      }
      for (let index = 1; index < sources.length; index++) {
        const source = sources[index].fields[a];
        const weight = splat(sources[index].weight);
        if (source)
          for (let x: usize = 0; x < bytes; x += PAIR) addPair(sum + x, weight * loadPair(source + offset + x));
      }
      if (terms.stress.length > 0) addStressDivergence(mesh, terms.stress, sum, offset, a);
      if (terms.advection != 0) for (let b = 0; b < mesh.dimension; b++) addAdvection(mesh, terms, sum, offset, a, b);
      clearSpill(sum, bytes);
    }
  }
}

/** result = (scale · ρ − 1) v over the pairs of whole arrays, which keeps ghosts of 0. */
export function scaleByDensity(
  begin: i32,
  end: i32,
  result: StaticArray<usize>,
  scale: f64,
  density: StaticArray<usize>,
  velocity: StaticArray<usize>,
): void {
  for (let a = 0; a < result.length; a++) {
    const target = result[a];
    const rho = density[a];
    const v = velocity[a];
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      storePair(
        target + at,
        keptWhere(loadPair(v + at), (splat(scale) * loadPair(rho + at) - splat(1)) * loadPair(v + at)),
      );
    }
  }
}
