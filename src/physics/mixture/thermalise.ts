// Equilibrium fluctuations for an initial composition.
import { PaddedArray, type Field } from "../../grid/field.js";
import { drawNormals } from "../../grid/noise.js";
import { applyMatrix, dot, matrixOf, solveDense, type Matrix } from "../../numerics/dense.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { InputError } from "../../runtime/errors.js";
import type { LiquidPoint } from "./liquid.js";

/** Cholesky's factor of S₀ without the most abundant species, which gets minus the sum of the others' rows. */
function root(point: LiquidPoint, covariance: Matrix): Matrix {
  const { massFractions } = point;
  const solvent = massFractions.indexOf(Math.max(...massFractions));
  const factor = point.square(() => 0);
  for (const [k] of massFractions.entries()) {
    if (k === solvent || massFractions[k] === 0) continue;
    const pivot = covariance[k][k] - dot(factor[k], factor[k]);
    if (pivot < -1e-9 * Math.abs(covariance[k][k]))
      throw new InputError(
        "noise.initial needs a stable mixture, and with this excessHessian the liquid would separate.",
      );
    if (!(pivot > 0)) continue;
    const column = covariance.map((row, i) =>
      i < k || i === solvent ? 0 : (row[k] - dot(factor[i], factor[k])) / Math.sqrt(pivot),
    );
    column[solvent] = -column.reduce((sum, entry) => sum + entry);
    column.forEach((entry, i) => (factor[i][k] = entry));
  }
  return factor;
}

/**
 * Adds normals of covariance factor · S₀/ΔV to mass fractions, on the condition that no species' sum changes. Every cell
 * keeps its charge. `pointAt` gives the liquid at a composition.
 */
export function thermaliseComposition(
  fields: readonly Field[],
  pointAt: (massFractions: number[]) => LiquidPoint,
  label: NoiseLabel,
  factor: number,
): void {
  const { domain, staggering } = fields[0];
  const { grid, workspace } = domain;
  const n = fields.length;
  const normals = fields.map(() => new PaddedArray(domain, staggering, workspace.float32(grid.paddedLength)));
  drawNormals(normals, label);
  let local: { point: LiquidPoint; given: number[]; covariance: Matrix; root: Matrix } | undefined;
  const forEachCell = (visit: (change: number[], covariance: Matrix, point: LiquidPoint, at: number) => void): void =>
    fields[0].forEachEntry((at) => {
      const given = fields.map(({ data }) => data[at]);
      if (!local?.given.every((w, s) => w === given[s])) {
        const point = pointAt(given);
        const covariance = point.unscreenedCovariance();
        local = { point, given, covariance, root: root(point, covariance) };
      }
      const draws = normals.map(({ data }) => data[at] * Math.sqrt(factor / grid.cellVolume));
      visit(applyMatrix(local.root, draws), local.covariance, local.point, at);
    });

  const [sums, total] = [matrixOf(n, 1, () => 0), matrixOf(n, n, () => 0)];
  forEachCell((change, covariance) =>
    change.forEach((own, i) => {
      sums[i][0] += own;
      for (let j = 0; j < n; j++) total[i][j] += covariance[i][j];
    }),
  );
  // The total is singular, as the fractions sum to 1; a little more on its diagonal picks a solution.
  total.forEach((row, i) => (row[i] = row[i] > 0 ? row[i] * (1 + 1e-10) : 1));
  const multipliers = solveDense(total, sums).map(([multiplier]) => multiplier);
  forEachCell((free, covariance, { liquid: { charges } }, at) => {
    const change = free.map((own, i) => own - dot(covariance[i], multipliers));
    const response = charges && applyMatrix(covariance, charges);
    const excess = charges && response ? dot(charges, change) / dot(charges, response) : 0;
    fields.forEach(
      ({ data }, s) => (data[at] += change[s] - (response && Number.isFinite(excess) ? excess * response[s] : 0)),
    );
  });
  for (const { data } of normals) workspace.free(data);
}
