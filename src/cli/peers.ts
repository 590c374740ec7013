// The peers of the benchmarks: the programs in bench/, compiled on the spot, and an npm package.
import { execFile, spawn } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { timerOf, type MeasuredPeer, type Timer } from "../benchmarks/harness.js";
import { testSignal } from "../benchmarks/kernel-cases.js";
import { RunError } from "../runtime/errors.js";

const PROGRAMS = {
  fftw: { compiler: "cc", source: "fftw.c", libraries: ["-lfftw3", "-lm"], needs: "cc and FFTW 3 with its headers" },
  mt19937: { compiler: "c++", source: "normals.cpp", libraries: [], needs: "c++" },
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

export class Peers {
  private folder: string | undefined;
  private readonly compiled = new Set<string>();

  /** A timer for the peer, or the reason why it is absent. */
  async open(peer: MeasuredPeer): Promise<Timer | string> {
    if (peer.program === "fft.js") return openFftJs(peer);
    const { compiler, source, libraries, needs } = PROGRAMS[peer.program];
    this.folder ??= await mkdtemp(join(tmpdir(), "fluctus-bench-"));
    const path = join(this.folder, peer.program);
    if (!this.compiled.has(path)) {
      const file = fileURLToPath(new URL(`../../bench/${source}`, import.meta.url));
      try {
        await promisify(execFile)(compiler, ["-O3", "-march=native", file, "-o", path, ...libraries]);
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
