// One pass collides both sets of populations in place.
import { Collision, Lattice } from "../lattice/codes";
import { noteFaults } from "../lattice/site";
import { entry, loadPair, splat } from "../simd/lanes";
import { rowOffset } from "../simd/mesh";
import { loadVelocity } from "./fields";
import { collideFlow } from "./flow";
import { accelerate } from "./forces";
import { collidePhase, differentiate } from "./interface";
import { Phases, siteIn } from "./phases";

/** A φ of this size has left all meaning behind. */
const WILD_PHASE: f64 = 4;

/** The first three are constants where speed matters. @inline */
function collideRows(
  lattice: i32,
  coupled: bool,
  direct: bool,
  begin: i32,
  end: i32,
  scratch: usize,
  phases: Phases,
  faults: usize,
): void {
  const mesh = phases.mesh;
  const sites = mesh.axes[0].cells;
  const rows = mesh.axes[1].cells * mesh.axes[2].cells;
  const site = siteIn(scratch);
  for (let row = begin; row < end; row++) {
    const start = rowOffset(mesh, row);
    for (let index = 0; index < sites; index += 2) {
      const at = entry(start, index);
      site.phase = loadPair(phases.phase + at);
      if (coupled || !phases.localNormal) differentiate(lattice, coupled, phases, at, site);
      if (coupled) {
        accelerate(lattice, phases, at, scratch, site);
        collideFlow(lattice, direct, phases, at, scratch, site);
      } else loadVelocity(phases, at, site);
      collidePhase(lattice, direct, phases, at, scratch, site);
      const slow = f64x2.lt(site.ux * site.ux + site.uy * site.uy + site.uz * site.uz, splat(1));
      noteFaults(slow & f64x2.lt(f64x2.abs(site.phase), splat(WILD_PHASE)), faults, row, rows, index, sites);
    }
  }
}

/** @inline */
function collide(lattice: i32, begin: i32, end: i32, scratch: usize, phases: Phases, faults: usize): void {
  if (phases.collision != Collision.CentralMoments)
    collideRows(lattice, phases.coupled, false, begin, end, scratch, phases, faults);
  else if (phases.coupled) collideRows(lattice, true, true, begin, end, scratch, phases, faults);
  else collideRows(lattice, false, true, begin, end, scratch, phases, faults);
}

export function collideD2Q9(begin: i32, end: i32, scratch: usize, phases: Phases, faults: usize): void {
  collide(Lattice.D2Q9, begin, end, scratch, phases, faults);
}

export function collideD3Q19(begin: i32, end: i32, scratch: usize, phases: Phases, faults: usize): void {
  collide(Lattice.D3Q19, begin, end, scratch, phases, faults);
}

export function collideD3Q7(begin: i32, end: i32, scratch: usize, phases: Phases, faults: usize): void {
  collideRows(Lattice.D3Q7, false, false, begin, end, scratch, phases, faults);
}
