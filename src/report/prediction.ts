// A prediction as the command line prints it.
import type { PredictedCurve, Prediction, SchemeError } from "../simulation/prediction/interface.js";
import { formatNumber } from "./numbers.js";
import { formatTable, thin } from "./text.js";

const REFERENCES = { theory: "theory", "shorter-step": "a shorter step" };
const LIMITS = { bound: "", stability: ", the stability limit", search: ", or more" };

/** Below this, an error is round-off. */
const RESOLVED = 1e-7;

const percent = (share: number): string => `${formatNumber(100 * share, 3)}%`;

function formatCurve({ title, axis, points, prediction, theory, reference = "theory" }: PredictedCurve): string {
  const shown = thin({ points, scale: "linear" }, 9);
  const rows = shown.map((at) => [
    ...[points[at], prediction[at]].map((value) => formatNumber(value)),
    ...(theory ? [formatNumber(theory[at]), theory[at] === 0 ? "-" : (prediction[at] / theory[at]).toFixed(4)] : []),
  ]);
  const heading = [axis, "predicted", ...(theory ? [REFERENCES[reference], "ratio"] : [])];
  const note = shown.length < points.length ? ` (${shown.length} of ${points.length} points)` : "";
  return `${title}${note}\n${formatTable([heading, ...rows])}`;
}

function errorRow(name: string, worst: SchemeError): string[] {
  const { error, quantities, wavevector, reference, largestStep, limitedBy } = worst;
  const place = `${quantities.join(" with ")} at k = (${wavevector.map((k) => formatNumber(k, 3)).join(", ")})`;
  return [
    name,
    ...(error < RESOLVED ? ["none", "-"] : [percent(error), place]),
    REFERENCES[reference],
    largestStep === null ? "none" : `${formatNumber(largestStep)}${LIMITS[limitedBy]}`,
  ];
}

/** The verdict comes last, where it stays in view. Of the static curves, those of the first axis are shown. */
export function formatPrediction(prediction: Prediction): string {
  const { model, step, bound, dynamic, curves } = prediction;
  const [first] = Object.keys(curves);
  const shown = Object.entries(curves).filter(
    ([name, { axis }]) => axis === "frequency" || name.at(-1) === first.at(-1),
  );
  const table = [
    ["", "worst error", "where", "against", `largest step for ${percent(bound)}`],
    errorRow("Structure factor", prediction.static),
    ...(dynamic ? [errorRow("Time correlation", dynamic)] : []),
  ];
  const verdict = `${model} at time.step = ${formatNumber(step, 6)}\n${formatTable(table)}`;
  return [...shown.map(([, curve]) => formatCurve(curve)), verdict].join("\n\n");
}
