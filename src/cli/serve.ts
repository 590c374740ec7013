// fluctus serve
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { requireInteger } from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";
import { reasonFor } from "./files.js";

const PLAYGROUND = fileURLToPath(new URL("../web/", import.meta.url));
const LOOPBACK = "127.0.0.1";

const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** A path is only ever compared with the folder's list of files, so none can lead out of it. */
async function answer({ method, url = "" }: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, body: string | Buffer, type = "text/plain; charset=utf-8"): void => {
    response.writeHead(status, { ...HEADERS, "Content-Type": type, Allow: "GET, HEAD" }).end(body);
  };
  if (method !== "GET" && method !== "HEAD") return send(405, "Only GET and HEAD are answered.\n");
  const path = url.split("?")[0].replace(/^\/$/, "/index.html");
  const name = (await readdir(PLAYGROUND)).find((file) => path === `/${file}`);
  if (name === undefined) return send(404, "The playground has no such file.\n");
  send(200, await readFile(join(PLAYGROUND, name)), TYPES[extname(name)]);
}

export async function serveCommand({ port }: { port: number }): Promise<void> {
  requireInteger("--port", port, 0, 65535);
  if (!existsSync(PLAYGROUND)) throw new RunError(`There is no ${PLAYGROUND}. Make it with: npm run build`);
  const server = createServer((request, response) => void answer(request, response).catch(() => response.destroy()));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const fault = taken ? `Port ${port} is taken` : `Cannot listen on port ${port}: ${reasonFor(error)}`;
    throw new InputError(`${fault}. Choose another with --port N, or any free one with --port 0.`);
  }
  console.log(`The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)`);
}
