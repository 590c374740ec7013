// The built playground as a host would serve it: from a sub-path, and under a strict policy that binds workers too.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { serve } from "../support/browser.js";

const WEB = fileURLToPath(new URL("../../build/web", import.meta.url));
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

export const linkTo = (text) => `#scenario=${deflateSync(text).toString("base64url")}`;

/**
 * Opens a page of it. Its complaints, and requests for anything but the site's files, gather in `page.errors`.
 * `script` replaces the playground's own.
 */
export async function visit(open, address, { isolated = true, script = undefined, ...context } = {}) {
  const files = Object.fromEntries(readdirSync(WEB).map((name) => [`/a/b/${name}`, readFileSync(join(WEB, name))]));
  if (script) files["/a/b/playground.js"] = script;
  const { url } = await serve(join(WEB, "nothing"), {
    isolated,
    files,
    headers: { "Content-Security-Policy": POLICY },
  });
  const site = `${url}a/b/`;
  const page = await open("about:blank", context);
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  page.context().on("request", (request) => request.url().startsWith(site) || page.errors.push(request.url()));
  await page.goto(site + address);
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    page,
    button,
    /** Waits until an element's text matches. */
    sees: (selector, pattern) => expect.poll(() => page.textContent(selector), { timeout: 30_000 }).toMatch(pattern),
    /** Of the whole browser, nested ones included. */
    async workerCount() {
      const session = await page.context().browser().newBrowserCDPSession();
      const { targetInfos } = await session.send("Target.getTargets", { filter: [{ type: "worker" }] });
      await session.detach();
      return targetInfos.length;
    },
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return readFileSync(await file.path());
    },
    async choose(chosen) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Open files…").click()]);
      const asFile = ([name, content]) => ({
        name,
        mimeType: "application/octet-stream",
        buffer: Buffer.from(content),
      });
      await chooser.setFiles(Object.entries(chosen).map(asFile));
    },
  };
}
