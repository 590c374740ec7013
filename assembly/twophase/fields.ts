// The way between the populations and the fields, which have physical units.
import { Collision, Lattice } from "../lattice/codes";
import { addEquilibrium } from "../lattice/expand";
import { loadOrZero, THIRD } from "../lattice/site";
import { loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { rowBytes, rowOffset } from "../simd/mesh";
import { addFlowEquilibrium } from "./flow";
import { accelerate, blend, solidShare } from "./forces";
import { differentiate } from "./interface";
import { Phases, Site, siteIn } from "./phases";

/** @inline */
export function loadVelocity(phases: Phases, at: usize, site: Site): void {
  const scale = splat(1 / phases.latticeSpeed);
  site.ux = scale * loadPair(phases.velocity[0] + at);
  site.uy = scale * loadPair(phases.velocity[1] + at);
  site.uz = scale * loadOrZero(phases.velocity[2], at);
}

/** On a 2D grid the differences of D3Q19 are those of D2Q9. */
function probe(phases: Phases, at: usize, k: usize, site: Site): void {
  site.phase = loadPair(phases.phase + at);
  differentiate(Lattice.D3Q19, true, phases, at, site);
  if (phases.f.lattice == Lattice.D2Q9) accelerate(Lattice.D2Q9, phases, at, k, site);
  else accelerate(Lattice.D3Q19, phases, at, k, site);
}

/** @inline */
function storeVector(fields: StaticArray<usize>, at: usize, scale: f64, x: v128, y: v128, z: v128): void {
  storePair(fields[0] + at, splat(scale) * x);
  storePair(fields[1] + at, splat(scale) * y);
  if (fields[2]) storePair(fields[2] + at, splat(scale) * z);
}

/** Of a coupled flow. `solid` and `load` serve an immersed body. */
export function measureFlow(
  begin: i32,
  end: i32,
  scratch: usize,
  phases: Phases,
  density: usize,
  pressure: usize,
  solid: usize,
  load: StaticArray<usize>,
): void {
  const site = siteIn(scratch);
  const speed = phases.latticeSpeed;
  for (let row = begin; row < end; row++) {
    const start = rowOffset(phases.mesh, row);
    for (let at = start; at < start + rowBytes(phases.mesh); at += PAIR) {
      probe(phases, at, scratch, site);
      storePair(density + at, site.density);
      storePair(pressure + at, splat(THIRD * speed * speed) * site.density * site.pressure);
      storeVector(phases.velocity, at, speed, site.ux, site.uy, site.uz);
      if (!solid) continue;
      storePair(solid + at, site.solid);
      storeVector(load, at, 1 / phases.forceScale, site.loadX, site.loadY, site.loadZ);
    }
  }
}

/** @inline */
function withBody(phases: Phases, axis: i32, at: usize, u: v128): v128 {
  const own = loadOrZero(phases.bodyVelocity[axis], at) / splat(phases.latticeSpeed);
  return u + solidShare(phases, at) * (own - u);
}

/** The equilibria of the fields, with the body's velocity inside it. */
export function equilibratePhases(begin: i32, end: i32, scratch: usize, phases: Phases, pressure: usize): void {
  const site = siteIn(scratch);
  const zero = splat(0);
  const one = splat(1);
  const speed = phases.latticeSpeed;
  const complete = phases.collision != Collision.SingleRate;
  for (let row = begin; row < end; row++) {
    const start = rowOffset(phases.mesh, row);
    for (let at = start; at < start + rowBytes(phases.mesh); at += PAIR) {
      const phase = loadPair(phases.phase + at);
      loadVelocity(phases, at, site);
      if (phases.bodyDepth) {
        site.ux = withBody(phases, 0, at, site.ux);
        site.uy = withBody(phases, 1, at, site.uy);
        site.uz = withBody(phases, 2, at, site.uz);
      }
      if (phases.g.lattice == Lattice.D3Q7) {
        const carried = splat(4 * THIRD) * phase;
        addEquilibrium(
          phases.g,
          at,
          zero,
          false,
          scratch,
          phase,
          zero,
          zero,
          zero,
          carried * site.ux,
          carried * site.uy,
          carried * site.uz,
        );
      } else addEquilibrium(phases.g, at, zero, complete, scratch, phase, site.ux, site.uy, site.uz, zero, zero, zero);
      if (!phases.coupled) continue;
      const density = blend(phase, phases.light.density, phases.heavy.density);
      site.pressure = loadPair(pressure + at) / (splat(THIRD * speed * speed) * density);
      site.ax = site.ay = site.az = zero;
      addFlowEquilibrium(phases, at, scratch, site, zero, one, zero);
      // The probe finds u + a/2, and f must carry u − a/2.
      probe(phases, at, scratch, site);
      site.ux -= site.ax;
      site.uy -= site.ay;
      site.uz -= site.az;
      addFlowEquilibrium(phases, at, scratch, site, zero, one, zero);
    }
  }
}
