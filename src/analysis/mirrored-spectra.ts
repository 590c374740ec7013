import { Field } from "../grid/field.js";
import type { NdArray } from "../io/array.js";
import { positionOf } from "../numerics/block.js";
import { dot } from "../numerics/dense.js";
import { Findings, type Measurement, type Subject, type Theory } from "./measurement.js";
import { imagesOf, mirroredGrid } from "./mirror.js";
import { ModeSpectrum, wavenumberArrays } from "./mode-spectrum.js";
import { Amplitudes, termsOf, type Pair } from "./quantities.js";
import { Shells, ShellSpectrum } from "./shell-spectrum.js";

const PREFIX = "mirrored_";

/** A field's mirrored copy, and for each of its places the entry and sign that it takes. */
interface Copy {
  original: Field;
  field: Field;
  sources: Int32Array;
  signs: Int8Array;
}

/** Static structure factors of the fields together with their images in the walls. */
export class MirroredSpectra implements Measurement {
  readonly state: Record<string, Float64Array> = {};
  private readonly copies: Copy[] = [];
  private readonly subject: Subject;
  private readonly amplitudes: Amplitudes;
  private readonly shells: ShellSpectrum[];
  private readonly modes: ModeSpectrum[];

  constructor({ domain, fields, kernels }: Subject, pairs: Pair[]) {
    const grid = mirroredGrid(domain.grid);
    const quantities = new Set(pairs.flat());
    const needed = [...quantities].flatMap((quantity) => termsOf(grid, fields, quantity).map(([name]) => name));
    const mirrored: Record<string, Field> = {};
    for (const [name, original] of Object.entries(fields).filter(([name]) => needed.includes(name))) {
      const field = (mirrored[name] = new Field({ ...domain, grid }, original.staggering));
      const [sources, signs] = [new Int32Array(grid.paddedLength), new Int8Array(grid.paddedLength)];
      for (let index = 0; index < original.length; index++) {
        const entry = positionOf(index, original.layout.counts);
        for (const { position, sign } of imagesOf(domain.grid, name, original, entry)) {
          const place = grid.origin + dot(position, grid.strides);
          [sources[place], signs[place]] = [domain.grid.origin + dot(entry, domain.grid.strides), sign];
        }
      }
      this.copies.push({ original, field, sources, signs });
    }
    const subject = (this.subject = { domain: { ...domain, grid }, fields: mirrored, kernels });
    const [amplitudes, shells] = [(this.amplitudes = new Amplitudes(subject, quantities)), new Shells(subject)];
    this.shells = pairs.map((pair) => new ShellSpectrum(subject, amplitudes, shells, pair));
    this.modes = pairs.map((pair) => new ModeSpectrum(subject, amplitudes, pair));
    for (const { state } of [...this.shells, ...this.modes])
      for (const [name, sums] of Object.entries(state)) this.state[PREFIX + name] = sums;
  }

  sample(sample: number): void {
    for (const { original, field, sources, signs } of this.copies) {
      const [from, to] = [original.data, field.data];
      for (let place = 0; place < signs.length; place++)
        if (signs[place] !== 0) to[place] = signs[place] * from[sources[place]];
    }
    this.amplitudes.measure();
    for (const spectrum of [...this.shells, ...this.modes]) spectrum.sample(sample);
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const own = new Findings();
    for (const spectrum of this.shells) spectrum.report(samples, inMirror(theory), own);
    for (const [name, observable] of Object.entries(own.observables))
      findings.observables[PREFIX + name] = { ...observable, title: `${observable.title}, mirrored in the walls` };
    findings.unsettled.push(...own.unsettled.map((name) => PREFIX + name));
  }

  *arrays(samples: number, theory: Theory): Iterable<[string, NdArray]> {
    const parts = this.modes.map((spectrum) => spectrum.arrays(samples, inMirror(theory)));
    for (const part of [wavenumberArrays(this.subject.domain.grid), ...parts])
      for (const [name, array] of part) yield [PREFIX + name, array];
  }
}

function inMirror(theory: Theory): Theory {
  return { structureFactor: (a, b, mode) => theory.mirroredStructureFactor?.(a, b, mode) };
}
