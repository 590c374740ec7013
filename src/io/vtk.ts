// Snapshots for ParaView: VTK's XML image data (.vti), and the collection (.pvd) that gives each its time.
import { product } from "../numerics/block.js";
import { quote, requireArray, requireFinite, requireInteger, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { bytesOf, concatenate, encodeBase64, encodeUtf8 } from "./bytes.js";
import { escapeMarkup } from "./markup.js";

export interface VtiArray {
  name: string;
  components: number;
  /** One value for each cell and component: components interleaved, then x fastest. */
  data: Float64Array;
}

export interface VtiImage {
  /** One to three entries. */
  cells: number[];
  spacing: number[];
  time: number;
  arrays: Iterable<VtiArray>;
}

/** A multiple of 3, so that the pieces of base 64 join up. */
const PIECE_BYTES = 3 << 16;

function opening(type: string): string {
  return `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`;
}

function checkImage(image: VtiImage): void {
  requireKeys("The image", image, ["cells", "spacing", "time", "arrays"]);
  const { cells, spacing, time, arrays } = image;
  requireArray("cells", cells);
  requireInteger("The length of cells", cells.length, 1, 3);
  cells.forEach((count, axis) => requireInteger(`cells[${axis}]`, count, 1));
  requireArray("spacing", spacing, cells.length);
  requireFinite("spacing", spacing);
  if (Math.min(...spacing) <= 0) throw new InputError(`spacing is ${quote(spacing)}; it must be positive.`);
  if (!Number.isFinite(time)) throw new InputError(`time is ${quote(time)}; it must be a finite number.`);
  if (!arrays?.[Symbol.iterator]) throw new InputError("arrays must be a list of { name, components, data }.");
}

/** Inline base 64 needs no table of offsets, as raw appended data would, so the arrays are pulled one at a time. */
function* dataArray(array: VtiArray, cellCount: number): Iterable<Uint8Array> {
  requireKeys("An entry of arrays", array, ["name", "components", "data"]);
  const { name, components, data } = array;
  if (typeof name !== "string" || !name) throw new InputError(`An array's name is ${quote(name)}; it must be text.`);
  requireInteger(`The number of components of ${quote(name)}`, components, 1);
  requireArray(`The array ${quote(name)}`, data, components * cellCount);
  yield encodeUtf8(
    `<DataArray type="Float64" Name="${escapeMarkup(name)}" NumberOfComponents="${components}" format="binary">\n`,
  );
  // The stream opens with its length in 8 bytes; one more fills the last group of 3.
  const bytes = bytesOf(data instanceof Float64Array ? data : Float64Array.from(data));
  yield encodeBase64(concatenate([bytesOf(BigUint64Array.of(BigInt(bytes.length))), bytes.subarray(0, 1)]));
  for (let at = 1; at < bytes.length; at += PIECE_BYTES) yield encodeBase64(bytes.subarray(at, at + PIECE_BYTES));
  yield encodeUtf8("\n</DataArray>\n");
}

export function* vtiChunks(image: VtiImage): Iterable<Uint8Array> {
  checkImage(image);
  const { cells, spacing, time, arrays } = image;
  const extent = [0, 1, 2].map((axis) => `0 ${cells[axis] ?? 0}`).join(" ");
  const spacings = [0, 1, 2].map((axis) => spacing[axis] ?? spacing[0]).join(" ");
  yield encodeUtf8(
    `${opening("ImageData")}<ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="${spacings}">\n<FieldData>\n` +
      `<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray>\n` +
      `</FieldData>\n<Piece Extent="${extent}">\n<CellData>\n`,
  );
  for (const array of arrays) yield* dataArray(array, product(cells));
  yield encodeUtf8("</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n");
}

export function writeVti(image: VtiImage): Uint8Array<ArrayBuffer> {
  return concatenate(vtiChunks(image));
}

/** Each `file` is a path from the folder of the .pvd. */
export function writePvd(snapshots: readonly { time: number; file: string }[]): string {
  const lines = snapshots.map(({ time, file }) => `<DataSet timestep="${time}" file="${escapeMarkup(file)}"/>\n`);
  return `${opening("Collection")}<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}
