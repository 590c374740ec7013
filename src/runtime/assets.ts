// Workers and wasm are inlined in the JavaScript. The same are files in build/assets, for pages that would rather serve them.
import { quote } from "./checks.js";
import { InputError, messageOf, RunError } from "./errors.js";
import type { KernelFamily } from "./kernel.js";
import { baseAddress, download } from "./platform.js";

/** The absolute address of the folder that `options.assets` names. */
export function requireAssets(assets: unknown): URL | undefined {
  if (assets === undefined) return undefined;
  if (!(typeof assets === "string" || assets instanceof URL) || !URL.canParse(assets, baseAddress())) {
    throw new InputError(`assets is ${quote(assets)}; it must be the URL of a copy of the package's build/assets.`);
  }
  const folder = new URL(assets, baseAddress());
  folder.pathname = folder.pathname.replace(/\/?$/, "/");
  return folder;
}

async function wasmOf({ base64, file }: KernelFamily<unknown>, assets: URL | undefined): Promise<BufferSource> {
  if (!assets) return Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  const url = new URL(file, assets);
  try {
    const bytes = await download(url);
    // Many servers answer a missing file with their front page.
    if (!WebAssembly.validate(bytes)) throw new Error("it is not WebAssembly that this engine runs");
    return bytes;
  } catch (cause) {
    throw new RunError(`${url.href} did not load (${messageOf(cause)}); serve this version's build/assets there.`, {
      cause,
    });
  }
}

const compiled = new Map<string, WebAssembly.Module>();

export async function compile(family: KernelFamily<unknown>, assets: URL | undefined): Promise<WebAssembly.Module> {
  const known = compiled.get(family.name);
  if (known) return known;
  const module = await WebAssembly.compile(await wasmOf(family, assets)).catch((cause: unknown) => {
    throw new RunError(
      `The kernels did not compile. They need WebAssembly with SIMD, and 'wasm-unsafe-eval' in the script-src of any ` +
        `Content-Security-Policy. The engine said: ${messageOf(cause)}`,
      { cause },
    );
  });
  compiled.set(family.name, module);
  return module;
}
