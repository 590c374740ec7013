import { describe, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { createSlab } from "../../src/particles/electrostatics/index.js";
import { mergeScenario } from "../../src/simulation/plan.js";
import { directEwald } from "../particles/ewald-oracle.js";
import { directSlab } from "../particles/slab-oracle.js";
import { scattered, uniform } from "../particles/systems.js";
import { reference } from "../support/reference.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const [box, permittivity, temperature, step] = [[5.3, 4.1, 3.2], 0.37, 0.8, 1e-3];
const { positions } = scattered(box, 9, [0.1, 0.9]);
const rows = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));
const base = {
  model: "slab-ions",
  box: { size: box },
  fluid: { temperature, permittivity },
  species: [
    { charge: 0.8, diffusivity: 1.3, count: 5 },
    { charge: -0.6, diffusivity: 0.7, count: 4 },
  ],
  initial: { positions: rows(positions) },
  time: { step, steps: 0 },
};
const charges = [...Array(5).fill(0.8), ...Array(4).fill(-0.6)];
const mobilityAt = (index) => (index < 15 ? 1.3 : 0.7) / temperature;

async function withSimulation(changes, use, scenario = base) {
  const simulation = await simulate(mergeScenario(scenario, changes));
  try {
    return await use(simulation);
  } finally {
    simulation.dispose();
  }
}

const charge = -1.6 / (2 * box[0] * box[1]);
const coupling = 1 / (4 * Math.PI * permittivity);

test.each([
  ["a periodic box", {}, undefined],
  [
    "dielectric walls",
    {
      z: { surfaceCharge: charge },
      zLow: { permittivity: 0.1 * permittivity },
      zHigh: { permittivity: 3 * permittivity },
    },
    [{ ratio: 0.1, charge }, { ratio: 3, charge }], // prettier-ignore
  ],
  [
    "an electrode and a pattern",
    { zLow: { potential: 0.9 }, zHigh: { surfaceCharge: "0.02 + 0.3 * cos(2 * pi * (x / Lx - y / Ly) + 0.4)" } },
    [{ potential: 0.9 / coupling }, { charge: 0.02, waves: [[1, -1, 0.3, 0.4]] }], // prettier-ignore
  ],
])("a step follows its equation, with the forces of a direct sum, for %s", async (_, boundaries, walls) => {
  const [field, random] = [[0.3, -0.2, 0.1], uniform(99991)];
  const [previous, fresh] = [0, 1].map(() => positions.map(() => Math.fround(2 * random() - 1)));
  const { forces } = (walls ? directSlab : directEwald)({ box, positions, charges, walls, chargeWidth: 0.1 });
  const expected = positions.map((x, at) => {
    const force = coupling * forces[at] + charges[Math.floor(at / 3)] * field[at % 3];
    const drift = mobilityAt(at) * step;
    return x + drift * force + Math.sqrt((temperature * drift) / 2) * (previous[at] + fresh[at]);
  });
  for (const tolerance of [1e-3, 1e-7]) {
    await withSimulation(
      { boundaries, forces: { electricField: field }, scheme: { tolerance, chargeWidth: 0.1 } },
      (simulation) => {
        simulation.setField("previous_noise", previous);
        simulation.step(1, { noise: { displacement: fresh } });
        const typical = (coupling * step * 1.3 * Math.hypot(...forces)) / (3 * temperature);
        expect(largestDifference(simulation.field("positions").data, expected)).toBeLessThan(tolerance * typical);
        expect([...simulation.field("previous_noise").data]).toEqual(fresh);
      },
    );
  }
});

const free = {
  ...base,
  species: [{ charge: 1, diffusivity: 1.3, count: 2000 }],
  initial: {},
  boundaries: { z: {} },
  scheme: { electrostatics: "off" },
};

test("moves that leave the slab are drawn again, and long ones are capped", () =>
  withSimulation(
    { time: { step: 0.02 }, scheme: { displacementCap: 0.3 } },
    (simulation) => {
      simulation.step(30);
      const before = simulation.field("positions").data;
      simulation.step();
      const after = simulation.field("positions").data;
      const moves = rows([...after].map((x, at) => x - before[at])).map((move) => Math.hypot(...move));
      expect(Math.max(...moves)).toBeCloseTo(0.3, 12);
      expect(rows([...after]).every(([, , z]) => z > 0 && z < box[2])).toBe(true);
      const { diagnostics, warnings } = simulation.summary();
      expect(Math.min(diagnostics.redrawnMoves, diagnostics.cappedMoves)).toBeGreaterThan(100);
      expect(warnings.join()).toContain("slows diffusion");
    },
    free,
  ));

test("an ion that must leave stops the run, and keeps the state", () =>
  withSimulation(
    { forces: { electricField: [0, 0, 1e4] } },
    (simulation) => {
      const before = simulation.field("positions").data;
      expect(() => simulation.step()).toThrow(/No draw of the noise keeps particle 0 between the walls/);
      expect(simulation.field("positions").data).toEqual(before);
    },
    free,
  ));

test.each([
  [{ boundaries: { y: {} } }, "across z alone"],
  [{ box: { size: [3, 4] } }, "needs three axes"],
  [{ boundaries: { z: {} } }, "must be neutral"],
  [{ boundaries: { z: { potential: 1, permittivity: 2 } } }, "are both set"],
  [{ boundaries: { z: { potential: "z" } } }, "x and y alone"],
  [{ boundaries: { z: { potential: "1 / x" } } }, "boundaries.z.potential"],
  [{ boundaries: { z: { potential: 1 } }, scheme: { electrostatics: "off" } }, "remove one of them"],
  [{ boundaries: { z: { potential: 0 } }, scheme: { poissonCells: [4, 4, 5] } }, "cannot deliver"],
  [{ time: { step: 100 } }, "charge relaxes"],
])("%j is refused", async (changes, message) => {
  const error = await withSimulation(changes, () => undefined).catch((fault) => fault);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

describe.skipIf(reference.absent)("the counter-ions of Maxian et al., Fig. 6 (need ../shared/reference)", () => {
  const [K, middle] = [2.65, 3.26e-5];
  const settings = () => {
    const lines = String(reference.read("electrostatics/charged_wall.data.main")).split("\n");
    return Object.fromEntries(
      lines.map((line) => line.trim().split(/\s+/)).map(([key, value]) => [key, Number(value)]),
    );
  };

  test("the file's scenario runs, and its theory is the published profile", async () => {
    const { numberParticles: count, Lxy, H, ...file } = settings();
    const diffusivity = file.temperature / (6 * Math.PI * file.viscosity * file.hydrodynamicRadius);
    const wall = (permittivity) => ({ permittivity, surfaceCharge: -count / (2 * Lxy * Lxy) });
    const scenario = {
      model: "slab-ions",
      box: { size: [Lxy, Lxy, H] },
      fluid: { temperature: file.temperature, permittivity: file.permitivity },
      species: [{ charge: 1, diffusivity, diameter: file.sigma, count }],
      steric: { energy: file.U0, exponent: file.p, innerCutoff: file.r_m },
      boundaries: { zLow: wall(file.permitivityBottom), zHigh: wall(file.permitivityTop) },
      scheme: { chargeWidth: file.gw },
      time: { step: file.dt, steps: 3 },
      analysis: { every: 1, profiles: ["z"], profileBins: 50 },
    };
    const { observables, warnings } = await withSimulation({}, (simulation) => simulation.run(), scenario);
    const { points, theory } = observables.number_density_0_along_z;
    expect(warnings.join()).not.toContain("longer than");
    // The published profile has hard walls, so the layers nearest them are left out.
    for (let bin = 2; bin < 48; bin++) {
      const published = middle / Math.cos((K * (points[bin] - H / 2)) / (H - 2)) ** 2;
      expect(Math.abs(theory[bin] / published - 1)).toBeLessThan(0.05);
    }
  });

  test("in that profile, the Coulomb force balances the osmotic one", async () => {
    const { numberParticles: count, Lxy, H, permitivity, gw, temperature } = settings();
    const random = uniform(4321);
    const angles = Array.from({ length: count }, (_, i) => Math.atan(((2 * i + 1) / count - 1) * Math.tan(K / 2)));
    const placed = angles.flatMap((angle) => [Lxy * random(), Lxy * random(), H / 2 + ((H - 2) * angle) / K]);
    const density = -count / (2 * Lxy * Lxy);
    const spec = { box: [Lxy, Lxy, H], permittivity: permitivity, wallCharge: { below: density, above: density } };
    const slab = await createSlab({ ...spec, chargeWidth: gw, tolerance: 1e-3 }, { runtime });
    const { forces } = slab.solve({ positions: placed, charges: angles.map(() => 1) });
    slab.dispose();
    // Moments about the mid-plane of F and of k_BT d(ln n)/dz.
    const moment = (force) => angles.reduce((sum, angle, i) => sum + angle * force(angle, i), 0);
    const osmotic = moment((angle) => (2 * temperature * K * Math.tan(angle)) / (H - 2));
    expect(Math.abs(moment((_, i) => forces[3 * i + 2]) / osmotic - 1)).toBeLessThan(0.01);
  });
});
