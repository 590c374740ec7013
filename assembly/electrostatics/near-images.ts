// The near field of the images in the faces of a slab. No image of a neighbour is closer than the neighbour itself, so
// each batch of real pairs is used again with other heights. With r = below · above, the images of z lie at
//   −z − 2mH and 2H − z + 2mH, with the strengths below · rᵐ and above · rᵐ,   and at z ± 2(m + 1)H with rᵐ⁺¹.
import { Cells, particleAt } from "../particles/cells";
import { BATCH_BYTES, Neighbours, NEIGHBOURS } from "../particles/neighbours";
import { splat } from "../simd/lanes";
import { accumulate, evaluateBatch, NearField } from "./near-field";

/** The image at which the separation along z is shift + turn · dz. With `oneWay`, the neighbours get nothing back. */
function addImage(
  cells: Cells,
  near: NearField,
  slot: i32,
  batch: usize,
  end: usize,
  oneWay: bool,
  strength: f64,
  shift: f64,
  turn: f64,
): void {
  const limit = splat(cells.cutoff * cells.cutoff);
  const images = batch + BATCH_BYTES;
  let top = images;
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const image = changetype<Neighbours>(top);
    const dz = splat(shift) + splat(turn) * pair.dz;
    const squared = pair.dx * pair.dx + pair.dy * pair.dy + dz * dz;
    image.dx = pair.dx;
    image.dy = pair.dy;
    image.dz = dz;
    image.squared = squared;
    image.value = splat(strength) * pair.value;
    image.targetA = pair.targetA;
    image.targetB = pair.targetB;
    top += NEIGHBOURS * usize(v128.any_true(f64x2.lt(squared, limit)));
  }
  if (top == images) return;
  const charge = oneWay ? 0 : strength * particleAt(cells, slot).value;
  evaluateBatch(near, cells.cutoff, images, top);
  accumulate(near.sums, slot, splat(charge), f64x2(turn * charge, charge), images, top);
}

export function addImages(cells: Cells, near: NearField, slot: i32, batch: usize, end: usize, oneWay: bool): void {
  const height = cells.box.cz;
  const z = particleAt(cells, slot).z;
  const round = near.below * near.above;
  for (let gap = 0.0, strength = 1.0; gap < cells.cutoff && strength != 0; gap += 2 * height, strength *= round) {
    if (near.below != 0 && gap + z < cells.cutoff)
      addImage(cells, near, slot, batch, end, oneWay, strength * near.below, gap + 2 * z, -1);
    if (near.above != 0 && gap + height - z < cells.cutoff)
      addImage(cells, near, slot, batch, end, oneWay, strength * near.above, -gap - 2 * (height - z), -1);
    if (round != 0 && gap + height < cells.cutoff) {
      addImage(cells, near, slot, batch, end, oneWay, strength * round, gap + 2 * height, 1);
      addImage(cells, near, slot, batch, end, oneWay, strength * round, -gap - 2 * height, 1);
    }
  }
}

/** The images straight above and below a charge. The second lane is out of reach. */
export function addOwnImages(cells: Cells, near: NearField, slot: i32, batch: usize): void {
  const own = changetype<Neighbours>(batch);
  own.dx = f64x2(0, 2 * cells.cutoff);
  own.dy = own.dz = splat(0);
  own.value = splat(particleAt(cells, slot).value);
  own.targetA = own.targetB = slot;
  addImages(cells, near, slot, batch, batch + NEIGHBOURS, true);
}
