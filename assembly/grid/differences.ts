// D, G and D β G on the rows of a staggered grid. An absent array has the address 0.
import { DOUBLE, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { clearSpill, Mesh, rowBytes, rowOffset } from "../simd/mesh";

/** An axis beyond the dimension has no stride, so its differences vanish in any field. @inline */
function component(fields: StaticArray<usize>, axis: i32): usize {
  return fields[min(axis, fields.length - 1)];
}

/** result = weight · source + scale · D flux */
export function divergence(
  begin: i32,
  end: i32,
  mesh: Mesh,
  result: usize,
  weight: f64,
  source: usize,
  scale: f64,
  flux: StaticArray<usize>,
): void {
  const bytes = rowBytes(mesh);
  const u = component(flux, 0);
  const v = component(flux, 1);
  const w = component(flux, 2);
  const strideY = mesh.axes[1].stride;
  const strideZ = mesh.axes[2].stride;
  const overX = splat(scale / mesh.axes[0].spacing);
  const overY = splat(scale / mesh.axes[1].spacing);
  const overZ = splat(scale / mesh.axes[2].spacing);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let at = offset; at < offset + bytes; at += PAIR) {
      let sum = overX * (loadPair(u + at + DOUBLE) - loadPair(u + at));
      sum += overY * (loadPair(v + at + strideY) - loadPair(v + at));
      sum += overZ * (loadPair(w + at + strideZ) - loadPair(w + at));
      storePair(result + at, source ? sum + splat(weight) * loadPair(source + at) : sum);
    }
    clearSpill(result + offset, bytes);
  }
}

/** faces += scale · β G φ, over pairs of the padded arrays. */
export function addGradient(
  begin: i32,
  end: i32,
  mesh: Mesh,
  faces: StaticArray<usize>,
  scale: f64,
  beta: StaticArray<usize>,
  phi: usize,
): void {
  for (let axis = 0; axis < mesh.dimension; axis++) {
    const target = faces[axis];
    const coefficient = beta.length > 0 ? beta[axis] : 0;
    const stride = mesh.axes[axis].stride;
    const overSpacing = splat(scale / mesh.axes[axis].spacing);
    for (let at = PAIR * begin; at < PAIR * end; at += PAIR) {
      const gradient = overSpacing * (loadPair(phi + at) - loadPair(phi + at - stride));
      storePair(target + at, loadPair(target + at) + (coefficient ? loadPair(coefficient + at) * gradient : gradient));
    }
  }
}

/** Δ² times one axis's part of D β G φ. @inline */
function fluxDifference(beta: usize, phi: usize, at: usize, stride: usize, varies: bool): v128 {
  const high = loadPair(phi + at + stride) - loadPair(phi + at);
  const low = loadPair(phi + at) - loadPair(phi + at - stride);
  return varies ? loadPair(beta + at + stride) * high - loadPair(beta + at) * low : high - low;
}

/** result = weight · source + scale · D β G φ, where an empty β stands for 1. */
export function weightedLaplacian(
  begin: i32,
  end: i32,
  mesh: Mesh,
  result: usize,
  weight: f64,
  source: usize,
  scale: f64,
  beta: StaticArray<usize>,
  phi: usize,
): void {
  const bytes = rowBytes(mesh);
  const varies = beta.length > 0;
  const betaX = varies ? component(beta, 0) : 0;
  const betaY = varies ? component(beta, 1) : 0;
  const betaZ = varies ? component(beta, 2) : 0;
  const strideY = mesh.axes[1].stride;
  const strideZ = mesh.axes[2].stride;
  const overX2 = splat(scale / (mesh.axes[0].spacing * mesh.axes[0].spacing));
  const overY2 = splat(scale / (mesh.axes[1].spacing * mesh.axes[1].spacing));
  const overZ2 = splat(scale / (mesh.axes[2].spacing * mesh.axes[2].spacing));
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let at = offset; at < offset + bytes; at += PAIR) {
      let sum = overX2 * fluxDifference(betaX, phi, at, DOUBLE, varies);
      sum += overY2 * fluxDifference(betaY, phi, at, strideY, varies);
      if (strideZ) sum += overZ2 * fluxDifference(betaZ, phi, at, strideZ, varies);
      storePair(result + at, source ? sum + splat(weight) * loadPair(source + at) : sum);
    }
    clearSpill(result + offset, bytes);
  }
}
