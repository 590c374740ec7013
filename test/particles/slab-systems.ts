// Charges and walls that strain a slab's sum in different ways, in the form that the oracle takes.
import { rockSalt, scattered } from "./systems.js";

const GLASS = [{ ratio: 0.06 }, { ratio: 0.013 }];
const MIXED = [{ ratio: 0.4 }, { ratio: 7.3 }];
const INSULATORS = [{ ratio: 0 }, { ratio: 0 }];

/** The walls take up the net charge, unequally. */
function between(walls, system) {
  const density = system.charges.reduce((sum, q) => sum + q, 0) / (system.box[0] * system.box[1]);
  if (walls.some((wall) => wall.potential !== undefined)) return { ...system, walls };
  return { ...system, walls: walls.map((wall, side) => ({ ...wall, charge: -density * (side ? 0.3 : 0.7) })) };
}

function nearWalls(system) {
  [1e-7, 1e-3, 0.02, 1 - 1e-5, 0.99].forEach((share, i) => (system.positions[3 * i + 2] = share * system.box[2]));
  return system;
}

/** The two nearest the walls are too weak to hide the others' errors behind their own forces. */
const weakened = (system) => ({
  ...system,
  charges: system.charges.map((q, i) => q * ([1e-6, 1e-2, 0.1, 1e-4][i] ?? 1)),
});
const pair = (box, positions) => ({ box, positions, charges: [0.7, -0.7] });
const ofOneSign = (system) => ({ ...system, charges: system.charges.map(Math.abs) });

export const SLABS = {
  "two charges and no jump": between([{}, {}], pair([2.3, 3.1, 1.7], [0.1, 0.2, 0.3, 1.2, 1.6, 1.5])),
  "two charges in a wide box": between(GLASS, pair([31, 27, 1.3], [0.1, 0.2, 0.3, 0.9, -0.6, 1.1])),
  "one charge over an electrode": between([{ potential: 0 }, {}], {
    box: [2.3, 3.1, 1.7],
    positions: [7.3, -5, 0.9],
    charges: [0.7],
  }),
  "a gas and two jumps": between(GLASS, scattered([5.3, 4.1, 3.2], 40, [0.04, 0.96])),
  "a gas and one jump": between([{}, { ratio: 3.1 }], scattered([3.3, 4.1, 6.2], 30, [0.02, 0.98])),
  "charges at the walls": between(MIXED, weakened(nearWalls(scattered([3.3, 4.1, 2.9], 20, [0.1, 0.9])))),
  "a crystal": between(MIXED, rockSalt(4, 0.83, [3.32, 3.32, 2.72])),
  "a cluster": between(GLASS, scattered([9.1, 8.3, 10.7], 24, [0.01, 0.07])),
  "counter-ions between insulators": between(INSULATORS, ofOneSign(scattered([4.3, 4.1, 3.2], 24, [0.1, 0.9]))),
  "a capacitor": between([{ potential: 310 }, { potential: 296 }], scattered([4.3, 3.1, 3.7], 21, [0.1, 0.9])),
  "a tall needle": between(GLASS, scattered([1.1, 0.9, 60], 12)),
  "a long ribbon": between(MIXED, scattered([40, 0.9, 1.2], 12, [0.1, 0.9])),
  "a film between insulators": between(INSULATORS, scattered([7.1, 6.3, 0.21], 8, [0.2, 0.8])),
  "Gaussians that overlap the walls": between(MIXED, {
    ...nearWalls(scattered([3.3, 4.1, 2.9], 16)),
    chargeWidth: 0.11,
  }),
  "unsplit Gaussians": between(GLASS, {
    ...nearWalls(scattered([3.3, 4.1, 2.9], 16)),
    chargeWidth: 0.23,
    split: false,
  }),
  "patterned walls": between(
    [
      { ratio: 0.3, waves: [[1, 0, 0.4, 0.3], [2, -3, 0.7, 1.9], [4, 0, 0.2, 0]] }, // prettier-ignore
      { ratio: 2.2, waves: [[0, 1, 0.3, -0.8]] },
    ],
    scattered([3.3, 4.1, 1.4], 12, [0.05, 0.95]),
  ),
  "a patterned electrode": between(
    [
      { ratio: 0.2, charge: 0.13, waves: [[1, 1, 0.3, 0.5]] },
      { potential: -1.7, waves: [[1, -1, 2.1, 0.4]] },
    ],
    scattered([3.3, 4.1, 1.4], 9, [0.05, 0.95]),
  ),
};

function samples(mean, waves) {
  if (!waves) return mean;
  const at = (x, y) =>
    waves.reduce((sum, [mx, my, size, phase]) => sum + size * Math.cos(2 * Math.PI * (mx * x + my * y) + phase), mean);
  return Array.from({ length: 8 }, (_, i) => Array.from({ length: 7 }, (_, j) => at(i / 8, j / 7)));
}

/** The spec for a system, in a medium where the pair energy is `coupling` q q′/r. */
export function slabSpec({ box, walls, chargeWidth, split }, coupling = 1) {
  const inside = 1 / (4 * Math.PI * coupling);
  const spec = { box, chargeWidth, split, permittivity: { inside }, wallCharge: {}, electrodes: {} };
  walls.forEach(({ ratio = 1, charge = 0, potential, waves }, index) => {
    const side = index ? "above" : "below";
    if (potential === undefined)
      [spec.permittivity[side], spec.wallCharge[side]] = [ratio * inside, samples(charge, waves)];
    else
      spec.electrodes[side] = samples(
        coupling * potential,
        waves?.map(([mx, my, size, phase]) => [mx, my, coupling * size, phase]),
      );
  });
  return spec;
}
