// Playwright cannot drive a stock Firefox, so it is started on a page that posts its result back.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { findOnPath, testWithBrowser } from "./browser.js";

/** With no name resolved, nothing but the loopback address can be reached. */
const OFFLINE_PREFERENCES = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "dom.max_script_run_time": 0,
};

const executable = findOnPath("firefox-esr", "firefox");

/** Shows an address until the test ends. The promise only ever rejects, if Firefox exits. */
async function open(url) {
  const profile = mkdtempSync(join(tmpdir(), "fluctus-firefox-"));
  const lines = Object.entries(OFFLINE_PREFERENCES).map(
    ([key, value]) => `user_pref("${key}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const firefox = spawn(executable, ["--headless", "--no-remote", "--profile", profile, url], {
    env: { ...process.env, HOME: profile },
    stdio: "ignore",
    detached: true,
  });
  const exited = once(firefox, "exit");
  onTestFinished(async () => {
    if (firefox.exitCode === null && firefox.signalCode === null) process.kill(-firefox.pid, "SIGKILL");
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  throw new Error(`Firefox exited: ${await exited}`);
}

export function testInFirefox(name, body) {
  testWithBrowser("Firefox", executable, name, () => body(open));
}
