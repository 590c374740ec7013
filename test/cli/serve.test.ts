import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { CLI, sandbox } from "../support/cli.js";

const WEB = new URL("../../build/web/", import.meta.url);

async function startServer() {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0"]);
  onTestFinished(() => child.kill());
  const { hostname, port } = new URL(/http\S+/.exec(await once(child.stdout, "data"))[0]);
  /** The path goes out as it is, which it would not through `fetch`. */
  async function ask(path, method = "GET") {
    const [response] = await once(request({ hostname, port, path, method }).end(), "response");
    return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
  }
  return { hostname, port, ask };
}

test("serve gives each file of the playground, isolated, on loopback", async () => {
  const { hostname, ask } = await startServer();
  expect(hostname).toBe("127.0.0.1");
  for (const name of readdirSync(WEB)) {
    const { headers, body } = await ask(`/${name}`);
    expect(body.equals(readFileSync(new URL(name, WEB))), name).toBe(true);
    expect(headers).toMatchObject({
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
  }
  expect((await ask("/?from=somewhere")).headers["content-type"]).toMatch("text/html");
  expect((await ask("/playground.js", "HEAD")).headers["content-type"]).toBe("text/javascript");
});

test("serve gives nothing else", async () => {
  const { ask } = await startServer();
  for (const path of ["/../dist/cli.js", "/%2e%2e/dist/cli.js", "/..%2fdist%2fcli.js", "/package.json", "/%", "//"]) {
    expect((await ask(path)).status, path).toBe(404);
  }
  expect((await ask("/index.html", "PUT")).status).toBe(405);
});

test("a port that is taken, or is none, gets a message", async () => {
  const { port } = await startServer();
  const { fluctus } = sandbox();
  expect(fluctus("serve", "--port", port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Port ${port} is taken. Choose another with --port`),
  });
  expect(fluctus("serve", "--port", "65536")).toMatchObject({ status: 2, stderr: expect.stringContaining("to 65535") });
});
