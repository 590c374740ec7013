// report.html: one file, with no scripts and nothing to fetch.
import type { Summary } from "../simulation/summary.js";
import { curveFigure } from "./curve.js";
import { htmlTable, markup, type Markup } from "./html.js";
import { formatCount, formatDuration, formatNumber } from "./numbers.js";
import { particleFigure, type ParticlePicture } from "./particles.js";
import { lineFigure, pictureFigure } from "./picture.js";
import { withoutProfile, type FieldPicture } from "./slice.js";
import { STYLE } from "./style.js";
import { byKind, scalarTable, inWords } from "./tables.js";

export { sliceForPicture, type FieldPicture } from "./slice.js";

export interface ReportInput {
  summary: Summary;
  /** TOML. */
  scenarioText: string;
  pictures: FieldPicture[];
  particles?: ParticlePicture;
  /** The first two columns are the step and the time. Every row is drawn, so keep to a few thousand. */
  series?: { columns: string[]; rows: number[][] };
}

function facts(entries: [name: string, value: string | false][]): Markup | false {
  const items = entries.map(([name, value]) => value !== false && markup`<div><dt>${name}</dt><dd>${value}</dd></div>`);
  return items.length > 0 && markup`<dl>${items}</dl>`;
}

function figures(items: Markup[]): Markup | false {
  return items.length > 0 && markup`<div class="figures">\n${items}</div>`;
}

/** Nothing where there is no content. */
function section(title: string, ...content: (Markup | false)[]): Markup | false {
  return content.some(Boolean) && markup`<section><h2>${title}</h2>\n${content}</section>\n`;
}

function header({ model, steps, time, samples, threads, secondsPerStep, warnings }: Summary): Markup {
  const run = facts([
    ["Steps", String(steps)],
    ["Simulated time", formatNumber(time, 6)],
    ["Samples", samples > 0 && String(samples)],
    ["Wall time per step", secondsPerStep > 0 && formatDuration(secondsPerStep)],
    ["Threads", String(threads)],
  ]);
  const list = warnings.map((warning) => markup`<li>${warning}</li>`);
  const box = markup`<aside class="warnings"><h2>${formatCount(list.length, "warning")}</h2><ul>${list}</ul></aside>`;
  return markup`<header><p class="product">fluctus report</p><h1>${model}</h1>${run}${list.length > 0 && box}</header>\n`;
}

function measurements(summary: Summary): Markup | false {
  const { scalars, curves } = byKind(summary.observables);
  const hasTheory = scalars.some(({ theory }) => theory !== undefined);
  const deviation = hasTheory && " The deviation is (measured − theory) / σ.";
  return section(
    "Measurements",
    scalars.length > 0 && htmlTable(scalarTable(scalars)),
    scalars.length + curves.length > 0 && markup`<p class="note">Errors are one standard error, σ.${deviation}</p>`,
    figures(curves.map((curve) => curveFigure(curve))),
  );
}

function seriesFigures({ columns, rows }: NonNullable<ReportInput["series"]>): Markup[] {
  if (rows.length === 0) return [];
  return columns.slice(2).map((name, index) => {
    const points = rows.map((row) => ({ x: row[1], y: row[index + 2] }));
    return lineFigure(name, columns[1], points);
  });
}

export function renderReport({ summary, scenarioText, pictures, particles, series }: ReportInput): string {
  const diagnostics = Object.entries(summary.diagnostics);
  const sections = [
    section(
      "Fields",
      figures([
        ...(particles ? [particleFigure(particles)] : []),
        ...pictures.flatMap((picture) => [picture, withoutProfile(picture) ?? []].flat()).map(pictureFigure),
      ]),
    ),
    measurements(summary),
    section("Time series", figures(series ? seriesFigures(series) : [])),
    section("Diagnostics", facts(diagnostics.map(([key, value]) => [inWords(key), formatNumber(value, 4)]))),
    section("Parameters", markup`<pre>${scenarioText.trim()}</pre>`),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${summary.model} · fluctus report</title>
<style>${{ source: STYLE }}</style>
</head>
<body>
${header(summary)}<main>
${sections}</main>
<footer>fluctus ${summary.version} · state hash ${summary.stateHash}</footer>
</body>
</html>
`.source;
}
