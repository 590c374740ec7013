// Other programs' results for periodic charges, to the accuracy that they themselves have.
import { describe, expect, test } from "vitest";
import { readLammpsData, readXyz } from "../../src/io/index.js";
import { createCoulomb } from "../../src/particles/electrostatics/index.js";
import { reference } from "../support/reference.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { directEwald, errorsOf } from "./ewald-oracle.js";

const { runtime } = await sharedRuntime();
const rowsOf = (file, skip = 0) =>
  String(reference.read(file))
    .trim()
    .split("\n")
    .slice(skip)
    .map((line) => line.trim().split(/\s+/).map(Number));

async function solved({ positions, charges, ...spec }, coupling) {
  const coulomb = await createCoulomb(
    { tolerance: 1e-8, permittivity: 1 / (4 * Math.PI * coupling), ...spec },
    { runtime },
  );
  const result = coulomb.solve({ positions, charges });
  coulomb.dispose();
  return result;
}

function water(configuration) {
  const [{ species, positions, info }] = readXyz(reference.read(`electrostatics/spce-${configuration}.xyz`));
  const box = info.comment.split(/\s+/).slice(1).map(Number);
  const excludedPairs = species.flatMap((name, i) => (name === "O" ? [i, i + 1, i, i + 2, i + 1, i + 2] : []));
  return { box, positions, charges: species.map((name) => (name === "O" ? -0.8476 : 0.4238)), excludedPairs };
}

/** Between oxygens, cut at 10 Å, in kcal/mol/Å. */
function lennardJonesForces({ box, positions }) {
  const [sigma, epsilon] = [3.16555789, (78.19743111 * 332.06371) / 167101];
  const forces = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i += 9) {
    for (let j = 0; j < positions.length; j += 9) {
      const d = box.map((edge, axis) =>
        ((x) => x - edge * Math.round(x / edge))(positions[i + axis] - positions[j + axis]),
      );
      const r = Math.hypot(...d);
      if (i !== j && r < 10)
        d.forEach(
          (x, axis) => (forces[i + axis] += (24 * epsilon * (2 * (sigma / r) ** 12 - (sigma / r) ** 6) * x) / r ** 2),
        );
    }
  }
  return forces;
}

describe.skipIf(reference.absent)("reference results (need ../shared/reference)", () => {
  test.each(["p3m", "spectral-ewald"])("ESPResSo's cloud and wall, by %s", async (method) => {
    const rows = rowsOf("electrostatics/coulomb_cloud_wall_system.data");
    const system = {
      box: [10, 10, 10],
      positions: rows.flatMap((row) => row.slice(1, 4)),
      charges: rows.map((row) => row[4]),
    };
    const { energy, forces } = await solved({ ...system, method }, 1);
    expect(Math.abs(energy - 148.94229549)).toBeLessThan(1e-3);
    expect(Math.abs(energy - 148.94312)).toBeLessThan(1e-5);
    expect(
      largestDifference(
        forces,
        rows.flatMap((row) => row.slice(5)),
      ),
    ).toBeLessThan(1.5e-4);
  });

  test("the converged energy of NIST's first SPC/E water", async () => {
    expect(Math.abs((await solved(water(1), 167101)).energy + 587317)).toBeLessThan(1);
  });

  // NIST stops at five modes, where exp(−k²/4α²) is still 4e-4.
  test.each([
    [1, -5.58889e5 + 6.27009e3 - 2.84469e6 + 2.80999e6],
    [3, -1.96297e6 + 5.24461e3 - 8.53407e6 + 8.42998e6],
  ])("NIST's truncated energy of SPC/E water %i", async (configuration, energy) => {
    expect(Math.abs((await solved(water(configuration), 167101)).energy / energy - 1)).toBeLessThan(1e-4);
  });

  // Both ours and the file's are compared with the direct sum, at every 19th atom. The files come from a truncated sum:
  // the first, of 300 atoms, is known to be good to 1.3e-3, and a truncation error grows as the root of the density
  // (Kolafa and Perram 1992).
  test.each([1, 3])("LAMMPS's forces in SPC/E water %i", async (configuration) => {
    const [system, coupling, every] = [water(configuration), 332.06371, 19];
    const sampled = (values) => Array.from(values).filter((_, n) => Math.floor(n / 3) % every === 0);
    const rms = (a, b = []) =>
      Math.sqrt((3 * a.reduce((sum, value, n) => sum + (value - (b[n] ?? 0)) ** 2, 0)) / a.length);
    const pairs = system.excludedPairs.flatMap((i, n, all) => (n % 2 ? [] : [[i, all[n + 1]]]));
    const direct = sampled(directEwald({ ...system, excludedPairs: pairs, every }).forces).map(
      (force) => coupling * force,
    );
    const steric = lennardJonesForces(system);
    const file = rowsOf(`electrostatics/forces-10-${configuration}.xyz`, 2).flatMap((row) => row.slice(1));
    expect(rms(sampled((await solved(system, coupling)).forces), direct)).toBeLessThan(1e-8 * rms(direct));
    const accuracy = 1.3e-3 * Math.sqrt(system.charges.length / 300);
    expect(largestDifference(sampled(file.map((force, n) => force - steric[n])), direct)).toBeLessThan(accuracy);
  });

  test("GROMACS's energies and forces of sodium chloride", async () => {
    const frames = readXyz(reference.read("formats/coulomb_test_frames.xyz"));
    expect(frames).toHaveLength(3);
    for (const { box, positions, properties, info } of frames) {
      const { energy, forces } = await solved({ box, positions, charges: properties.initial_charges }, 14.399645);
      expect(Math.abs(energy / Number(info.energy) - 1)).toBeLessThan(1.5e-5);
      expect(largestDifference(forces, properties.forces)).toBeLessThan(3.5e-4);
    }
  });

  test.each([
    ["data.5spce", 15, 10, [20, 22, 24]],
    ["dilute.data", 432, 160, [9.838, 8.52, 88.4]],
  ])("the LAMMPS data file %s", async (file, atoms, bonds, edges) => {
    const data = readLammpsData(reference.read(`formats/${file}`));
    expect([data.atomStyle, data.ids.length, data.bonds.length / 2]).toEqual(["full", atoms, bonds]);
    expect(data.box.map((vector, axis) => vector[axis])).toEqual(edges);
    expect(data.charges.reduce((sum, charge) => sum + charge)).toBeCloseTo(0, 10);
    const system = { box: data.box, positions: data.positions.slice(0, 135), charges: data.charges.slice(0, 45) };
    expect(errorsOf(system, await solved(system, 1), directEwald(system)).forces).toBeLessThan(1e-8);
  });
});
