/** The colours, figures and tables, which the playground shares. */
export const FIGURE_STYLE = `
:root { --ink: #1b2330; --muted: #5b6675; --line: #dde2e9; --wash: #f5f7fa; --measured: #1d5fa8; --theory: #d9661f;
  --prediction: #1a8a5a; }
figcaption { margin-bottom: 2px; font-weight: 600; }
.legend span { margin-right: 16px; }
.legend [class^="key"]::before { content: ""; display: inline-block; margin-right: 6px; vertical-align: middle; }
.key-measured::before { width: 6px; height: 6px; border-radius: 50%; background: var(--measured); }
.key-theory::before { width: 16px; height: 2px; background: var(--theory); }
.key-prediction::before { width: 16px; border-top: 2px dashed var(--prediction); }
svg { display: block; width: 100%; height: auto; }
svg text { fill: var(--muted); font-size: 11.5px; text-anchor: middle; }
svg .end { text-anchor: end; }
svg .title { fill: var(--ink); font-size: 12px; }
svg path, svg rect { fill: none; }
svg image { image-rendering: pixelated; }
.axis { stroke: #9aa4b2; stroke-width: 0.8; }
.rule { stroke: #e9edf2; stroke-width: 0.8; }
.series, .theory { stroke: var(--measured); stroke-linecap: round; stroke-linejoin: round; }
.theory { stroke: var(--theory); }
.prediction { stroke: var(--prediction); stroke-dasharray: 4 3; }
.discs { stroke: #0008; stroke-width: 0.4; }
.bars { stroke: var(--measured); stroke-opacity: 0.5; }
.table { margin-bottom: 8px; overflow: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 6px 0 6px 16px; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; }
`;

export const STYLE = `${FIGURE_STYLE}* { box-sizing: border-box; }
body { max-width: 1040px; margin: 0 auto; padding: 40px 20px; background: #fff; color: var(--ink);
  font: 15px/1.5 system-ui, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif; overflow-wrap: break-word;
  font-variant-numeric: tabular-nums; print-color-adjust: exact; -webkit-text-size-adjust: 100%; }
h1 { margin: 0 0 20px; font-size: 30px; line-height: 1.2; font-weight: 650; letter-spacing: -0.01em; }
h2 { margin: 40px 0 16px; padding-bottom: 6px; border-bottom: 1px solid var(--line); font-size: 19px; font-weight: 600;
  break-after: avoid; }
p, dl, dd, figure { margin: 0; }
.product { color: var(--measured); font-size: 14px; font-weight: 600; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(150px, 45%), 1fr)); gap: 14px 20px; }
dt, th, .note, .legend, summary, footer { color: var(--muted); font-size: 13px; font-weight: 400; }
dl div { display: flex; flex-direction: column; justify-content: space-between; min-width: 0; }
dd { font-size: 18px; font-weight: 500; }
.warnings { margin-top: 28px; padding: 12px 16px; border-left: 4px solid #c77700; background: #fff6e3; }
.warnings h2 { margin: 0; padding: 0; border: 0; color: #7d4a00; font-size: 15px; }
.warnings ul { margin: 4px 0 0; padding-left: 18px; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(330px, 100%), 1fr)); gap: 32px 48px; }
.note + .figures { margin-top: 28px; }
figure { min-width: 0; max-width: 520px; break-inside: avoid; }
summary { cursor: pointer; }
section > .table td:first-child { white-space: normal; }
details .table { max-height: 340px; font-size: 13px; }
details td { padding-block: 2px; }
pre { margin: 0; padding: 16px; border-radius: 6px; background: var(--wash); white-space: pre-wrap;
  font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
footer { margin-top: 32px; }
@media (max-width: 560px) {
  body { padding: 24px 16px; }
  table { font-size: 13px; }
  section > .table tr { display: grid; grid-template-columns: 2fr 1.2fr 1fr; border-bottom: 1px solid var(--line); }
  section > .table :is(th, td) { padding: 0 0 6px; border: 0; white-space: normal; }
  section > .table :is(th, td):nth-child(2) { text-align: left; }
  section > .table th:first-child { display: none; }
  section > .table td:first-child { grid-column: 1 / -1; padding: 6px 0 0; font-weight: 600; }
}
@media print {
  body { padding: 0; font-size: 13px; }
  .figures { grid-template-columns: 1fr 1fr; gap: 20px 28px; }
  details:not([open]) { display: none; }
  details .table { max-height: none; }
}
`;
