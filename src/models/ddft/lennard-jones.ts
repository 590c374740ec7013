// The attractive part of the Lennard-Jones potential, 4(r⁻¹² − r⁻⁶) beyond r = 1, in units of σ and ε. On a grid of fewer
// than three dimensions it is integrated over the missing ones. Only arithmetic is used, which is the same on any engine.

/** ∫K */
export const LENNARD_JONES_INTEGRAL = (-32 * Math.PI) / 9;

const GAUSS_POINT = Math.sqrt(1 / 12);
const LINE_PANELS = 24;
/** Boxes are halved down to these sides: where they meet the kink at r = 1, and elsewhere over their distance. */
const FINEST = { kink: 1 / 16, smooth: 1 / 6 };

function inSpace(square: number): number {
  const sixth = 1 / (square * square * square);
  return square > 1 ? 4 * sixth * (sixth - 1) : 0;
}

/** 2∫ dz from the core's edge, with z = edge + reach · t/(1 − t). */
function inPlane(square: number): number {
  const edge = Math.sqrt(Math.max(0, 1 - square));
  const reach = Math.sqrt(Math.max(1, square)) / 2;
  let sum = 0;
  for (let point = 0; point < 2 * LINE_PANELS; point++) {
    const t = ((point >> 1) + 0.5 + (point & 1 ? GAUSS_POINT : -GAUSS_POINT)) / LINE_PANELS;
    const z = edge + (reach * t) / (1 - t);
    sum += inSpace(square + z * z) / ((1 - t) * (1 - t));
  }
  return (reach * sum) / LINE_PANELS;
}

function onLine(square: number): number {
  const fourth = 1 / (square * square);
  return square > 1 ? Math.PI * fourth * ((0.8 * fourth) / square - 2) : -1.2 * Math.PI;
}

const squareOf = (point: readonly number[]): number => point.reduce((sum, x) => sum + x * x, 0);

/** At a separation with one entry for each dimension. */
export function lennardJones(point: readonly number[]): number {
  return [onLine, inPlane, inSpace][point.length - 1](squareOf(point));
}

/** The mean over a box, by Gauss's two-point rule on adaptive halves. */
export function meanLennardJones(centre: readonly number[], sides: readonly number[]): number {
  const nearest = squareOf(centre.map((x, axis) => Math.max(0, Math.abs(x) - sides[axis] / 2)));
  const farthest = squareOf(centre.map((x, axis) => Math.abs(x) + sides[axis] / 2));
  const longest = Math.max(...sides);
  const finest = nearest < 1 && farthest > 1 ? FINEST.kink : FINEST.smooth * Math.sqrt(Math.max(1, nearest));
  if (longest > finest) {
    const axis = sides.indexOf(longest);
    const half = (sign: number): number =>
      meanLennardJones(centre.with(axis, centre[axis] + (sign * longest) / 4), sides.with(axis, longest / 2));
    return centre[axis] === 0 ? half(1) : (half(-1) + half(1)) / 2;
  }
  const corners = 1 << centre.length;
  let sum = 0;
  for (let corner = 0; corner < corners; corner++)
    sum += lennardJones(centre.map((x, axis) => x + ((corner >> axis) & 1 ? GAUSS_POINT : -GAUSS_POINT) * sides[axis]));
  return sum / corners;
}
