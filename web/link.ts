// What follows the # of the page's address: `example=NAME`, or `scenario=` and its text, deflated (zlib) and in base64url.
import { concatenate, decodeUtf8, encodeBase64, encodeUtf8 } from "../src/io/bytes.js";
import { InputError } from "../src/runtime/errors.js";

export const MAX_LINK_CHARACTERS = 2 ** 15;
/** Far below the limit of a file: that much text, which nobody chose to open, would stall the editor. */
const MAX_UNPACKED_BYTES = 2 ** 17;

export type Link = { example: string } | { scenario: string };

/** Undefined as soon as more than `limit` bytes have come out. */
async function transform(
  bytes: Uint8Array,
  stream: CompressionStream | DecompressionStream,
  limit: number,
): Promise<Uint8Array | undefined> {
  const reader = new Blob([new Uint8Array(bytes)]).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array[] = [];
  for (let length = 0; length <= limit;) {
    const { done, value } = await reader.read();
    if (done) return concatenate(chunks);
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
  return undefined;
}

export async function formatLink(link: Link): Promise<string> {
  if ("example" in link) return `#example=${encodeURIComponent(link.example)}`;
  const text = encodeUtf8(link.scenario);
  const packed =
    text.length <= MAX_UNPACKED_BYTES &&
    (await transform(text, new CompressionStream("deflate"), 0.75 * MAX_LINK_CHARACTERS));
  if (!packed) throw new InputError("This scenario is too long for a link. Share it as a file.");
  return `#scenario=${decodeUtf8(encodeBase64(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(digits: string): Promise<string> {
  if (digits.length > MAX_LINK_CHARACTERS) {
    throw new InputError(`This link is longer than the limit of ${MAX_LINK_CHARACTERS} characters.`);
  }
  let text: Uint8Array | undefined;
  try {
    const packed = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    text = await transform(packed, new DecompressionStream("deflate"), MAX_UNPACKED_BYTES);
  } catch {
    throw new InputError("This link is damaged or cut short. Copy all of it again.");
  }
  if (!text) throw new InputError("This link unpacks to more than the limit of 128 KiB.");
  return decodeUtf8(text);
}

/** Undefined for a fragment that is no link, such as the name of a section. */
export async function parseLink(fragment: string): Promise<Link | undefined> {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ""));
  const [example, scenario] = [parameters.get("example"), parameters.get("scenario")];
  if (scenario !== null) return { scenario: await unpack(scenario) };
  return example === null ? undefined : { example };
}
