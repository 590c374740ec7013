// How the picture's fluctuations have grown.
import { lineFigure } from "../src/report/picture.js";
import type { Point } from "../src/report/plot.js";
import { byId, render } from "./dom.js";

const MOST_POINTS = 400;

export class Trace {
  private points: Point[] = [];
  /** The least time between two points. */
  private gap = 0;

  clear(): void {
    this.points = [];
    this.gap = 0;
  }

  add(time: number, deviation: number): void {
    const last = this.points.at(-1);
    if (last && time <= last.x + this.gap) return;
    if (this.points.push({ x: time, y: deviation }) <= MOST_POINTS) return;
    this.points = this.points.filter((_, index) => index % 2 === 0);
    this.gap = (time - this.points[0].x) / MOST_POINTS;
  }

  draw(): void {
    const figure = this.points.length > 1 && lineFigure("Standard deviation of the picture", "time", this.points);
    render(byId("trace", HTMLElement), figure);
  }
}
