import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../support/cli.js";
import { examples } from "../support/examples.js";

test("list names every example, and init copies one without overwriting", () => {
  const { fluctus, text } = sandbox();
  const { stdout } = fluctus("list");
  for (const name of ["incompressible", "staggered", ...Object.keys(examples)])
    expect(stdout).toMatch(new RegExp(`  ${name} +\\w`));
  expect(fluctus("init", "channel").status).toBe(0);
  expect(text("channel.toml")).toContain("[forces]");
  expect(fluctus("init", "cavity", "channel.toml").status).toBe(2);
  expect(text("channel.toml")).toContain("[forces]");
});

test("check prints CFL numbers, molecules per cell and memory, and writes nothing", () => {
  const { fluctus, json, cwd } = sandbox();
  fluctus("init", "equilibrium");
  expect(fluctus("check", "equilibrium.toml").stdout).toMatch(
    /Viscous CFL +1.785[^]*Molecules per cell +4168[^]*Memory +[\d.]+ MB/,
  );
  expect(json("check", "equilibrium.toml", "--set", "time.step=1e-11").diagnostics.viscousCfl).toBeCloseTo(
    (8.9e-4 / 997) * (1e-11 / 25e-18),
    12,
  );
  expect(readdirSync(cwd)).toEqual(["equilibrium.toml"]);
});

test.each([
  [["run", "missing.toml"], /Cannot read missing.toml: there is no such file/],
  [["run", "."], /it is a folder/],
  [["run", "broken.toml"], /line 2/],
  [["run", "channel.toml", "--steps", "-3"], /--steps/],
  [["run", "channel.toml", "--threads", "0"], /threads is 0/],
  [["run", "channel.toml", "--set", "viscosity"], /must be key=value/],
  [["run", "channel.toml", "--set", "fluid.viscocity=2"], /Did you mean "viscosity"/],
  [["run", "channel.toml", "--set", "time.step=50"], /largest stable step is/],
  [["run", "channel.toml", "--out", "broken.toml"], /Cannot use the folder broken.toml/],
  [["run", "channel.toml", "--thread", "2"], /--threads/],
  [["resume", "nowhere"], /There is no .*checkpoint.npz/],
  [["resume", "."], /The checkpoint/],
  [["init", "gradflx"], /Did you mean "gradflex"/],
  [["validate", "stagered"], /Did you mean "staggered"/],
  [["bench", "nothing"], /The choices are/],
  [["rum"], /unknown command/],
])("%j exits with status 2 and one message", (args, message) => {
  const channel = readFileSync(new URL("../../examples/channel.toml", import.meta.url));
  const { fluctus, cwd } = sandbox({
    "channel.toml": channel,
    "broken.toml": "seed = 1\nmodel = [",
    "checkpoint.npz": "PK",
  });
  const { status, stdout, stderr } = fluctus(...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(cwd)).toHaveLength(3);
});

test("the version is the package's", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(sandbox().fluctus("--version").stdout).toBe(`${version}\n`);
});
