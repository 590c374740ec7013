import { expect, test } from "vitest";
import { readLammpsData } from "../../src/io/index.js";
import { CHAIN_DATA, SALT_XYZ } from "../io/particle-samples.js";
import { directEwald } from "../particles/ewald-oracle.js";
import { sandbox } from "../support/cli.js";

const titled = (style) => CHAIN_DATA.replace(/^.*/, `LAMMPS data file via write_data, timestep = 0, units = ${style}`);
const files = {
  lj: titled("lj"),
  micro: titled("micro"),
  "salt.xyz": SALT_XYZ,
  chain: CHAIN_DATA,
  "plain.xyz": "1\n\nNa 0 0 0\n",
};
const MADELUNG = 1.747564594633182;

test.each([
  [[], 14.399645],
  [["--units", "gromacs", "--dielectric", "80"], 138.935458 / 80],
  [["--units", "si", "--charge", "Na=2", "--charge", "Cl=-2"], 4 * 8.98755179e9],
])("coulomb gives the energy of rock salt with %j", (options, coupling) => {
  const { energy } = sandbox(files).json("coulomb", "salt.xyz", "--tolerance", "1e-9", ...options);
  expect((-energy * 2.82) / (MADELUNG * coupling)).toBeCloseTo(1, 7);
});

test.each([
  ["bonds", [[0, 1], [1, 2], [2, 3]]], // prettier-ignore
  ["angles", [[0, 1], [1, 2], [2, 3], [0, 2], [1, 3]]], // prettier-ignore
  ["molecules", [[0, 1], [1, 2], [0, 2]]], // prettier-ignore
])("coulomb reads a LAMMPS data file in real units, and excludes %s", (exclude, excludedPairs) => {
  const exact = directEwald({ ...readLammpsData(CHAIN_DATA), excludedPairs });
  const { energy, forces, ids } = sandbox(files).json("coulomb", "chain", "--exclude", exclude, "--tolerance", "1e-8");
  expect(ids).toEqual([2, 5, 7, 9]);
  expect(energy / 332.06371).toBeCloseTo(exact.energy, 7);
  forces.forEach((force, i) => expect(force / 332.06371).toBeCloseTo(exact.forces[i], 7));
});

test("coulomb takes the units from a LAMMPS title", () => {
  const { energy, units } = sandbox(files).json("coulomb", "lj", "--tolerance", "1e-8");
  expect(units.name).toBe("reduced");
  expect(energy).toBeCloseTo(directEwald(readLammpsData(CHAIN_DATA)).energy, 7);
});

test("coulomb prints a table, and warns of a net charge", () => {
  const { stdout, stderr } = sandbox(files).fluctus(
    "coulomb",
    "plain.xyz",
    "--box",
    "2,2,2",
    "--charge",
    "Na=2",
    "--units",
    "reduced",
  );
  expect(stdout).toMatch(/^# Energy -2\.83729.*\n#.*\n0 Na .* -2\.83729\d*e\+0\n$/);
  expect(stderr).toContain("The net charge is 2");
});

test.each([
  [["plain.xyz"], "has no Lattice"],
  [["plain.xyz", "--box", "2,2,2"], 'has no charge for "Na"'],
  [["salt.xyz", "--units", "metl"], 'Did you mean "metal"'],
  [["micro"], 'is in "micro" units'],
  [["salt.xyz", "--charge", "Na=1.6e-19", "--charge", "Cl=-1.6e-19"], "looks like coulombs"],
  [["salt.xyz", "--frame", "1"], "--frame is 1"],
])("coulomb %j is wrong input", (args, message) => {
  expect(sandbox(files).fluctus("coulomb", ...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
