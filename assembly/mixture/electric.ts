// Electromigration, F = F_d − A∇Φ with A = ρWχ X q/kT, and the force on the fluid (Donev et al. 2019).
import { entry, keptWhere, loadPair, NEGLIGIBLE, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { Mesh } from "../simd/mesh";
import { fill, storeCombination } from "../simd/rows";
import { Composition } from "./cells";
import { faceMean, FluxAxis, storeAxisTables, subtractResponse } from "./faces";
import { list, List, single, Single } from "./maxwell-stefan";
import { pieceBytes, ROW } from "./pieces";

@unmanaged
export class Charges {
  /** z_s, the charge per mass, as doubles. */
  perMass: usize;
  thermalEnergy: f64;
}

/** The spare list gets X q/kT times `gradient`, which counts as 0 on a wall; or without it, X q/kT. */
function storeForces(
  composition: Composition,
  charges: Charges,
  gradient: usize,
  stride: usize,
  scratch: usize,
  offset: usize,
  bytes: usize,
): void {
  const n = composition.species.count;
  const share = single(scratch, n, Single.share);
  const open = single(scratch, n, Single.weight);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const drive = gradient ? keptWhere(loadPair(open + x), loadPair(gradient + offset + x)) : splat(1);
    storePair(single(scratch, n, Single.scale) + x, drive);
  }
  for (let s = 0; s < n; s++) {
    const moles = composition.moleFractions + s * composition.pitch + offset;
    const force = list(scratch, n, List.spare) + s * ROW;
    const drive = single(scratch, n, Single.scale);
    const charge = load<f64>(entry(charges.perMass, s)) * load<f64>(entry(composition.species.masses, s));
    const reduced = splat(charge / charges.thermalEnergy);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const present = positivePart(faceMean(moles + x, stride, loadPair(share + x)));
      storePair(force + x, reduced * present * loadPair(drive + x));
    }
  }
}

/** F −= A∇Φ */
export function addMigration(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  composition: Composition,
  axes: StaticArray<FluxAxis>,
  charges: Charges,
  gradient: StaticArray<usize>,
  entries: i32,
): void {
  const n = composition.species.count;
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW;
    const bytes = pieceBytes(piece, entries);
    for (let a = 0; a < mesh.dimension; a++) {
      const stride = mesh.axes[a].stride;
      storeAxisTables(mesh, axes[a], a, n, scratch, offset, bytes);
      storeForces(composition, charges, gradient[a], stride, scratch, offset, bytes);
      for (let s = 0; s < n; s++)
        subtractResponse(axes[a].fluxes[s] + offset, composition, s, stride, scratch, offset, bytes);
    }
  }
}

@unmanaged
export class CurrentAxis {
  /** σ = z·A */
  conductivity: usize;
  /** z·F_d + σE, but 0 on the boundary. */
  current: usize;
  /** |z|·|F_d|, the size of what cancels in the current. */
  traffic: usize;
  /** z·F_d/σ: on the boundary, the ∇Φ − E that stops the current. */
  blockingGradient: usize;
  appliedField: f64;
}

export function conduction(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  composition: Composition,
  axes: StaticArray<FluxAxis>,
  charges: Charges,
  currents: StaticArray<CurrentAxis>,
  entries: i32,
): void {
  const n = composition.species.count;
  const responses = list(scratch, n, List.otherSpare);
  const share = single(scratch, n, Single.share);
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW;
    const bytes = pieceBytes(piece, entries);
    for (let a = 0; a < mesh.dimension; a++) {
      const stride = mesh.axes[a].stride;
      const conductivity = currents[a].conductivity + offset;
      const current = currents[a].current + offset;
      const traffic = currents[a].traffic + offset;
      const blocking = currents[a].blockingGradient + offset;
      storeAxisTables(mesh, axes[a], a, n, scratch, offset, bytes);
      storeForces(composition, charges, 0, stride, scratch, offset, bytes);
      fill(current, bytes, 0);
      fill(traffic, bytes, 0);
      for (let s = 0; s < n; s++) {
        const charge = load<f64>(entry(charges.perMass, s));
        const flux = axes[a].fluxes[s] + offset;
        fill(responses + s * ROW, bytes, 0);
        if (charge == 0) continue;
        subtractResponse(responses + s * ROW, composition, s, stride, scratch, offset, bytes);
        for (let x: usize = 0; x < bytes; x += PAIR) {
          const carried = splat(charge) * loadPair(flux + x);
          storePair(current + x, loadPair(current + x) + carried);
          storePair(traffic + x, loadPair(traffic + x) + f64x2.abs(carried));
        }
      }
      storeCombination(conductivity, bytes, n, charges.perMass, responses, ROW);
      const field = splat(currents[a].appliedField);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const sigma = -loadPair(conductivity + x);
        const inside = f64x2.eq(loadPair(share + x), splat(0.5));
        storePair(conductivity + x, sigma);
        storePair(blocking + x, loadPair(current + x) / f64x2.pmax(sigma, splat(NEGLIGIBLE)));
        storePair(current + x, (loadPair(current + x) + sigma * field) & inside);
      }
    }
  }
}

/** gradient = ∇Φ − E. With `keepBoundary`, the boundary's faces keep what they hold. */
export function potentialGradient(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  axis: FluxAxis,
  a: i32,
  gradient: usize,
  potential: usize,
  appliedField: f64,
  keepBoundary: bool,
  entries: i32,
): void {
  const stride = mesh.axes[a].stride;
  const overSpacing = splat(1 / mesh.axes[a].spacing);
  const share = single(scratch, 0, Single.share);
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW;
    const bytes = pieceBytes(piece, entries);
    if (keepBoundary) storeAxisTables(mesh, axis, a, 0, scratch, offset, bytes);
    else fill(share, bytes, 0.5);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const at = offset + x;
      const inside = overSpacing * (loadPair(potential + at) - loadPair(potential + at - stride)) - splat(appliedField);
      storePair(
        gradient + at,
        v128.bitselect(inside, loadPair(gradient + at), f64x2.eq(loadPair(share + x), splat(0.5))),
      );
    }
  }
}

/** force = base + mean(∇·(ε∇Φ)) ∇Φ over pairs of faces; `base` may be absent. */
export function lorentzForce(
  begin: i32,
  end: i32,
  force: usize,
  base: usize,
  divergence: usize,
  stride: usize,
  gradient: usize,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const electric = faceMean(entry(divergence, i), stride, splat(0.5)) * loadPair(entry(gradient, i));
    storePair(entry(force, i), base ? loadPair(entry(base, i)) + electric : electric);
  }
}
