// Sorts the files that someone has chosen into a scenario, a checkpoint and arrays.
import { convertFhdex, formatConversion, isFhdexInputs } from "../src/fhdex/convert.js";
import { openNpz } from "../src/io/npz.js";
import { formatScenario, MAX_SCENARIO_BYTES } from "../src/io/settings.js";
import { decodeText } from "../src/io/text.js";
import { formatBytes, quote } from "../src/runtime/checks.js";
import { InputError } from "../src/runtime/errors.js";
import { Checkpoint } from "../src/simulation/checkpoint.js";
import { byId } from "./dom.js";
import type { Source } from "./source.js";

/** Browsers make no larger array of bytes. */
const MAX_FILE_BYTES = 2e9;

const holdsArrays = ({ name }: File): boolean => /\.np[yz]$/i.test(name);

async function read(file: File): Promise<Uint8Array> {
  const limit = holdsArrays(file) ? MAX_FILE_BYTES : MAX_SCENARIO_BYTES;
  if (file.size > limit) {
    throw new InputError(`${file.name} has ${formatBytes(file.size)}; the limit is ${formatBytes(limit)}.`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

const isCheckpoint = ([name, bytes]: readonly [string, Uint8Array]): boolean =>
  /\.npz$/i.test(name) && openNpz(bytes, name).names.includes("manifest");

/** Arrays that come without a scenario are added to the present one. */
export async function openFiles(chosen: File[], present: Source): Promise<Source> {
  const scenarios = chosen.filter((file) => !holdsArrays(file));
  if (scenarios.length > 1) {
    const names = scenarios.map(({ name }) => name).join(", ");
    throw new InputError(`Open one scenario at a time, with its .npy and .npz files. These are neither: ${names}.`);
  }
  const arrays = await Promise.all(
    chosen.filter(holdsArrays).map(async (file) => [file.name, await read(file)] as const),
  );
  const files = Object.fromEntries(arrays);
  const checkpoint = arrays.find(isCheckpoint);
  if (scenarios.length === 1) {
    const [{ name }] = scenarios;
    const text = decodeText(await read(scenarios[0]), name);
    if (checkpoint && !text.includes(checkpoint[0])) {
      throw new InputError(`Open either ${checkpoint[0]}, which holds its own scenario, or ${name}.`);
    }
    return { name, text: isFhdexInputs(text) ? formatConversion(convertFhdex(text, { fileName: name })) : text, files };
  }
  if (checkpoint) {
    const [name, bytes] = checkpoint;
    const { scenario, files } = new Checkpoint(bytes);
    return { name, text: formatScenario(scenario as object), files, checkpoint: bytes };
  }
  if (!arrays.some(([name]) => present.text.includes(name))) {
    const [[name]] = arrays;
    throw new InputError(`The scenario does not read ${name}. Name it there first, with { file = ${quote(name)} }.`);
  }
  return { name: present.name, text: present.text, files: { ...present.files, ...files } };
}

/** With the button, or dropped on the page. */
export function onFilesChosen(handler: (files: File[]) => void): void {
  const input = byId("files", HTMLInputElement);
  const take = (files: FileList | null | undefined): void => {
    if (files?.length) handler([...files]);
  };
  byId("open", HTMLButtonElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    take(input.files);
    input.value = "";
  });
  for (const type of ["dragover", "drop"] as const) {
    addEventListener(type, (event) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
      if (type === "drop") take(event.dataTransfer?.files);
    });
  }
}
