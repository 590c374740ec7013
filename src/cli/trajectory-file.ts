import { existsSync, truncateSync } from "node:fs";
import { isElement } from "../io/elements.js";
import { writeXyz } from "../io/xyz-writer.js";
import type { ParticleLayout } from "../particles/layout.js";
import type { System } from "../simulation/system.js";
import { appendDurably, readPieces, writing } from "./files.js";

export const TRAJECTORY = "trajectory.xyz";
const NEWLINE = 10;

/** trajectory.xyz: a frame of extended XYZ for each snapshot. */
export class TrajectoryFile {
  /** Keeps the whole frames before `steps`. A killed run leaves later ones, and perhaps a torn one. */
  constructor(
    private readonly path: string,
    private readonly layout: ParticleLayout,
    private readonly lengthUnit: number,
    steps: number,
  ) {
    if (existsSync(path)) writing(path, () => truncateSync(path, this.endOfFramesBefore(steps)));
  }

  add(system: System, step: number, time: number): void {
    const { layout, lengthUnit } = this;
    const { positions, radii, orientations } = system.model.state;
    const scaled = (lengths: ArrayLike<number>): Float64Array =>
      Float64Array.from(lengths, (length) => length / lengthUnit);
    const name = layout.species.flatMap(({ name, count }) => Array<string>(count).fill(name));
    const properties = {
      name,
      radius: scaled(radii?.read() ?? layout.perParticle(({ radius = 0 }) => radius)),
      ...(layout.isCharged && { initial_charges: layout.perParticle(({ charge = 0 }) => charge) }),
      ...(orientations && { orientation: orientations.read() }),
    };
    const frame = {
      // Readers take the first column for chemical symbols.
      species: name.map((word) => word.replace(/[\d+-]+$/, "")).map((word) => (isElement(word) ? word : "X")),
      positions: scaled(positions.read()),
      box: scaled(layout.size),
      periodic: layout.periodic,
    };
    appendDurably(this.path, writeXyz({ ...frame, properties, info: { step, time } }));
  }

  private endOfFramesBefore(steps: number): number {
    const linesPerFrame = this.layout.count + 2;
    let [end, offset, line, header] = [0, 0, 0, ""];
    for (const piece of readPieces(this.path)) {
      for (let start = 0, stop; start < piece.length; start = stop) {
        stop = piece.indexOf(NEWLINE, start) + 1 || piece.length;
        if (line === 1) header += piece.toString("latin1", start, stop);
        if (piece[stop - 1] !== NEWLINE || ++line < linesPerFrame) continue;
        if (!(Number(/ step=(\d+)/.exec(header)?.[1]) < steps)) return end;
        [end, line, header] = [offset + stop, 0, ""];
      }
      offset += piece.length;
    }
    return end;
  }
}
