// The live picture: coloured cells, a line for a 1D field, or particles.
import { drawColourBar, drawField, drawParticles, type ColourMap } from "../src/canvas/index.js";
import { xFastest } from "../src/io/array.js";
import type { ParticleLayout } from "../src/particles/layout.js";
import { formatNumber } from "../src/report/numbers.js";
import { particlePicture, speciesRange } from "../src/report/particles.js";
import { pictureFigure } from "../src/report/picture.js";
import { MAX_ASPECT } from "../src/report/plot.js";
import { clamp, type Range } from "../src/report/scale.js";
import { sliceForPicture, type FieldPicture } from "../src/report/slice.js";
import type { FieldData } from "../src/simulation/interface.js";
import type { Plan } from "../src/simulation/plan.js";
import type { WorkerSimulation } from "../src/worker/index.js";
import { colourRange, spreadOf } from "./colour-range.js";
import { byId, render, setText } from "./dom.js";
import { FieldChoices, PARTICLES } from "./field-choices.js";
import { Trace } from "./trace.js";

const MOST_PIXELS = 1024;
/** With fewer cells, a picture shows them as squares; with more, the browser blends them. */
const FEWEST_BLENDED = 64 * 64;

function resize(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

function fitToScreen(canvas: HTMLCanvasElement): HTMLCanvasElement {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side * devicePixelRatio));
  resize(canvas, width, height);
  return canvas;
}

export class FieldView {
  readonly trace = new Trace();
  private readonly choices: FieldChoices;
  private readonly figure = byId("picture", HTMLElement);
  private readonly line = byId("line", HTMLElement);
  private readonly canvas = byId("canvas", HTMLCanvasElement);
  private particles: ParticleLayout | undefined;
  private radii: Float64Array | undefined;
  private latest: { name: string; field: FieldData; time: number; moving: boolean } | undefined;
  /** What the range and the trace belong to. */
  private title = "";
  private range: Range | undefined;
  private frame = 0;

  /** `onChoice` should lead to a call of `fetch`. */
  constructor(onChoice: () => void) {
    this.choices = new FieldChoices(onChoice);
    addEventListener("resize", () => this.drawSoon());
  }

  start(plan: Plan): void {
    this.choices.start(plan);
    [this.particles, this.radii, this.latest, this.title] = [plan.particles, undefined, undefined, ""];
    this.trace.clear();
  }

  /** The drawing comes later, while the worker takes its next steps. */
  async fetch(simulation: WorkerSimulation, moving: boolean): Promise<void> {
    const { name } = this.choices;
    if (simulation.fieldNames.includes("radii")) this.radii ??= (await simulation.field("radii")).data;
    this.latest = { name, field: await simulation.field(name), time: simulation.time, moving };
    this.drawSoon();
  }

  private drawSoon(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { latest, choices } = this;
    if (latest?.name !== choices.name) return;
    const { name, field, time, moving } = latest;
    this.figure.hidden = choices.shownAxes.length === 1;
    this.line.hidden = !this.figure.hidden;
    if (name === PARTICLES && this.particles) return this.drawParticles(this.particles, field);

    const picture = choices.pictureOf(field);
    const isNew = picture.title !== this.title;
    this.title = picture.title;
    const spread = spreadOf(xFastest(picture.values));
    this.range = colourRange(spread, moving && !isNew ? this.range : undefined);
    if (isNew) this.trace.clear();
    this.trace.add(time, spread.deviation);
    if (!moving) this.trace.draw();
    if (this.figure.hidden) render(this.line, pictureFigure(sliceForPicture(name, field, picture.extent)));
    else this.drawCells(picture);
  }

  private drawCells({ title, values, extent, axes }: FieldPicture): void {
    const { canvas, range } = this;
    const toScale = this.shapeTo(extent);
    resize(canvas, Math.min(values.shape[0], MOST_PIXELS), Math.min(values.shape[1], MOST_PIXELS));
    canvas.classList.toggle("squares", values.shape[0] * values.shape[1] < FEWEST_BLENDED);
    const map = drawField(canvas, values, { range: range && [range.low, range.high] });
    const [across, up] = extent.map((side, at) => `${axes[at]} from 0 to ${formatNumber(side)}`);
    this.label(title, map, `Across, ${across}; up, ${up}.${toScale ? "" : " Not to scale."}`);
  }

  /** Coloured by their species, or if there is but one, by their depth. */
  private drawParticles(layout: ParticleLayout, { data }: FieldData): void {
    const { shownAxes, axis } = this.choices;
    const { positions, radii, values, box, species } = particlePicture(layout, data, this.radii);
    const mixed = species.length > 1;
    const particles = {
      positions,
      box,
      radii: radii.some(Boolean) ? radii : undefined,
      values: mixed ? values : undefined,
    };
    this.shapeTo(shownAxes.map((shown) => box[shown]));
    const map = drawParticles(fitToScreen(this.canvas), particles, {
      axis,
      range: mixed ? speciesRange(species.length) : undefined,
    });
    const view = box.length === 3 ? `Seen along ${axis}${mixed ? "" : ", which the colour gives"}. ` : "";
    const key = species.map((name, index) => `${index} is ${name}`).join(", ");
    this.label(PARTICLES, map, view + (mixed ? `The colour gives the species: ${key}.` : ""));
    this.title = PARTICLES;
    this.trace.clear();
    this.trace.draw();
  }

  /** False for a box so slender that it is stretched. */
  private shapeTo([width, height]: number[]): boolean {
    const aspect = clamp(width / height, 1 / MAX_ASPECT, MAX_ASPECT);
    this.figure.style.setProperty("--aspect", String(aspect));
    this.figure.classList.toggle("compact", aspect < 1.4);
    return aspect === width / height;
  }

  private label(title: string, map: ColourMap, note: string): void {
    setText(byId("picture-title", HTMLElement), title);
    setText(byId("picture-note", HTMLElement), note);
    drawColourBar(fitToScreen(byId("colour-bar", HTMLCanvasElement)), map);
  }
}
