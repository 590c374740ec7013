import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { concatenate, encodeBase64 } from "../../src/io/bytes.js";
import { crc32 } from "../../src/io/crc32.js";
import { openZip, zipChunks } from "../../src/io/zip.js";
import { damaged, resultOrRefusal, toBase64 } from "./helpers.js";

const readAll = (bytes) => {
  const zip = openZip(bytes, "a.zip");
  return Object.fromEntries(zip.names.map((name) => [name, zip.read(name)]));
};
const content = { "ρ.npy": Uint8Array.from({ length: 90 }, (_, index) => index % 7), b: Uint8Array.of(5) };
const stored = concatenate(zipChunks(Object.entries(content).map(([name, bytes]) => [name, [bytes]])));

test("CRC-32 and base 64 agree with Node's", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 99, size: "max" }), fc.nat(99), (bytes, cut) => {
      const gzip = gzipSync(bytes);
      expect(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut)))).toBe(gzip.readUint32LE(gzip.length - 8));
      expect(Buffer.from(encodeBase64(bytes)).toString()).toBe(toBase64(bytes));
    }),
  );
});

test("archives pass to and from another implementation", () => {
  expect(unzipSync(stored)).toEqual(content);
  expect(readAll(zipSync(content))).toEqual(content);
  expect(readAll(concatenate(zipChunks([])))).toEqual({});
});

test("neither writing nor reading copies, and the producer may reuse one buffer", () => {
  const buffer = new Uint8Array(3);
  function* entries() {
    for (const value of [1, 2]) yield [`entry${value}`, [buffer.fill(value)]];
  }
  expect([...zipChunks(entries())].filter((chunk) => chunk === buffer)).toHaveLength(2);
  const archive = concatenate(zipChunks(entries()));
  expect(readAll(archive)).toEqual({ entry1: Uint8Array.of(1, 1, 1), entry2: Uint8Array.of(2, 2, 2) });
  expect(readAll(archive).entry1.buffer).toBe(archive.buffer);
});

test("the limits of the format are errors", () => {
  const names = Array.from({ length: 65536 }, (_, index) => [String(index), []]);
  expect(() => [...zipChunks(names)]).toThrow("at most 65535 entries");
  expect(() => [...zipChunks([["big", new Array(4096).fill(new Uint8Array(2 ** 20))]])]).toThrow("4 GiB");
  expect(() => [...zipChunks([names[0], names[0]])]).toThrow("twice");
});

test("a false size is refused", () => {
  const claiming = (bytes, size) => {
    const archive = Buffer.from(zipSync({ a: bytes }, { level: 1 }));
    archive.writeUint32LE(size, archive.lastIndexOf("PK\x01\x02") + 24);
    return () => readAll(archive);
  };
  const zeros = new Uint8Array(100_000);
  const noise = new Uint8Array(
    Uint32Array.from({ length: 2 ** 19 }, (_, index) => (index * index * 2654435761) % 4294967291).buffer,
  );
  expect(claiming(zeros, 4e9)).toThrow("damaged");
  expect(claiming(zeros, 99_999)).toThrow("checksum");
  expect(claiming(zeros, 100_001)).toThrow("checksum");
  expect(claiming(noise, 1.1e9)).toThrow("the limit is 1 GiB");
});

test.each([
  ["stored", stored],
  ["deflated", zipSync(content, { mtime: "2000-01-01" })],
])("a damaged %s archive is refused, or else is read as it was written", (_, archive) => {
  fc.assert(
    fc.property(damaged(archive), (bytes) => {
      const read = resultOrRefusal(() => readAll(bytes));
      if (read) expect(read).toEqual(content);
    }),
    { numRuns: 3000 },
  );
  expect(() => readAll(archive.subarray(0, -1))).toThrow("a.zip is cut short");
});

test("other bytes are not an archive", () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => void expect(() => readAll(bytes)).toThrow("is not a .npz or zip")));
});
