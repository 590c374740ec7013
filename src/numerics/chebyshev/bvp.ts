// The public solver of two-point boundary value problems, y″ − k²y = f.
import type { End } from "../../../build/kernels/chebyshev.js";
import { quote, requireArray, requireBetween, requireChoice, requireKeys } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { handOut, publicNodes, readInterval, takeIn } from "./checks.js";
import { ChebyshevLines, loadLineKernels, OPEN_END } from "./lines.js";

/** What is given at an end: y′ ± ky, which is 0 if y decays beyond it; y; y′; or value · y + slope · y′. */
export type BvpEnd = "open" | "dirichlet" | "neumann" | { value: number; slope: number };

export interface BvpSpec {
  points: number;
  /** [low, high]; [−1, 1] by default. */
  interval?: ArrayLike<number>;
  /** k ≥ 0, one for each problem. */
  wavenumbers: ArrayLike<number>;
  /** Both are "open" by default. */
  low?: BvpEnd;
  high?: BvpEnd;
}

export interface BvpInput {
  /** f at the nodes, one problem after another. */
  source: ArrayLike<number>;
  /** What is given at each end: one number, or one for each problem; 0 by default. */
  low?: number | ArrayLike<number>;
  high?: number | ArrayLike<number>;
}

/** y and y′ at the nodes, one problem after another. */
export type BvpResult = Record<"values" | "slopes", Float64Array>;

export interface Bvp {
  /** From the high end down to the low one. */
  readonly nodes: Float64Array;
  /** The results are new arrays, or those in `output`. */
  solve(input: BvpInput, output?: Partial<BvpResult>): BvpResult;
  dispose(): void;
}

const NAMED_ENDS = {
  open: OPEN_END,
  dirichlet: { ...OPEN_END, open: false, value: 1 },
  neumann: { ...OPEN_END, open: false, slope: 1 },
};

/** `outward` is the sign of the outward normal. Conditions of the other sign can make a problem singular. */
function readEnd(name: string, outward: number, end: BvpEnd = "open"): End {
  if (typeof end !== "object") return NAMED_ENDS[requireChoice(name, end, ["open", "dirichlet", "neumann"])];
  requireKeys(name, end, ["value", "slope"]);
  const value = requireBetween(`${name}.value`, end.value, -1e60, 1e60);
  const slope = requireBetween(`${name}.slope`, end.slope, -1e60, 1e60);
  if (outward * value * slope >= 0 && (value !== 0 || slope !== 0)) return { ...OPEN_END, open: false, value, slope };
  throw new InputError(
    `${name} is ${quote(end)}, with which a solution need not be unique; value and slope must not both be 0, nor have ${outward > 0 ? "opposite signs" : "the same sign"}.`,
  );
}

/** Plans a batch of problems. docs/chebyshev.md has the conventions. */
export async function createBvp(spec: BvpSpec, options?: RuntimeOptions): Promise<Bvp> {
  requireKeys("The BVP solver's spec", spec, ["points", "interval", "wavenumbers", "low", "high"]);
  requireArray("wavenumbers", spec.wavenumbers);
  const count = spec.wavenumbers.length;
  if (count === 0) throw new InputError("wavenumbers is empty; give one for each problem.");
  const interval = readInterval(spec, 4, count);
  const { points, halfWidth } = interval;
  const wavenumbers = Array.from(spec.wavenumbers, (k, i) =>
    requireBetween(`wavenumbers[${i}]`, k, 0, 1e8 / halfWidth),
  );
  const ends = [readEnd("low", -1, spec.low), readEnd("high", 1, spec.high)];
  if (wavenumbers.includes(0) && ends.every(({ open, value }) => !open && value === 0)) {
    throw new InputError(
      `wavenumbers[${wavenumbers.indexOf(0)}] is 0 and both ends give only the slope, which leaves a constant free; give a value at one end.`,
    );
  }
  return Workspace.build(options, async (workspace) => {
    const kernels = await loadLineKernels(workspace);
    const [low, high] = ends.map((end) => ({ ...end, given: workspace.float64(count) }));
    const [values, slopes] = [0, 1].map(() => workspace.float64(points * count));
    const lines = new ChebyshevLines(workspace, kernels, { points, count });
    const solve = lines.planBvps(halfWidth, workspace.float64(wavenumbers), low, high);
    const give = (name: string, { given }: typeof low, data: number | ArrayLike<number> = 0): void =>
      takeIn(workspace, name, typeof data === "number" ? Array<number>(count).fill(data) : data, given);
    return {
      nodes: publicNodes(workspace, kernels, interval),
      solve(input, output = {}) {
        workspace.requireOpen("This BVP solver");
        requireKeys("The input of solve", input, ["source", "low", "high"]);
        requireKeys("output", output, ["values", "slopes"]);
        takeIn(workspace, "source", input.source, values);
        give("low", low, input.low);
        give("high", high, input.high);
        solve(values, slopes);
        return {
          values: handOut(workspace, "output.values", values, output.values),
          slopes: handOut(workspace, "output.slopes", slopes, output.slopes),
        };
      },
      dispose: () => workspace.dispose(),
    };
  });
}
