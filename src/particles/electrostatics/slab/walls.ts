// What the walls add, in closed form. Potentials are in units of the coupling, so that ∇²φ = −4πρ.
import type { Waves } from "../../../../build/kernels/electrostatics.js";
import { Planner } from "../../../numerics/fft/planner.js";
import { planComplex } from "../../../numerics/fft/plans.js";
import { InputError } from "../../../runtime/errors.js";
import { Workspace } from "../../../runtime/workspace.js";
import type { FramedBox } from "../../box.js";
import type { Kernels } from "../ewald-sum.js";
import { SIDES, type Samples, type SlabProblem } from "./spec.js";

type Complex = [number, number];

/** A wave this far below a pattern's largest sample is round-off of its transform. */
const FAINT = 1e-15;
const WAVE_DOUBLES = 8;

/** The waves (mx, my, amplitude) of a half-plane whose real parts sum to the pattern less its mean. */
function wavesOf(owner: Workspace, kernels: Kernels, { counts, values }: Samples): [number, number, Complex][] {
  if (values.length === 1) return [];
  const [nx, ny] = counts;
  const workspace = Workspace.open({ runtime: owner.runtime });
  try {
    const spectrum = workspace.float64(2 * values.length);
    values.forEach((value, i) => (spectrum[2 * i] = value));
    const transform = planComplex(new Planner(workspace, kernels.fft), [nx, ny, 1], { forward: true });
    transform.run(spectrum.byteOffset, spectrum.byteOffset);
    const faint = FAINT * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const waves: [number, number, Complex][] = [];
    for (let mx = 0; 2 * mx <= nx; mx++) {
      for (let my = mx === 0 ? 1 : -Math.floor(ny / 2); 2 * my <= ny; my++) {
        // The shortest wave of an even axis is shared between its two signs.
        const scale = ((2 * mx === nx ? 1 : 2) * (2 * Math.abs(my) === ny ? 0.5 : 1)) / values.length;
        const at = 2 * (mx + nx * ((my + ny) % ny));
        const amplitude: Complex = [scale * spectrum[at], scale * spectrum[at + 1]];
        if (Math.abs(amplitude[0]) + Math.abs(amplitude[1]) > faint) waves.push([mx, my, amplitude]);
      }
    }
    return waves;
  } finally {
    workspace.dispose();
  }
}

/** The field of the walls' patterns, and its energy with no charges present. */
export function planWaves(
  workspace: Workspace,
  kernels: Kernels,
  { walls, coupling }: SlabProblem,
  box: FramedBox,
): { pattern: Waves; energy: number } {
  const merged = new Map<string, { mx: number; my: number; k: number; vector: number[]; given: Complex[] }>();
  for (const [index, side] of SIDES.entries()) {
    for (const [mx, my, amplitude] of wavesOf(workspace, kernels, walls[side].given)) {
      const [kx, ky] = [(2 * Math.PI * mx) / box.ax, (2 * Math.PI * my) / box.by];
      const given = SIDES.map((): Complex => [0, 0]);
      const wave = merged.get(`${mx} ${my}`) ?? { mx, my, k: Math.sqrt(kx * kx + ky * ky), vector: [kx, ky], given };
      wave.given[index] = amplitude;
      merged.set(`${mx} ${my}`, wave);
    }
  }
  const sorted = [...merged.values()].sort((a, b) => a.k - b.k);
  const mostX = sorted.reduce((most, { mx }) => Math.max(most, mx), 0);
  const mostY = sorted.reduce((most, { my }) => Math.max(most, Math.abs(my)), 0);
  const waves = workspace.float64(WAVE_DOUBLES * sorted.length + 1);
  const words = new Int32Array(waves.buffer, waves.byteOffset, 2 * waves.length);
  const both = SIDES.map((side) => walls[side]);
  let energy = 0;
  sorted.forEach(({ mx, my, k, vector, given }, index) => {
    const e = kernels.particles.exp(-k * box.cz);
    const at = WAVE_DOUBLES * index;
    for (const part of [0, 1]) {
      // Each wall's own wave, and then that with all its reflections.
      const own = both.map(({ electrode, strength }, side) =>
        electrode ? given[side][part] / coupling : (2 * Math.PI * (1 + strength) * given[side][part]) / k,
      );
      const series = 1 / (1 - both[0].strength * both[1].strength * e * e);
      const total = both.map(({ strength }, side) => series * (own[side] + strength * e * own[1 - side]));
      both.forEach(({ electrode }, side) => {
        const [leaving, arriving] = [total[side], e * total[1 - side]];
        const charge = electrode ? (-k * (leaving - arriving)) / (4 * Math.PI) : given[side][part];
        energy += (coupling * box.ax * box.by * charge * (leaving + arriving)) / 4;
        waves[at + 2 * side + part] = leaving;
      });
    }
    waves.set([...vector, k], at + 4);
    words.set([mx + mostX, my + mostY], 2 * (at + 7));
  });
  return { pattern: { waves, count: sorted.length, mostX, mostY }, energy };
}

/** The plane average of the charges' own potential, and its slope, at the lower and the upper wall. */
export type PlaneAverage = Record<"values" | "slopes", [number, number]>;

/**
 * The potential offset + slope · z that completes the plane average, and the uniform walls' share of the energy:
 * ½ ∫σφ, which an electrode's battery turns into −½ ∫σφ. No field escapes. Without electrodes, the mean potentials of
 * the two walls sum to zero.
 */
export function uniformField(
  { walls: { below, above }, coupling }: SlabProblem,
  { ax, by, cz: height }: FramedBox,
  { values, slopes }: PlaneAverage,
): Record<"offset" | "slope" | "energy", number> {
  // What each wall asks: an electrode of the linear term's value, and any other of its slope.
  const low = below.electrode ? below.given.mean / coupling - values[0] : -4 * Math.PI * below.given.mean - slopes[0];
  const high = above.electrode ? above.given.mean / coupling - values[1] : 4 * Math.PI * above.given.mean - slopes[1];
  let slope = (low + high) / 2;
  if (below.electrode) slope = above.electrode ? (high - low) / height : high;
  else if (above.electrode) slope = low;
  let offset = -(values[0] + values[1] + slope * height) / 2;
  if (below.electrode) offset = low;
  else if (above.electrode) offset = high - slope * height;
  const atBelow = (below.electrode ? 1 : -1) * (slopes[0] + slope) * (values[0] + offset);
  const atAbove = (above.electrode ? -1 : 1) * (slopes[1] + slope) * (values[1] + offset + slope * height);
  return { offset, slope, energy: (coupling * ax * by * (atBelow + atAbove)) / (8 * Math.PI) };
}

/** Between dielectrics, a net charge would have an infinite energy. One that the tolerance cannot see is let through. */
export function requireNeutral({ walls, tolerance }: SlabProblem, area: number, charges: ArrayLike<number>): void {
  if (walls.below.electrode || walls.above.electrode) return;
  let [net, size, largest] = [0, 0, 0];
  for (let i = 0; i < charges.length; i++) {
    net += charges[i];
    size += Math.abs(charges[i]);
    largest = Math.max(largest, Math.abs(charges[i]));
  }
  const onWalls = area * (walls.below.given.mean + walls.above.given.mean);
  for (const { given } of Object.values(walls)) {
    size += (area * given.values.reduce((sum, value) => sum + Math.abs(value), 0)) / given.values.length;
  }
  if (!(Math.abs(net + onWalls) > 0.01 * tolerance * largest + 1e-12 * size)) return;
  const shown = (value: number): number => Number(value.toPrecision(12));
  throw new InputError(
    `The charges sum to ${shown(net)} and the walls carry ${shown(onWalls)}; a slab must be neutral. Add ${shown(-(net + onWalls) / (2 * area))} to the wallCharge of each wall, or make one an electrode.`,
  );
}
