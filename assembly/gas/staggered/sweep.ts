// One stage, fused over tiles: a row's coefficients, its low fluxes, and then the update of the row that they complete.
// Rows around a tile are worked out again by its neighbour, in the same way, so the tiling leaves no trace.
import { DOUBLE, entry, loadPair, PAIR, splat, storePair } from "../../simd/lanes";
import { storeCells } from "./cells";
import { storeFaceFluxes } from "./faces";
import { FIRST, Scheme, siteAt, siteBeside, Stage, Tile } from "./stage";
import { storeEdgeFluxes, storeNormalFluxes } from "./stress";
import { updateCells, updateMomentum } from "./update";

const TILE_RECORD_BYTES: usize = 64;

/**
 * Turns a ghost that holds a wall's values into the first cell's mirror image in them. Plain means then give the wall's
 * values, and plain differences those over half a cell. For a wall across x, `bytes` is one double.
 */
function mirror(tile: Tile, axis: i32, ghost: usize, first: usize, bytes: usize): void {
  const rows = tile.scheme.site;
  const normalVelocity = rows.velocity + axis * tile.pitch;
  for (let row: usize = 0; row < rows.normalStress; row += tile.pitch) {
    if (row == normalVelocity) continue;
    if (bytes == DOUBLE) store<f64>(ghost + row, 2 * load<f64>(ghost + row) - load<f64>(first + row));
    else
      for (let x = row; x < row + bytes; x += PAIR)
        storePair(ghost + x, splat(2) * loadPair(ghost + x) - loadPair(first + x));
  }
}

function mirrorAtWalls(tile: Tile, j: i32, k: i32, lastInX: bool): void {
  const tables = tile.scheme.tables;
  const mesh = tile.scheme.mesh;
  const site = siteAt(tile, j, k);
  if (tables[0].lowWall && tile.x0 == 0) mirror(tile, 0, site + FIRST - DOUBLE, site + FIRST, DOUBLE);
  if (tables[0].highWall && lastInX) mirror(tile, 0, site + tile.end, site + tile.end - DOUBLE, DOUBLE);
  for (let a = 1; a < mesh.dimension; a++) {
    const index = a == 1 ? j : k;
    const below = siteBeside(tile, j, k, a, -1);
    if (tables[a].lowWall && index == 0) mirror(tile, a, below, site, tile.end + DOUBLE);
    if (tables[a].highWall && index == mesh.axes[a].cells) mirror(tile, a, site, below, tile.end + DOUBLE);
  }
}

function sweepTile(tile: Tile, z0: i32): void {
  const mesh = tile.scheme.mesh;
  const dimension = mesh.dimension;
  const y0 = tile.y0;
  const y1 = min(y0 + tile.scheme.tile[1], mesh.axes[1].cells);
  const z1 = min(z0 + tile.scheme.tile[2], mesh.axes[2].cells);
  const lastInX = tile.x0 + tile.scheme.tile[0] >= mesh.axes[0].cells;
  const yHalo = i32(dimension > 1);
  const zHalo = i32(dimension > 2);
  for (let k = z0 - zHalo; k < z1 + zHalo; k++) {
    for (let j = y0 - yHalo; j < y1 + yHalo; j++) {
      storeCells(tile, j, k);
      storeNormalFluxes(tile, j, k);
      mirrorAtWalls(tile, j, k, lastInX);
      if (j < y0 || k < z0) continue;

      if (j < y1 && k < z1) storeFaceFluxes(tile, j, k, 0);
      if (yHalo && k < z1) {
        storeFaceFluxes(tile, j, k, 1);
        storeEdgeFluxes(tile, j, k, 0, 1);
      }
      if (zHalo && j < y1) {
        storeFaceFluxes(tile, j, k, 2);
        storeEdgeFluxes(tile, j, k, 0, 2);
      }
      if (zHalo) storeEdgeFluxes(tile, j, k, 1, 2);

      // The last tile along an axis also has that axis's high faces.
      const yReady = j - yHalo >= y0;
      const zReady = k - zHalo >= z0;
      if (yReady && zReady) {
        updateCells(tile, j - yHalo, k - zHalo);
        updateMomentum(tile, j - yHalo, k - zHalo, 0, tile.end + (lastInX ? DOUBLE : 0));
      }
      if (yHalo && zReady && (j < y1 || j == mesh.axes[1].cells)) updateMomentum(tile, j, k - zHalo, 1, tile.end);
      if (zHalo && yReady && (k < z1 || k == mesh.axes[2].cells)) updateMomentum(tile, j - 1, k, 2, tile.end);
    }
  }
}

/** The range runs over tiles, x fastest. Scratch: the tile's record, the work rows, and two planes of sites. */
export function advanceStaggered(begin: i32, end: i32, scratch: usize, scheme: Scheme, stage: Stage): void {
  const axes = scheme.mesh.axes;
  const size = scheme.tile;
  const alongX = (axes[0].cells + size[0] - 1) / size[0];
  const alongY = (axes[1].cells + size[1] - 1) / size[1];
  const tile = changetype<Tile>(scratch);
  tile.scheme = scheme;
  tile.stage = stage;
  tile.pitch = scheme.work.transport.pitch;
  tile.work = scratch + TILE_RECORD_BYTES;
  tile.sites = tile.work + scheme.work.bytes;
  for (let index = begin; index < end; index++) {
    tile.x0 = (index % alongX) * size[0];
    tile.y0 = ((index / alongX) % alongY) * size[1];
    tile.end = entry(FIRST, min(size[0], axes[0].cells - tile.x0));
    sweepTile(tile, (index / (alongX * alongY)) * size[2]);
  }
}
