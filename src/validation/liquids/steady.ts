import { exactCovariance, type ExactCovariance } from "../../index.js";
import { writeNpy } from "../../io/npy.js";
import type { Runtime } from "../../runtime/runtime.js";
import { afterRun } from "../common.js";
import { changed, NOISELESS } from "./mixtures.js";

/**
 * The exact covariance of some modes of a square grid between reservoirs across y. The steady profiles of the mass
 * fractions come first, from a column one cell wide that takes the given steps.
 */
export async function betweenReservoirs(
  scenario: object,
  { cells, size, step, steps }: { cells: number; size: number; step: number; steps: number },
  modes: number[][],
  runtime: Runtime,
): Promise<{ profiles: Float64Array[]; exact: ExactCovariance }> {
  const column = {
    grid: { cells: [1, cells], size: [size, size] },
    time: { step, steps },
    noise: NOISELESS,
    scheme: { flow: false },
  };
  const profiles = await afterRun(changed(scenario, column), runtime, (simulation) =>
    simulation.fieldNames.filter((name) => name.startsWith("mass_fraction")).map((name) => simulation.field(name).data),
  );
  const files = Object.fromEntries(
    profiles.map((profile, s) => {
      const data = Float64Array.from({ length: cells * cells }, (_, cell) => profile[Math.floor(cell / cells)]);
      return [`${s}.npy`, writeNpy({ data, shape: [cells, cells], stride: [1, cells] })];
    }),
  );
  const initial = { massFractions: Object.keys(files).map((file) => ({ file })) };
  const steady = changed(scenario, { grid: { cells: [cells, cells], size: [size, size] }, initial });
  return { profiles, exact: await exactCovariance(steady, { runtime, files, modes }) };
}
