// Chromium on pages that are served from loopback.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, onTestFinished, test } from "vitest";

export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** A test that needs a browser. Without one it is skipped, or fails if FLUCTUS_REQUIRE_BROWSERS is set. */
export function testWithBrowser(browser, executable, name, body) {
  test.skipIf(!executable && !process.env.FLUCTUS_REQUIRE_BROWSERS)(`${name} (needs ${browser})`, () => {
    if (!executable) throw new Error(`FLUCTUS_REQUIRE_BROWSERS is set, and ${browser} is not on the PATH.`);
    return body();
  });
}

/**
 * Serves a folder until the test ends. `files` adds or replaces some, by path ("/index.html"). Gives the address, and
 * the path and content of each file sent so far.
 */
export async function serve(folder, { isolated = false, headers = {}, files = {}, onPost = undefined } = {}) {
  const sent = [];
  const server = createServer(async (request, response) => {
    if (request.method === "POST") {
      onPost?.(Buffer.concat(await request.toArray()).toString());
      return response.end();
    }
    const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const file = join(folder, path);
    const content = files[path] ?? (statSync(file, { throwIfNoEntry: false })?.isFile() && readFileSync(file));
    if (content !== false && content !== undefined) sent.push({ path, content });
    response.writeHead(content === false || content === undefined ? 404 : 200, {
      "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
      ...(isolated && ISOLATION),
      ...headers,
    });
    response.end(content || undefined);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${server.address().port}/`, sent };
}

const executablePath = findOnPath("chromium", "chromium-browser", "google-chrome");
let launched;
afterAll(async () => (await launched)?.close());

/** Opens an address in a fresh context. The page's uncaught errors gather in `page.errors`. */
async function open(url, contextOptions = {}) {
  launched ??= chromium.launch({ executablePath, args: OFFLINE_FLAGS });
  const context = await (await launched).newContext(contextOptions);
  onTestFinished(() => context.close());
  const page = Object.assign(await context.newPage(), { errors: [] });
  page.on("pageerror", (error) => page.errors.push(String(error)));
  await page.goto(url);
  return page;
}

/** The body gets `open(url, contextOptions?)`, which gives a Playwright page. A test file shares one browser. */
export function testInChromium(name, body) {
  testWithBrowser("Chromium", executablePath, name, () => body(open));
}
