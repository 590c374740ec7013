// The divergence of the fluxes, gravity, and the Runge-Kutta average.
import { DOUBLE, keptWhere, loadPair, PAIR, splat, storePair } from "../../simd/lanes";
import { stageAverage } from "../../simd/runge-kutta";
import { FIRST, offsetAt, siteAt, siteBeside, tableAt, Tile, weightPair } from "./stage";

/** rate −= scale (high − low) @inline */
function subtractDifference(rate: usize, end: usize, scale: f64, high: usize, low: usize): void {
  for (let x = FIRST; x < end; x += PAIR) {
    storePair(rate + x, loadPair(rate + x) - splat(scale) * (loadPair(high + x) - loadPair(low + x)));
  }
}

/** rate = −∇·F, where F_a is the row `row + a across` of this site and of the next along a. */
function storeConvergence(tile: Tile, j: i32, k: i32, rate: usize, row: usize, across: usize): void {
  const axes = tile.scheme.mesh.axes;
  const dimension = tile.scheme.mesh.dimension;
  const site = siteAt(tile, j, k);
  // A flat axis takes the difference of the fluxes along x with themselves.
  const lowX = site + row;
  const lowY = dimension > 1 ? lowX + across : lowX;
  const lowZ = dimension > 2 ? lowY + across : lowX;
  const highY = dimension > 1 ? lowY + siteAt(tile, j + 1, k) - site : lowX;
  const highZ = dimension > 2 ? lowZ + siteAt(tile, j, k + 1) - site : lowX;
  const overX = splat(1 / axes[0].spacing);
  const overY = splat(dimension > 1 ? 1 / axes[1].spacing : 0);
  const overZ = splat(dimension > 2 ? 1 / axes[2].spacing : 0);
  for (let x = FIRST, end = tile.end; x < end; x += PAIR) {
    const alongX = overX * (loadPair(lowX + x) - loadPair(lowX + x + DOUBLE));
    const alongY = overY * (loadPair(lowY + x) - loadPair(highY + x));
    storePair(rate + x, alongX + alongY + overZ * (loadPair(lowZ + x) - loadPair(highZ + x)));
  }
}

function storeResult(tile: Tile, rate: usize, start: usize, input: usize, output: usize): void {
  const kept = tile.stage.kept;
  const step = splat(tile.stage.rate * tile.scheme.timeStep);
  for (let x = FIRST, end = tile.end; x < end; x += PAIR) {
    storePair(output + x, stageAverage(kept, loadPair(start + x), loadPair(input + x), step * loadPair(rate + x)));
  }
}

/** Density, species and energy. The sites one higher on every axis must be there. */
export function updateCells(tile: Tile, j: i32, k: i32): void {
  const scheme = tile.scheme;
  const stage = tile.stage;
  const axes = scheme.mesh.axes;
  const dimension = scheme.mesh.dimension;
  const species = scheme.mixture.species;
  const site = siteAt(tile, j, k);
  const at = offsetAt(tile, j, k);
  const pitch = tile.pitch;
  const end = tile.end;
  const rate = tile.work + scheme.work.spare;

  for (let x = FIRST; x < end; x += PAIR) storePair(rate + x, splat(0));
  for (let a = 0; a < dimension; a++) {
    const momentum = stage.input.momentum[a] + at;
    subtractDifference(rate, end, 1 / axes[a].spacing, momentum + axes[a].stride, momentum);
  }
  storeResult(tile, rate, stage.start.density + at, stage.input.density + at, stage.output.density + at);

  for (let s = 0; s < species; s++) {
    storeConvergence(tile, j, k, rate, scheme.site.faceFluxes + s * pitch, species * pitch);
    if (s == species - 1) break;
    storeResult(
      tile,
      rate,
      stage.start.partialDensities[s] + at,
      stage.input.partialDensities[s] + at,
      stage.output.partialDensities[s] + at,
    );
  }

  // The last rate is the energy's. It lacks the work of the shear stresses and of gravity.
  for (let b = 0; b < dimension; b++) {
    const upB = siteBeside(tile, j, k, b, 1) - site;
    for (let a = 0; a < b; a++) {
      const upA = siteBeside(tile, j, k, a, 1) - site;
      const sum = site + scheme.site.edgeFluxes + (4 * (a + b - 1) + 2) * pitch;
      const difference = sum + pitch;
      for (let x = FIRST; x < end; x += PAIR) {
        const diagonal = loadPair(sum + upA + upB + x) - loadPair(sum + x);
        const across = loadPair(difference + upA + x) - loadPair(difference + upB + x);
        storePair(rate + x, loadPair(rate + x) - diagonal - across);
      }
    }
    const momentum = stage.input.momentum[b] + at;
    const halfGravity = 0.5 * scheme.gravity[b];
    for (let x = FIRST, stride = axes[b].stride; x < (halfGravity == 0 ? 0 : end); x += PAIR) {
      storePair(
        rate + x,
        loadPair(rate + x) + splat(halfGravity) * (loadPair(momentum + x) + loadPair(momentum + x + stride)),
      );
    }
  }
  storeResult(tile, rate, stage.start.energy + at, stage.input.energy + at, stage.output.energy + at);
}

/** Component a on the low faces, up to `end`. The sites one lower along a and one higher across it must be there. */
export function updateMomentum(tile: Tile, j: i32, k: i32, a: i32, end: usize): void {
  const scheme = tile.scheme;
  const stage = tile.stage;
  const axes = scheme.mesh.axes;
  const site = siteAt(tile, j, k);
  const down = siteBeside(tile, j, k, a, -1) - site;
  const rate = tile.work + scheme.work.spare;

  const flux = site + scheme.site.normalFlux + a * tile.pitch;
  const density = site + scheme.site.density;
  const halfGravity = splat(0.5 * scheme.gravity[a]);
  const overSpacing = splat(1 / axes[a].spacing);
  for (let x = FIRST; x < end; x += PAIR) {
    const weight = halfGravity * (loadPair(density + x) + loadPair(density + x + down));
    storePair(rate + x, weight - overSpacing * (loadPair(flux + x) - loadPair(flux + x + down)));
  }
  for (let b = 0; b < scheme.mesh.dimension; b++) {
    const row = scheme.site.edgeFluxes + (4 * (a + b - 1) + i32(a > b)) * tile.pitch;
    if (b != a) subtractDifference(rate, end, 1 / axes[b].spacing, siteBeside(tile, j, k, b, 1) + row, site + row);
  }

  const at = offsetAt(tile, j, k);
  const start = stage.start.momentum[a] + at;
  const input = stage.input.momentum[a] + at;
  const output = stage.output.momentum[a] + at;
  const kept = stage.kept;
  const step = splat(stage.rate * scheme.timeStep);
  const open = tableAt(tile, scheme.tables[a].open, a, j, k);
  for (let x = FIRST; x < end; x += PAIR) {
    const result = stageAverage(kept, loadPair(start + x), loadPair(input + x), step * loadPair(rate + x));
    storePair(output + x, keptWhere(weightPair(open, a, x), result));
  }
}
