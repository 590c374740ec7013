// What follows from the partial densities, entry by entry. Padding that holds no liquid gets 0.
import { keptWhere, loadPair, PAIR, splat, storePair } from "../simd/lanes";

/** ρ = Σ ρ_s, and w_s = ρ_s/ρ unless that list is empty. The range runs over the pairs of whole arrays. */
export function compose(
  begin: i32,
  end: i32,
  density: usize,
  massFractions: StaticArray<usize>,
  partialDensities: StaticArray<usize>,
): void {
  for (let s = 1; s < partialDensities.length; s++) {
    const sum = s == 1 ? partialDensities[0] : density;
    const own = partialDensities[s];
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      storePair(density + at, loadPair(sum + at) + loadPair(own + at));
    }
  }
  for (let s = 0; s < massFractions.length; s++) {
    const w = massFractions[s];
    const own = partialDensities[s];
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      storePair(w + at, keptWhere(loadPair(density + at), loadPair(own + at) / loadPair(density + at)));
    }
  }
}

/** The mean density on the faces of each axis, and its reciprocal unless that list is empty. */
export function faceDensities(
  begin: i32,
  end: i32,
  faces: StaticArray<usize>,
  reciprocals: StaticArray<usize>,
  density: usize,
  strides: StaticArray<usize>,
): void {
  for (let axis = 0; axis < faces.length; axis++) {
    const face = faces[axis];
    const reciprocal = reciprocals.length ? reciprocals[axis] : 0;
    const below = density - strides[axis];
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      const mean = splat(0.5) * (loadPair(density + at) + loadPair(below + at));
      storePair(face + at, mean);
      if (reciprocal) storePair(reciprocal + at, keptWhere(mean, splat(1) / mean));
    }
  }
}

/** result = values/ρ on faces, or with `inverse` values · ρ. */
export function perFaceDensity(
  begin: i32,
  end: i32,
  result: StaticArray<usize>,
  values: StaticArray<usize>,
  density: StaticArray<usize>,
  inverse: bool,
): void {
  for (let axis = 0; axis < result.length; axis++) {
    const target = result[axis];
    const source = values[axis];
    const face = density[axis];
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      const rho = loadPair(face + at);
      storePair(target + at, inverse ? loadPair(source + at) * rho : keptWhere(rho, loadPair(source + at) / rho));
    }
  }
}

/** U = −Σ F_s/ρ̄_s, the flow that makes up for the volume that diffuses. Since Σ F_s = 0, the last flux is not read. */
export function volumeFluxes(
  begin: i32,
  end: i32,
  result: StaticArray<usize>,
  fluxes: StaticArray<usize>,
  specificVolumes: StaticArray<f64>,
): void {
  const n = specificVolumes.length;
  for (let axis = 0; axis < result.length; axis++) {
    const target = result[axis];
    for (let s = 0; s < n - 1; s++) {
      const flux = fluxes[axis * n + s];
      const weight = splat(specificVolumes[n - 1] - specificVolumes[s]);
      for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
        const term = weight * loadPair(flux + at);
        storePair(target + at, s ? loadPair(target + at) + term : term);
      }
    }
  }
}
