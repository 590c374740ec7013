// The peers of the benchmarks: the programs in bench/, compiled on the spot, LAMMPS, and an npm package.
import { execFile, spawn } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { jitteredLattice } from "../benchmarks/coulomb-cases.js";
import { timerOf, type MeasuredPeer, type Timer } from "../benchmarks/harness.js";
import { testSignal } from "../benchmarks/kernel-cases.js";
import { RunError } from "../runtime/errors.js";
import { Workspace } from "../runtime/workspace.js";

const benchFile = (name: string): string => fileURLToPath(new URL(`../../bench/${name}`, import.meta.url));

const PROGRAMS = {
  fftw: { compiler: "cc", source: "fftw.c", libraries: ["-lfftw3", "-lm"], needs: "cc and FFTW 3 with its headers" },
  mt19937: { compiler: "c++", source: "normals.cpp", libraries: [], needs: "c++" },
  // Without that flag, the compiler does not vectorise a square root.
  rpy: { compiler: "cc", source: "rpy.c", libraries: ["-fno-math-errno", "-lm"], needs: "cc" },
};

/** Asks a running program for timings, a line for each. */
function timerOfProgram(path: string, { name, size }: MeasuredPeer): Timer {
  const child = spawn(path, [String(size)], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A program that fails closes its output, which `time` reports.
  for (const emitter of [child, child.stdin]) emitter.on("error", () => undefined);
  return {
    async time(count) {
      child.stdin.write(`${count}\n`);
      const seconds = Number((await answers.next()).value);
      if (Number.isNaN(seconds)) throw new RunError(`The timing program for ${name} stopped without an answer.`);
      return seconds;
    },
    dispose: () => child.kill(),
  };
}

type FftJs = new (size: number) => { transform(output: Float64Array, input: Float64Array): void };

async function openFftJs({ program, size }: MeasuredPeer): Promise<Timer | string> {
  // The name is a variable, so that no bundler takes the package in.
  const found = (await import(program).catch(() => undefined)) as { default: FftJs } | undefined;
  if (!found) return `The npm package ${program} is not installed.`;
  const fft = new found.default(size);
  const [input, output] = [testSignal(new Float64Array(2 * size)), new Float64Array(2 * size)];
  return timerOf({ run: () => fft.transform(output, input), dispose: () => undefined });
}

/** Each turn is a run of its own, of which only the steps are timed. */
async function openLammps(cwd: string, { size }: MeasuredPeer): Promise<Timer | string> {
  const atoms = await Workspace.build({ threads: 1 }, async (workspace) => {
    const { positions, charges } = await jitteredLattice(workspace, size);
    const rows = Array.from(
      charges,
      (charge, i) => `${i + 1} 1 ${charge} ${positions.subarray(3 * i, 3 * i + 3).join(" ")}`,
    );
    workspace.dispose();
    return rows;
  });
  const bounds = ["x", "y", "z"].map((axis) => `0 ${size} ${axis}lo ${axis}hi`);
  const lines = ["Charges", "", `${atoms.length} atoms`, "1 atom types", ...bounds, "", "Atoms", "", ...atoms, ""];
  await writeFile(join(cwd, "charges.data"), lines.join("\n"));
  const time = async (count: number): Promise<number> => {
    const args = ["-in", benchFile("pppm.in"), "-log", "none", "-var", "steps", String(count)];
    const { stdout } = await promisify(execFile)("lmp", args, { cwd, env: { ...process.env, OMP_NUM_THREADS: "1" } });
    const seconds = Number(/Loop time of (\S+)/.exec(stdout)?.[1]);
    if (Number.isNaN(seconds)) throw new RunError("LAMMPS stopped without a time.");
    return seconds;
  };
  return time(1).then(
    () => ({ time, dispose: () => undefined }),
    () => "bench/pppm.in did not run; it needs LAMMPS as lmp, with the KSPACE package.",
  );
}

export class Peers {
  private folder: string | undefined;
  private readonly compiled = new Set<string>();

  /** A timer for the peer, or the reason why it is absent. */
  async open(peer: MeasuredPeer): Promise<Timer | string> {
    if (peer.program === "fft.js") return openFftJs(peer);
    this.folder ??= await mkdtemp(join(tmpdir(), "fluctus-bench-"));
    if (peer.program === "lammps") return openLammps(this.folder, peer);
    const { compiler, source, libraries, needs } = PROGRAMS[peer.program];
    const path = join(this.folder, peer.program);
    if (!this.compiled.has(path)) {
      try {
        await promisify(execFile)(compiler, ["-O3", "-march=native", benchFile(source), "-o", path, ...libraries]);
      } catch {
        return `bench/${source} did not compile; it needs ${needs}.`;
      }
      this.compiled.add(path);
    }
    return timerOfProgram(path, peer);
  }

  async dispose(): Promise<void> {
    if (this.folder !== undefined) await rm(this.folder, { recursive: true, force: true });
  }
}
