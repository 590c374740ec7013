import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLammpsData, readXyz, writeXyz } from "../../src/io/index.js";
import { CHAIN_DATA, SALT_XYZ } from "./particle-samples.js";

const savedOtherwise = (text) => [
  Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  Buffer.from(`\ufeff${text}`, "utf16le"),
  Buffer.from(text, "latin1"),
  `${text.replace(/(\d) (?=[-\d])/g, "$1\t")}\n\n`,
  text
    .trimEnd()
    .replace(/ -(?=\d)/g, " \u2212")
    .replaceAll(" 1.0", " 1.d0"),
];

describe("extended XYZ", () => {
  test("is read, however it was saved", () => {
    const frame = {
      species: ["Na", "Cl"],
      positions: Float64Array.of(0, 0, 0, 2.82, 0, 0),
      box: [[0, 2.82, 2.82], [2.82, 0, 2.82], [2.82, 2.82, 0]], // prettier-ignore
      periodic: [true, true, true],
      properties: { initial_charges: Float64Array.of(1, -1) },
      info: { note: "rock salt, in Å" },
    };
    for (const file of [SALT_XYZ, ...savedOtherwise(SALT_XYZ)]) expect(readXyz(file)).toEqual([frame]);
  });

  test("may be plain, or have columns in any order and lists in brackets", () => {
    const header = "lattice = [[1,0,0], [0,2,0], [0,0,3]] pbc=[T,T,F] done Properties=fixed:L:1:pos:R:3:tag:S:1";
    const [plain, odd] = readXyz(`1\nwater, roughly\nO 1 2 3 0.5\n1\n${header}\nT 4 5 6 a\n`);
    expect(plain).toMatchObject({
      species: ["O"],
      box: undefined,
      periodic: [false, false, false],
      info: { comment: "water, roughly" },
    });
    expect(odd).toMatchObject({ species: ["X"], positions: Float64Array.of(4, 5, 6), periodic: [true, true, false] });
    expect([odd.box[2], odd.properties, odd.info]).toEqual([
      [0, 0, 3],
      { fixed: Float64Array.of(1), tag: ["a"] },
      { done: "T" },
    ]);
  });

  test("reads back what it writes", () => {
    const numbers = (length) =>
      fc.float64Array({ minLength: length, maxLength: length, noNaN: true, noDefaultInfinity: true });
    const property = fc.property(numbers(6), numbers(4), fc.string(), (positions, spins, text) => {
      const info = { note: `${text}\n"\\n`, time: "0.5" };
      const frame = {
        species: ["A", "B"],
        positions,
        periodic: [true, false, true],
        properties: { spins, tag: ["u", "v"] },
        info,
      };
      const box = [[2, 0, 0], [0, 3, 0], [0, 0, 4.5]]; // prettier-ignore
      expect(
        readXyz(
          writeXyz([
            { ...frame, box: [2, 3, 4.5] },
            { ...frame, box },
          ]),
        ),
      ).toEqual([
        { ...frame, box },
        { ...frame, box },
      ]);
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ["2\n", "3\n", "line 5: There are 0 columns"],
    ["2\n", "99999999999\n", "line 1: The file ends before"],
    ["2\n", "1\n", "line 4: A frame must start"],
    ["Cl 2.82", "Cl 2,82", 'line 4: "2,82" is not a finite number. Write numbers with a decimal point'],
    ["-1.0", "-1.0 7", "line 4: There are 6 columns"],
    ['2.82 0"', '2.82"', "it must have 9 entries"],
    ["pos:R:3", "pos:R:2", "line 2: Properties is"],
  ])("with %j changed to %j is refused", (from, to, message) => {
    expect(() => readXyz(SALT_XYZ.replace(from, to))).toThrow(message);
  });

  test("is not written from what it cannot hold", () => {
    expect(() => writeXyz({ positions: [0, 0, NaN] })).toThrow("is NaN");
    expect(() => writeXyz({ positions: [0, 0, 0], species: ["a b"] })).toThrow("one word");
    expect(() => writeXyz({ positions: [0, 0, 0, 1, 1, 1], properties: { q: [1] } })).toThrow("q has 1 entries");
    expect(() => writeXyz({ positions: [0, 0, 0], info: { Lattice: "1" } })).toThrow("the format's own");
  });
});

describe("a LAMMPS data file", () => {
  test("is read in the order of its identifiers, with tilts and image flags, however it was saved", () => {
    for (const file of [CHAIN_DATA, ...savedOtherwise(CHAIN_DATA)]) {
      expect(readLammpsData(file)).toEqual({
        atomStyle: "full",
        box: [[7, 0, 0], [1.5, 8, 0], [-0.5, 2, 9]], // prettier-ignore
        origin: [-1, 0, 0.5],
        ids: Float64Array.of(2, 5, 7, 9),
        types: Int32Array.of(2, 1, 1, 2),
        molecules: Float64Array.of(1, 1, 1, 3),
        charges: Float64Array.of(0.4, -0.3, -0.6, 0.5),
        positions: Float64Array.of(-1, -1, 0, 0.25, 1.5, 1.75, 1, 2.5, 3, 0.5, -0.5, 4),
        bonds: Int32Array.of(0, 1, 1, 2, 3, 2),
      });
    }
  });

  const withAtom = (row, hint = "") =>
    `\n1 atoms\n2 atom types\n0 4 xlo xhi\n0 5 ylo yhi\n0 6 zlo zhi\nAtoms ${hint}\n\n${row}\n`;

  test.each([
    ["atomic", "1 2 0.1 0.2 0.3", "", undefined],
    ["charge", "1 2 -0.7 0.1 0.2 0.3", "", -0.7],
    ["charge", "1 2 1 0.1 0.2 0.3 0 0 0", "# charge/kk", 1],
    ["molecular", "1 7 2 0.1 0.2 0.3", "", undefined],
    ["sphere", "1 2 0.5 1.1 0.1 0.2 0.3", "", undefined],
    ["dipole", "1 2 -0.7 0.1 0.2 0.3 0.5 0 0", "", -0.7],
  ])("may have the style %s, as in %j", (atomStyle, row, hint, charge) => {
    const data = readLammpsData(withAtom(row, hint));
    expect([data.atomStyle, ...data.types, ...data.positions, data.charges?.[0]]).toEqual([
      atomStyle,
      2,
      0.1,
      0.2,
      0.3,
      charge,
    ]);
  });

  test("whose columns fit two styles needs one named", () => {
    const file = withAtom("1 2 1 0.1 0.2 0.3");
    expect(() => readLammpsData(file)).toThrow("fit the styles charge and molecular");
    expect(readLammpsData(file, { atomStyle: "charge" }).charges).toEqual(Float64Array.of(1));
  });

  test.each([
    ["4 atoms", "5 atoms", "line 17: The header counts 5 atoms, but the file lists 4"],
    ["4 atoms", "", 'no line "N atoms"'],
    ["0.0 8.0 ylo yhi", "", '"ylo yhi"'],
    ["0.0 8.0 ylo", "9.0 8.0 ylo", "line 8: The upper bound"],
    ["xy xz yz", "xy yz xz", "line 10"],
    ["5 1 1 -0.3", "7 1 1 -0.3", "Atom 7 is listed twice"],
    ["3 1 9 7", "3 1 9 8", "There is no atom 8"],
    ["Atoms", "Atoms # charge", "There are 10 columns; the style charge has"],
    ["Atoms", "Atoms # ellipsoid", "The choices are"],
    ["0.25", "0,25", "line 21"],
  ])("with %j changed to %j is refused", (from, to, message) => {
    expect(() => readLammpsData(CHAIN_DATA.replace(from, to))).toThrow(message);
  });
});
