// Cases for the numerical kernels. All arrays are in the shared memory, so nothing is copied.
import { fftFamily } from "../../build/kernels/fft.js";
import { randomFamily } from "../../build/kernels/random.js";
import { denseLayout } from "../numerics/block.js";
import { BasisTransform } from "../numerics/fft/basis-transform.js";
import { createFft, type FftSpec } from "../numerics/fft/index.js";
import { fillFieldNoise } from "../numerics/random/field-noise.js";
import { createRandom } from "../numerics/random/index.js";
import { Workspace } from "../runtime/workspace.js";
import type { BenchmarkCase, MeasuredPeer } from "./harness.js";

export function inWorkspace(prepare: (workspace: Workspace) => Promise<() => void>): BenchmarkCase["setUp"] {
  return (threads, assets) =>
    Workspace.build({ threads, assets }, async (workspace) => ({
      run: await prepare(workspace),
      dispose: () => workspace.dispose(),
    }));
}

/** A sawtooth. Unlike a fresh array, it has pages of its own in memory. */
export function testSignal(array: Float64Array): Float64Array {
  for (let i = 0; i < array.length; i++) array[i] = (i % 17) - 8;
  return array;
}

function forwardFft(spec: FftSpec): BenchmarkCase["setUp"] {
  return inWorkspace(async (workspace) => {
    const fft = await createFft(spec, { runtime: workspace.runtime });
    const [signal, spectrum] = [testSignal(workspace.float64(fft.signalLength)), workspace.float64(fft.spectrumLength)];
    return () => fft.forward(signal, spectrum);
  });
}

const fftw = (size: number): MeasuredPeer => ({ name: "FFTW r2c, measured plan", program: "fftw", size });

const realCubes = [64, 128].map((edge) => ({
  name: `fft-${edge}`,
  title: `Real forward FFT of ${edge}³`,
  setUp: forwardFft({ shape: [edge, edge, edge], kind: "real" }),
  peer: fftw(edge),
  target: 1 / 1.6,
  twoThreadTarget: 1.7,
}));

const complexLines = [1024, 2 ** 20].map((size): BenchmarkCase => ({
  name: `fft-line-${size}`,
  title: `Complex forward FFT of ${size} points`,
  setUp: forwardFft({ shape: [size], kind: "complex" }),
  peer: { name: "fft.js", program: "fft.js", size },
}));

const NOISE_EDGE = 64;
const mt19937: MeasuredPeer = { name: "C++ mt19937, normal_distribution", program: "mt19937", size: NOISE_EDGE ** 3 };

export const kernelCases: BenchmarkCase[] = [
  ...realCubes,
  {
    name: "fft-padded-64",
    title: "Periodic transform of 64³ cells amid two layers of ghosts, in place, as the solvers use it",
    setUp: inWorkspace(async (workspace) => {
      const layout = { counts: [64, 64, 64], strides: [1, 68, 68 * 68] } as const;
      const bases = ["periodic-faces", "periodic-cells", "periodic-cells"] as const;
      const transform = new BasisTransform(workspace, await workspace.load(fftFamily), layout, bases);
      // Zeros cost what other numbers do, and do not overflow under repeated transforms.
      const field = workspace.float64(68 ** 3);
      return () => transform.forward(field.byteOffset + 8 * 2 * (1 + 68 + 68 * 68));
    }),
    peer: fftw(64),
  },
  ...complexLines,
  {
    name: "fft-prime",
    title: "Complex forward FFT of 100003 points",
    setUp: forwardFft({ shape: [100003], kind: "complex" }),
  },
  {
    name: "field-noise",
    title: `${NOISE_EDGE}³ normal variates as field noise`,
    setUp: inWorkspace(async (workspace) => {
      const kernels = await workspace.load(randomFamily);
      const layout = denseLayout([NOISE_EDGE, NOISE_EDGE, NOISE_EDGE]);
      const blocks = [{ start: workspace.float32(NOISE_EDGE ** 3).byteOffset, layout, firstRow: 0 }];
      let step = 0;
      return () => fillFieldNoise(kernels, { seed: 1, replica: 0, step: step++, stream: 0 }, blocks);
    }),
    peer: mt19937,
    target: 5,
    note: "Field noise is in single precision, the peer's variates in double.",
  },
  {
    name: "normal",
    title: `${NOISE_EDGE}³ normal variates from createRandom`,
    setUp: inWorkspace(async (workspace) => {
      const random = await createRandom({ seed: 1 }, { runtime: workspace.runtime });
      const values = workspace.float64(NOISE_EDGE ** 3);
      return () => random.normal(values);
    }),
    peer: mt19937,
  },
];
