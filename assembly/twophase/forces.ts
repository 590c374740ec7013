// The velocity u = Σ f c + F/(2ρ), under
//
//   surface tension   [4β φ(φ − 1)(φ − ½) − κ ∇²φ] ∇φ, with β = 12σ/ξ and κ = 3σξ/2
//   pressure          −p̃ cs² ∇ρ
//   viscosity         ν (∇u + ∇uᵀ)·∇ρ, with the strain taken from the stress that f holds
//   weight            (ρ − ρ_ref) g, and any body force
//   an immersed body  2ρχ (U − u), for the u of all the others, which makes u = U where the share χ is 1
import { takeMoments } from "../lattice/moments";
import { isPlanar, loadOrZero, moment, setMoment, THIRD, X, Y, Z } from "../lattice/site";
import { splat } from "../simd/lanes";
import { Phases, Site } from "./phases";

/** @inline */
function withinUnit(value: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, splat(0)), splat(1));
}

/** φ overshoots a little, which a large ratio of densities cannot bear. @inline */
export function blend(phase: v128, light: f64, heavy: f64): v128 {
  return splat(light) + withinUnit(phase) * splat(heavy - light);
}

/** A body's surface is two cells thick. @inline */
export function solidShare(phases: Phases, at: usize): v128 {
  return withinUnit(splat(0.5) + splat(0.5 / phases.mesh.axes[0].spacing) * loadOrZero(phases.bodyDepth, at));
}

/** @inline */
function externalForce(phases: Phases, axis: i32, at: usize, density: v128): v128 {
  const weight = (density - splat(phases.referenceDensity)) * splat(phases.gravity[axis]);
  return weight + splat(phases.forceScale) * loadOrZero(phases.force[axis], at);
}

/** The acceleration by the body. @inline */
function pull(phases: Phases, axis: i32, at: usize, solid: v128, u: v128): v128 {
  return (solid + solid) * (loadOrZero(phases.bodyVelocity[axis], at) / splat(phases.latticeSpeed) - u);
}

/** Takes j_a j_b out of a raw moment of the second order. @inline */
function aboutFlux(k: usize, a: i32, b: i32): v128 {
  const stress = moment(k, a + b) - moment(k, a) * moment(k, b);
  setMoment(k, a + b, stress);
  return stress;
}

/** The site has φ and its derivatives. Leaves Σ f c and Σ f cc − jj in the moments. @inline */
export function accelerate(lattice: i32, phases: Phases, at: usize, k: usize, site: Site): void {
  const zero = splat(0);
  const half = splat(0.5);
  const planar = isPlanar(lattice);
  takeMoments(lattice, 2, phases.f.starts, at, k);
  const phase = site.phase;
  const density = blend(phase, phases.light.density, phases.heavy.density);
  const volume = splat(1) / density;
  const viscosity = blend(phase, phases.light.viscosity, phases.heavy.viscosity) * volume;
  const rate = splat(1) / (splat(3) * viscosity + half);
  const contrast = splat(phases.heavy.density - phases.light.density);
  const tension = phases.surfaceTension;
  const well = splat((48 * tension) / phases.width) * phase * (phase - splat(1)) * (phase - half);
  const potential = well - splat(1.5 * tension * phases.width) * site.laplacian;

  const xx = aboutFlux(k, X, X);
  const yy = aboutFlux(k, Y, Y);
  const xy = aboutFlux(k, X, Y);
  const zz = planar ? zero : aboutFlux(k, Z, Z);
  const yz = planar ? zero : aboutFlux(k, Y, Z);
  const xz = planar ? zero : aboutFlux(k, X, Z);
  const viscous = splat(-3) * rate * viscosity * contrast;
  const mean = planar ? half * (xx + yy) : splat(THIRD) * (xx + yy + zz);
  const normal = potential - splat(THIRD) * moment(k, 0) * contrast - viscous * mean;
  const gx = site.gx;
  const gy = site.gy;
  const gz = site.gz;
  const ex = externalForce(phases, 0, at, density);
  const ey = externalForce(phases, 1, at, density);
  const ez = planar ? zero : externalForce(phases, 2, at, density);
  let ax = volume * (ex + normal * gx + viscous * (xx * gx + xy * gy + xz * gz));
  let ay = volume * (ey + normal * gy + viscous * (xy * gx + yy * gy + yz * gz));
  let az = planar ? zero : volume * (ez + normal * gz + viscous * (xz * gx + yz * gy + zz * gz));
  if (phases.bodyDepth) {
    const solid = solidShare(phases, at);
    const bx = pull(phases, 0, at, solid, moment(k, X) + half * ax);
    const by = pull(phases, 1, at, solid, moment(k, Y) + half * ay);
    const bz = pull(phases, 2, at, solid, moment(k, Z) + half * az);
    ax += bx;
    ay += by;
    az += bz;
    // The weight of the fluid inside the body is no load on it.
    site.solid = solid;
    site.loadX = -(density * bx + solid * ex);
    site.loadY = -(density * by + solid * ey);
    site.loadZ = -(density * bz + solid * ez);
  }
  site.pressure = moment(k, 0);
  site.density = density;
  site.rate = rate;
  site.ax = ax;
  site.ay = ay;
  site.az = az;
  site.ux = moment(k, X) + half * ax;
  site.uy = moment(k, Y) + half * ay;
  site.uz = moment(k, Z) + half * az;
}
