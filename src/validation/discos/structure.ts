// Pair correlations at equilibrium.
import type { CurveObservable } from "../../analysis/observable.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, within } from "../common.js";
import { PAPER, saltWater } from "./common.js";

const PAIRS = { like: ["0_0", "1_1"], opposite: ["0_1"] };

function curvesOf(scenario: object, runtime: Runtime): Promise<(name: string) => CurveObservable> {
  return afterRun(scenario, runtime, (_, summary) => (name) => curveOf(summary, name));
}

/** The largest relative gap between two sets of curves, each averaged, beyond a separation. */
function largestGap(curves: CurveObservable[], references: number[][], beyond: number): number {
  const gap = (bin: number): number =>
    Math.abs(mean(curves.map(({ value }) => value[bin])) / mean(references.map((values) => values[bin])) - 1);
  return largestOf(curves[0].points.entries(), ([bin, r]) => (r > beyond ? gap(bin) : 0));
}

export const structureCases: ValidationCase[] = [
  {
    name: "Screening at 0.1 M, 494 ions on 16³",
    source: `${PAPER}, equations 55 to 58`,
    slow: true,
    async run(runtime) {
      const analysis = { skip: 4000, pairCorrelation: { range: 3e-9, bins: 12 }, structureFactors: ["charge"] };
      const curve = await curvesOf(
        saltWater(494, 16, { time: { step: 2e-13, steps: 30_000 }, analysis }, 16e-9),
        runtime,
      );
      const { value, theory = [] } = curve("structure_factor_charge");
      return [
        ...Object.entries(PAIRS).map(([kind, names]) => {
          const curves = names.map((name) => curve(`pair_correlation_${name}`));
          const measured = largestGap(
            curves,
            curves.map(({ theory = [] }) => theory),
            0.5e-9,
          );
          return {
            name: `${kind} charges, largest relative gap in g beyond 0.5 nm`,
            measured,
            expected: 0,
            tolerance: 0.05,
          };
        }),
        within(
          0.05,
          "the charge's structure factor over theory",
          mean(value.map((measured, shell) => measured / theory[shell])),
          1,
        ),
      ];
    },
  },
  {
    name: "Structure at 1 M, 618 ions on cells of 1 and 0.25 nm",
    source: `${PAPER}, section V A`,
    slow: true,
    async run(runtime) {
      const changes = {
        time: { steps: 5000 },
        analysis: { every: 5, skip: 1000, pairCorrelation: { range: 1.6e-9, bins: 8 } },
      };
      const coarse = await curvesOf(saltWater(618, 8, changes, 8e-9), runtime);
      const fine = await curvesOf(saltWater(618, 32, changes, 8e-9), runtime);
      return Object.entries(PAIRS).map(([kind, pairs]) => {
        const names = pairs.map((name) => `pair_correlation_${name}`);
        const measured = largestGap(
          names.map(coarse),
          names.map((name) => fine(name).value),
          0.4e-9,
        );
        return {
          name: `${kind} charges, largest relative gap in g beyond 0.4 nm`,
          measured,
          expected: 0,
          tolerance: 0.05,
        };
      });
    },
  },
];
