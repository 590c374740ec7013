import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "vitest";
import { writeNpy } from "../../src/io/index.js";
import { CLI, sandbox } from "../support/cli.js";
import { testWithPython } from "../support/python.js";

const SCENARIO = `
model = "incompressible"
[grid]
cells = [12, 5]
size = [6.0, 3.0]
depth = 40.0
[fluid]
density = 0.9
viscosity = 0.3
temperature = 0.01
[solute]
diffusivity = 0.2
molecularMass = 0.001
[boundaries]
y = { velocity = "no-slip" }
[initial]
velocity = ["0.1 * sin(pi * y / Ly)", 0]
massFraction = "0.2 + 0.01 * x + 0.1 * y"
[time]
step = 0.02
steps = 60
[analysis]
every = 3
profiles = ["y"]
structureFactors = ["velocity_x"]
[output]
snapshotEvery = 20
`;
const files = { "case.toml": SCENARIO };
const endless = ["--steps", "1e9", "--set", "output.snapshotEvery=500", "--set", "output.checkpointEvery=700"];

test("a run writes its folder, and the scenario there repeats it", () => {
  const { fluctus, json, path, text } = sandbox(files);
  const { status, stdout, stderr } = fluctus("run", "case.toml", "--seed", "4", "--set", "fluid.viscosity=0.25");
  expect(status).toBe(0);
  expect(stderr).toMatch(/\[#+\] 100% +60\/60 .* steps\/s .* left/);
  expect(stdout).toMatch(/Variance of velocity_x/);
  expect(readdirSync(path("runs/case"))).toEqual(
    expect.arrayContaining([
      "summary.json",
      "final.npz",
      "checkpoint.npz",
      "report.html",
      "series.csv",
      "spectra.npz",
      "snapshots.pvd",
      "snapshot_00000060.vti",
      "mean_velocity_x_along_y.csv",
    ]),
  );
  expect(readdirSync(path("runs/case")).filter((name) => /lock|partial/.test(name))).toEqual([]);
  const summary = JSON.parse(text("runs/case/summary.json"));
  expect(summary).toMatchObject({ model: "incompressible", steps: 60, time: 1.2, samples: 20 });
  expect(text("runs/case/scenario.toml")).toMatch(
    /seed = 4[^]*viscosity = 0.25[^]*no-flux[^]*integrator = "implicit-trapezoidal"/,
  );
  expect(text("runs/case/series.csv").trimEnd().split("\n")).toHaveLength(21);
  const repeated = json("run", "runs/case/scenario.toml", "--threads", "3", "--out", "again");
  expect(repeated).toEqual(JSON.parse(text("again/summary.json")));
  expect([repeated.stateHash, repeated.observables]).toEqual([summary.stateHash, summary.observables]);
});

test("an earlier run is never overwritten unasked", () => {
  const { fluctus, json, path, text } = sandbox(files);
  const { stateHash } = json("run", "case.toml");
  json("run", "case.toml", "--seed", "2");
  expect(readdirSync(path("runs"))).toEqual(["case", "case-2"]);
  expect(fluctus("run", "case.toml", "--seed", "3", "--out", "runs/case")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--overwrite/),
  });
  writeFileSync(path("runs/case/mean_experiment.csv"), "mine");
  writeFileSync(path("scenario.toml"), SCENARIO);
  expect(fluctus("run", "scenario.toml", "--out", ".", "--overwrite").stderr).toMatch(
    /a scenario.toml that is no run's/,
  );
  expect(fluctus("run", "case.toml", "--set", "seed=-1", "--out", "runs/case", "--overwrite").status).toBe(2);
  expect(JSON.parse(text("runs/case/summary.json")).stateHash).toBe(stateHash);
  json("run", "case.toml", "--steps", "10", "--out", "runs/case", "--overwrite");
  expect([existsSync(path("runs/case/snapshot_00000060.vti")), text("runs/case/mean_experiment.csv")]).toEqual([
    false,
    "mine",
  ]);
});

test("arrays that a scenario reads are copied, so the run needs the originals no more", () => {
  const { json, path } = sandbox();
  mkdirSync(path("in/data"), { recursive: true });
  writeFileSync(path("in/case.toml"), SCENARIO.replace(/massFraction = .*/, 'massFraction = { file = "data/c.npy" }'));
  writeFileSync(
    path("in/data/c.npy"),
    writeNpy({ data: Float64Array.from({ length: 60 }, (_, i) => i / 70), shape: [12, 5] }),
  );
  json("run", "in/case.toml", "--steps", "25", "--out", "first");
  rmSync(path("in"), { recursive: true });
  const repeated = json("run", "first/scenario.toml", "--steps", "60", "--out", "second");
  expect(json("resume", "first", "--steps", "60").stateHash).toBe(repeated.stateHash);
});

/** Resumes a folder to a little past where it got, and compares everything with a run that was never stopped. */
function expectSeamlessResume({ json, path, text }) {
  const steps = String(Math.max(...readdirSync(path("cut")).map((name) => Number(/\d+/.exec(name) ?? 0))) + 1200);
  const resumed = json("resume", "cut", "--steps", steps, "--threads", "2");
  const straight = json("run", "case.toml", ...endless, "--steps", steps, "--out", "whole", "--threads", "1");
  expect([resumed.stateHash, resumed.observables]).toEqual([straight.stateHash, straight.observables]);
  expect(readdirSync(path("cut"))).toEqual(readdirSync(path("whole")));
  for (const name of ["series.csv", "snapshots.pvd", "scenario.toml", "checkpoint.npz"])
    expect(text(`cut/${name}`)).toBe(text(`whole/${name}`));
}

test("after a kill, resume gives the same state and repeats no row", async () => {
  const box = sandbox(files);
  await box.interrupt(
    ["run", "case.toml", ...endless, "--out", "cut"],
    () => existsSync(box.path("cut/snapshot_00001000.vti")),
    "SIGKILL",
  );
  // Rows past the checkpoint, the last one torn, as a kill can leave them.
  appendFileSync(box.path("cut/series.csv"), "999999990,1,2,3\n9");
  expectSeamlessResume(box);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s writes a checkpoint", async (signal, code) => {
  const box = sandbox(files);
  const ready = () => {
    if (!existsSync(box.path("cut/snapshot_00000500.vti"))) return false;
    expect(box.fluctus("resume", "cut")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Process \d+ is running/),
    });
    return true;
  };
  const { status, stderr } = await box.interrupt(["run", "case.toml", ...endless, "--out", "cut"], ready, signal);
  expect(status).toBe(code);
  const stopped = /Stopped at step (\d+)/.exec(stderr)[1];
  expect(box.fluctus("resume", "cut", "--steps", "1").stderr).toContain(`the run is at step ${stopped};`);
  expectSeamlessResume(box);
});

test.skipIf(process.platform === "win32")("when the disk fills, the last checkpoint stands and resume goes on", () => {
  const box = sandbox(files);
  const command = 'trap "" XFSZ; ulimit -f 100; exec "$@"';
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", command, "bash", process.execPath, CLI, "run", "case.toml", ...endless, "--out", "cut"],
    { cwd: box.cwd, encoding: "utf8" },
  );
  expect(stderr).toMatch(/Cannot write .*series.csv: .* The checkpoint of step \d+00 is kept/);
  expect([status, statSync(box.path("cut/series.csv")).size]).toEqual([1, 102_400]);
  expectSeamlessResume(box);
});

test("a run that turns non-finite fails, and keeps its last good checkpoint", () => {
  const { fluctus, json } = sandbox(files);
  const settings = [
    "time.step=40",
    "time.allowUnstable=true",
    "output.checkpointEvery=1",
    "fluid.viscosity=0",
    "fluid.temperature=0",
    'initial.velocity=["sin(y) + cos(x + y)", 0]',
  ];
  const { status, stderr } = fluctus(
    "run",
    "case.toml",
    "--out",
    "bad",
    ...settings.flatMap((setting) => ["--set", setting]),
  );
  expect(status).toBe(1);
  const [, failed, kept] =
    /error: At step (\d+), \w+ is not finite in cell \[\d+, \d+\].* checkpoint of step (\d+) is kept/.exec(stderr);
  expect(Number(kept)).toBe(failed - 1);
  expect(json("resume", "bad", "--steps", kept).steps).toBe(failed - 1);
});

test("a scenario as Windows saves it runs like the clean one", () => {
  const saved = `\ufeff# µm²\n${SCENARIO.replace("0.001", "1.d-3").replaceAll(" = ", "\t=\t")}`.replaceAll(
    "\n",
    "\r\n",
  );
  const { json } = sandbox({ ...files, "saved.toml": Buffer.from(saved, "utf16le") });
  expect(json("run", "saved.toml").stateHash).toBe(json("run", "case.toml").stateHash);
});

testWithPython("numpy", "NumPy opens every archive of a run, indexed [x, y]", (python) => {
  const { json, path } = sandbox(files);
  json("run", "case.toml", "--steps", "0", "--out", "start");
  json("run", "case.toml", "--out", "end");
  const result = python(
    `
import numpy as np
start, end, spectra, checkpoint = (dict(np.load(name)) for name in input)
u, v = end["velocity_x"], end["velocity_y"]
output = {
    "shapes": {name: array.shape for name, array in end.items()},
    "c": start["mass_fraction_0"][7, 2],
    "divergence": abs((np.roll(u, -1, 0) - u) / 0.5 + np.diff(v, axis=1) / 0.6).max(),
    "spectrum": spectra["velocity_x"].shape,
    "steps": json.loads(checkpoint["manifest"].tobytes())["steps"],
    "same": bool((checkpoint["pieces/0/velocity_x"] == u).all()),
}`,
    ["start/final.npz", "end/final.npz", "end/spectra.npz", "end/checkpoint.npz"].map(path),
  );
  expect(result).toMatchObject({
    shapes: { velocity_x: [12, 5], velocity_y: [12, 6], mass_fraction_0: [12, 5] },
    spectrum: [7, 5],
    steps: 60,
    same: true,
  });
  expect(result.c).toBeCloseTo(0.2 + 0.01 * 3.75 + 0.1 * 1.5, 14);
  expect(result.divergence).toBeLessThan(1e-14);
});

testWithPython("vtk", "VTK opens the snapshots, with the velocity averaged to the cells", (python) => {
  const { json, path } = sandbox(files);
  json("run", "case.toml", "--out", "end");
  const collection = readFileSync(path("end/snapshots.pvd"), "utf8");
  expect([...collection.matchAll(/timestep="(.*?)"/g)].map(([, time]) => Number(time))).toEqual([0, 0.4, 0.8, 1.2]);
  const result = python(
    `
import numpy as np
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
reader = vtkXMLImageDataReader()
reader.SetFileName(input[0])
reader.Update()
image, final = reader.GetOutput(), np.load(input[1])
u, v, c = final["velocity_x"], final["velocity_y"], final["mass_fraction_0"]
cell = image.ComputeCellId([11, 3, 0])
output = {
    "bounds": image.GetBounds()[:4],
    "read": image.GetCellData().GetArray("velocity").GetTuple(cell) + image.GetCellData().GetArray("mass_fraction_0").GetTuple(cell),
    "expected": [(u[11, 3] + u[0, 3]) / 2, (v[11, 3] + v[11, 4]) / 2, 0, c[11, 3]],
}`,
    ["end/snapshot_00000060.vti", "end/final.npz"].map(path),
  );
  expect(result.bounds).toEqual([0, 6, 0, 3]);
  expect(result.read).toEqual(result.expected);
});
