// One Runge-Kutta stage of the collocated scheme of Donev et al. (2010), on a periodic grid. Every variable lives on
// cells. The stress is split: η ∇v on faces (MAC), and ζ ∇·v on corners (Fortin), each with noise of its own.
import { DOUBLE, entry, loadPair, PAIR, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { NoiseTerm, stageAverage, stageNormals } from "../simd/runge-kutta";

/** base + slope √T */
@unmanaged
export class Coefficient {
  base: f64;
  slope: f64;
}

@unmanaged
export class CollocatedFluid {
  mesh: Mesh;
  /** Room for these on cells, and for the corners' stress. */
  velocity: StaticArray<usize>;
  temperature: usize;
  rootTemperature: usize;
  cornerStress: usize;
  /** p = gasConstant ρT, and e = specificHeat ρT + ρv²/2. Without an energy, T is `fixedTemperature`. */
  gasConstant: f64;
  specificHeat: f64;
  fixedTemperature: f64;
  viscosity: Coefficient;
  dilatation: Coefficient;
  conductivity: Coefficient;
  gravity: StaticArray<f64>;
  timeStep: f64;
  /** 2εk_B/(ΔV Δt) */
  stressNoise: f64;
  heatNoise: f64;
}

@unmanaged
export class CollocatedStage {
  /** Each is the density, the momentum by axis, and the energy if there is one. */
  start: StaticArray<usize>;
  input: StaticArray<usize>;
  output: StaticArray<usize>;
  kept: f64;
  rate: f64;
  /** Face stresses [dimension · normal + component], the corners' stress, then heat fluxes. */
  noise: StaticArray<NoiseTerm>;
}

/** @inline */
function valueAt(coefficient: Coefficient, rootTemperature: v128): v128 {
  return splat(coefficient.base) + splat(coefficient.slope) * rootTemperature;
}

/** The sum of the strides of the axes in a set of bits. @inline */
function stridesOf(mesh: Mesh, axes: i32): usize {
  return (axes & 1) * mesh.axes[0].stride + ((axes >> 1) & 1) * mesh.axes[1].stride + (axes >> 2) * mesh.axes[2].stride;
}

/** Over pairs of the padded arrays, from `first` bytes, which is negative, on. A T or ρ that is not positive gives NaN. */
export function storePrimitives(
  begin: i32,
  end: i32,
  fluid: CollocatedFluid,
  state: StaticArray<usize>,
  first: i32,
): void {
  const dimension = fluid.mesh.dimension;
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const at = entry(first, i);
    const density = loadPair(state[0] + at);
    const volume = (splat(1) / density) | f64x2.le(density, splat(0));
    let squares = splat(0);
    for (let a = 0; a < dimension; a++) {
      const v = loadPair(state[1 + a] + at) * volume;
      storePair(fluid.velocity[a] + at, v);
      squares += v * v;
    }
    let temperature = splat(fluid.fixedTemperature);
    if (state.length > 1 + dimension) {
      temperature = (loadPair(state[1 + dimension] + at) * volume - splat(0.5) * squares) / splat(fluid.specificHeat);
    }
    storePair(fluid.temperature + at, temperature);
    storePair(fluid.rootTemperature + at, squareRoot(temperature));
  }
}

/** Π = ζ ∇·v + √(2ζk_BT/(ΔV Δt)) N at the low corner of each cell, over pairs of the padded arrays. */
export function storeCornerStress(begin: i32, end: i32, fluid: CollocatedFluid, noise: StaticArray<NoiseTerm>): void {
  const mesh = fluid.mesh;
  const dimension = mesh.dimension;
  const share = 1 / f64(1 << dimension);
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const at = entry(0, i);
    let divergence = splat(0);
    let temperature = splat(0);
    let root = splat(0);
    for (let below = 0; below < 1 << dimension; below++) {
      const cell = at - stridesOf(mesh, below);
      temperature += splat(share) * loadPair(fluid.temperature + cell);
      root += splat(share) * loadPair(fluid.rootTemperature + cell);
      for (let a = 0; a < dimension; a++) {
        divergence +=
          splat((((below >> a) & 1 ? -2 : 2) * share) / mesh.axes[a].spacing) * loadPair(fluid.velocity[a] + cell);
      }
    }
    const dilatation = valueAt(fluid.dilatation, root);
    const random =
      squareRoot(splat(fluid.stressNoise) * dilatation * temperature) * stageNormals(noise, dimension * dimension, at);
    storePair(fluid.cornerStress + at, dilatation * divergence + random);
  }
}

/** The fourth-order value on the face below a cell. @inline */
function interpolated(cell: usize, stride: usize): v128 {
  const near = loadPair(cell - stride) + loadPair(cell);
  const far = loadPair(cell - 2 * stride) + loadPair(cell + stride);
  return splat(7.0 / 12.0) * near - splat(1.0 / 12.0) * far;
}

/** @inline */
function faceMean(cell: usize, stride: usize): v128 {
  return splat(0.5) * (loadPair(cell - stride) + loadPair(cell));
}

/** The flux of each variable through the low a-faces of `bytes` of cells, in rows `pitch` apart. */
function storeFluxes(
  fluid: CollocatedFluid,
  stage: CollocatedStage,
  a: i32,
  offset: usize,
  bytes: usize,
  fluxes: usize,
  pitch: usize,
): void {
  const mesh = fluid.mesh;
  const dimension = mesh.dimension;
  const state = stage.input;
  const hasEnergy = state.length > 1 + dimension;
  const stride = mesh.axes[a].stride;
  const overSpacing = splat(1 / mesh.axes[a].spacing);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const at = offset + x;
    const density = interpolated(state[0] + at, stride);
    const massFlux = interpolated(state[1 + a] + at, stride);
    const volume = splat(1) / density;
    const normalVelocity = massFlux * volume;
    const temperature = faceMean(fluid.temperature + at, stride);
    const root = faceMean(fluid.rootTemperature + at, stride);
    const viscosity = valueAt(fluid.viscosity, root);
    const amplitude = squareRoot(splat(fluid.stressNoise) * viscosity * temperature);
    let corners = splat(0);
    for (let above = 0; above < 1 << dimension; above++) {
      if (!((above >> a) & 1)) corners += loadPair(fluid.cornerStress + at + stridesOf(mesh, above));
    }

    let squares = splat(0);
    let work = splat(0);
    for (let b = 0; b < dimension; b++) {
      const momentum = interpolated(state[1 + b] + at, stride);
      const v = fluid.velocity[b] + at;
      let stress =
        viscosity * overSpacing * (loadPair(v) - loadPair(v - stride)) +
        amplitude * stageNormals(stage.noise, dimension * a + b, at);
      if (b == a) stress += splat(2 / f64(1 << dimension)) * corners;
      storePair(fluxes + (1 + b) * pitch + x, momentum * normalVelocity - stress);
      squares += momentum * momentum;
      work += stress * faceMean(v, stride);
    }

    let pressure = splat(fluid.gasConstant * fluid.fixedTemperature) * density;
    if (hasEnergy) {
      const energy = interpolated(state[1 + dimension] + at, stride);
      pressure = splat(fluid.gasConstant / fluid.specificHeat) * (energy - splat(0.5) * squares * volume);
      const conductivity = valueAt(fluid.conductivity, root);
      const conducted =
        conductivity * overSpacing * (loadPair(fluid.temperature + at) - loadPair(fluid.temperature + at - stride));
      const random =
        squareRoot(splat(fluid.heatNoise) * conductivity) *
        temperature *
        stageNormals(stage.noise, dimension * dimension + 1 + a, at);
      storePair(fluxes + (1 + dimension) * pitch + x, (energy + pressure) * normalVelocity - work - conducted - random);
    }
    storePair(fluxes + x, massFlux);
    storePair(fluxes + (1 + a) * pitch + x, loadPair(fluxes + (1 + a) * pitch + x) + pressure);
  }
}

/** Scratch: three rows for each variable, each two pairs longer than a row of cells. */
export function advanceCollocated(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: CollocatedFluid,
  stage: CollocatedStage,
): void {
  const mesh = fluid.mesh;
  const variables = stage.input.length;
  const bytes = rowBytes(mesh);
  const pitch = (bytes & ~DOUBLE) + 2 * PAIR;
  const changes = scratch;
  const low = changes + variables * pitch;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    memory.fill(changes, 0, variables * pitch);
    for (let a = 0; a < mesh.dimension; a++) {
      const high = low + (a == 0 ? DOUBLE : variables * pitch);
      storeFluxes(fluid, stage, a, offset, a == 0 ? bytes + DOUBLE : bytes, low, pitch);
      if (a > 0) storeFluxes(fluid, stage, a, offset + mesh.axes[a].stride, bytes, high, pitch);
      const scale = splat(fluid.timeStep / mesh.axes[a].spacing);
      for (let variable = 0; variable < variables; variable++) {
        // Gravity gives the momentum ρg, and the energy j·g.
        const weighs = variable == 1 + a || variable > mesh.dimension;
        const weight = splat(weighs ? fluid.timeStep * fluid.gravity[a] : 0);
        const source = stage.input[variable > mesh.dimension ? 1 + a : 0] + offset;
        for (let x: usize = 0, at: usize = variable * pitch; x < bytes; x += PAIR, at += PAIR) {
          storePair(
            changes + at,
            loadPair(changes + at) - scale * (loadPair(high + at) - loadPair(low + at)) + weight * loadPair(source + x),
          );
        }
      }
    }
    for (let variable = 0; variable < variables; variable++) {
      const start = stage.start[variable] + offset;
      const input = stage.input[variable] + offset;
      const output = stage.output[variable] + offset;
      for (let x: usize = 0, change = changes + variable * pitch; x < bytes; x += PAIR) {
        storePair(
          output + x,
          stageAverage(stage.kept, loadPair(start + x), loadPair(input + x), splat(stage.rate) * loadPair(change + x)),
        );
      }
    }
  }
}
