// Fits a line shape to a measured spectrum I by Whittle's likelihood: it minimises Σ log E + I/E, where E is
// what the estimator makes of the shape. So neither the window nor the sampling biases the result.
import { dot, matrixOf, solveDense, type Matrix } from "../numerics/dense.js";
import { correlationOf, type Line, type LineShape } from "./line-shapes.js";
import type { Welch } from "./welch.js";

/** Frequencies at which the line is below this share of its height are left to whatever else the series holds. */
export const USUAL_FLOOR = 0.05;
const MOST_ITERATIONS = 60;
const DIFFERENCE = 1e-6;
/** The narrowest line that is fitted, in steps of frequency; the window's own width is about 1. */
const NARROWEST = 0.25;
/** The relative error in Γ or Ω, of an oscillator that does not ring, beyond which its error bars cannot be trusted. */
const VAGUEST = 0.12;
/** The variance of a sum over frequencies, times the number of Hann windows, over that of independent values. */
const OVERLAP = 2.05;

export interface FitSpec {
  shape: LineShape;
  floor: number;
  /** The spectrum of a real series is centred on 0. */
  real: boolean;
  /** How many the spectrum averages; Infinity for a theory's. */
  windows: number;
}

export interface FittedLine {
  line: Line;
  /** The indices of the frequencies used, and the fitted spectrum at all. */
  band: number[];
  spectrum: number[];
  /** The derivative of a property of the line by the measured value at each frequency. */
  sensitivity(property: (line: Line) => number): number[];
}

function firstGuess({ frequencies, window, interval }: Welch, measured: number[], { shape, real }: FitSpec): Line {
  const variance = measured.reduce((sum, value) => sum + value, 0) / (window * interval);
  const height = Math.max(...measured);
  const peak = frequencies[measured.indexOf(height)];
  if (shape === "lorentzian")
    return { variance, damping: (2 * variance) / height, centre: real ? 0 : peak, frequency: 0, slope: 0 };
  const turned = (wave: (phase: number) => number): number =>
    measured.reduce((sum, value, index) => sum + value * wave(frequencies[index] * interval), 0);
  const [sine, cosine] = [turned(Math.sin), turned(Math.cos)];
  // Where the peaks lie near a quarter of the sampling frequency, their first moment says nothing.
  const centre = real || cosine < 0.2 * variance * window * interval ? 0 : Math.atan2(sine, cosine) / interval;
  const damping = variance / height;
  return { variance, damping, centre, frequency: Math.hypot(peak - centre, damping), slope: 0 };
}

/** A position that creeps, for which ⟨ω²⟩ = Ω² and the spectrum's height is 4ΓC₀/Ω². */
function creepingGuess({ frequencies, interval }: Welch, measured: number[], { variance, centre }: Line): Line {
  const squares = frequencies.map(
    (frequency) => ((2 / interval) * Math.sin(((frequency - centre) * interval) / 2)) ** 2,
  );
  const squared = dot(squares, measured) / measured.reduce((sum, value) => sum + value, 0);
  const damping = (Math.max(...measured) * squared) / (4 * variance);
  return { variance, damping, centre, frequency: Math.sqrt(squared), slope: damping };
}

const rings = ({ frequency, damping }: Line): boolean => frequency > 2 * damping;

/** The line after a move whose entries are all of order 1. */
function moved(line: Line, keys: (keyof Line)[], move: (index: number) => number): Line {
  const result = { ...line };
  keys.forEach((key, index) => {
    if (key === "centre") result[key] += line.damping * move(index);
    // The tails depend on the slope over Γ, which is 1 for a position and −1 for a velocity.
    else if (key === "slope") result[key] = result.damping * (line.slope / line.damping + move(index));
    else if (key === "frequency") result[key] *= Math.exp(move(index) * Math.min(1, line.damping / line.frequency));
    else result[key] *= Math.exp(move(index));
  });
  return result;
}

class Likelihood {
  readonly keys: (keyof Line)[];
  band: number[] = [];

  constructor(
    private readonly welch: Welch,
    private readonly measured: number[],
    private readonly spec: FitSpec,
  ) {
    const oscillator = spec.shape === "arma" ? (["frequency", "slope"] as const) : [];
    this.keys = ["variance", "damping", ...oscillator, ...(spec.real ? [] : (["centre"] as const))];
  }

  spectrum(line: Line): number[] {
    return this.welch.expected(correlationOf(this.spec.shape, line));
  }

  chooseBand(line: Line): void {
    const spectrum = this.spectrum(line);
    const lowest = this.spec.floor * Math.max(...spectrum);
    this.band = [...spectrum.keys()].filter((index) => spectrum[index] > lowest);
  }

  /** NaN where the line's spectrum is not positive. */
  cost(line: Line): number {
    const spectrum = this.spectrum(line);
    return this.band.reduce((sum, j) => sum + Math.log(spectrum[j]) + this.measured[j] / spectrum[j], 0);
  }

  /** The best move for each unit of I/E − 1 in the band, by Gauss-Newton with some `stiffness`. */
  response(line: Line, stiffness: number): Matrix {
    const { keys, band } = this;
    const slopes = keys.map((_, varied) => {
      const [above, below] = [DIFFERENCE, -DIFFERENCE].map((size) =>
        this.spectrum(moved(line, keys, (index) => (index === varied ? size : 0))),
      );
      return Float64Array.from(band, (j) => (above[j] - below[j]) / (DIFFERENCE * (above[j] + below[j])));
    });
    const normal = matrixOf(keys.length, keys.length, (i, j) => dot(slopes[i], slopes[j]) + (i === j ? stiffness : 0));
    return solveDense(normal, slopes);
  }

  minimise(start: Line): Line | undefined {
    let [line, cost, stiffness] = [start, this.cost(start), 1];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const spectrum = this.spectrum(line);
      const residuals = this.band.map((j) => this.measured[j] / spectrum[j] - 1);
      const move = this.response(line, stiffness).map((row) => dot(row, residuals));
      const length = Math.hypot(...move);
      if (length * Math.max(1, stiffness) < 1e-5) return line;
      const trial = moved(line, this.keys, (index) => move[index] / Math.max(1, length));
      const trialCost = this.cost(trial);
      if (trialCost <= cost) [line, cost, stiffness] = [trial, trialCost, stiffness / 5];
      else stiffness = Math.max(10 * stiffness, 0.1);
    }
    return undefined;
  }

  /** The band follows the fitted line, as one chosen by the noisy values would favour those that came out high. */
  settle(start: Line): Line | undefined {
    let line: Line | undefined = start;
    for (let round = 0; round < 3 && line; round++) {
      this.chooseBand(line);
      line = this.band.length > this.keys.length ? this.minimise(line) : undefined;
    }
    return line;
  }

  /** Where one decay alone explains the band, any Γ and Ω with that slow root do. */
  isVague(line: Line, response: Matrix): boolean {
    const { shape, real, windows } = this.spec;
    if (shape !== "arma" || rings(line)) return false;
    const scatter = Math.sqrt((OVERLAP * (real ? 2 : 1)) / windows);
    const rows = (["damping", "frequency"] as const).map((key) => response[this.keys.indexOf(key)]);
    return rows.some((row) => scatter * Math.sqrt(dot(row, row)) > VAGUEST);
  }
}

/**
 * Undefined if the fit does not settle, the line is too narrow for the window or too wide for the sampling, or the
 * spectrum does not fix it.
 */
export function fitLine(welch: Welch, measured: number[], spec: FitSpec): FittedLine | undefined {
  const guess = firstGuess(welch, measured, spec);
  const fit = fitFrom(guess, welch, measured, spec);
  return fit ?? (spec.shape === "arma" ? fitFrom(creepingGuess(welch, measured, guess), welch, measured, spec) : fit);
}

function fitFrom(start: Line, welch: Welch, measured: number[], spec: FitSpec): FittedLine | undefined {
  const likelihood = new Likelihood(welch, measured, spec);
  const fitted = likelihood.settle(start);
  const resolution = (2 * Math.PI) / (welch.window * welch.interval);
  if (!fitted || !(fitted.damping > NARROWEST * resolution && fitted.damping * welch.interval < 2)) return undefined;
  const { band, keys } = likelihood;
  const [spectrum, response] = [likelihood.spectrum(fitted), likelihood.response(fitted, 0)];
  if (!response.every((row) => row.every(Number.isFinite)) || likelihood.isVague(fitted, response)) return undefined;
  return {
    line: fitted,
    band,
    spectrum,
    sensitivity(property) {
      const slopes = keys.map((_, varied) => {
        const nudged = moved(fitted, keys, (index) => (index === varied ? DIFFERENCE : 0));
        return (property(nudged) - property(fitted)) / DIFFERENCE;
      });
      const weights = spectrum.map(() => 0);
      band.forEach(
        (j, at) => (weights[j] = slopes.reduce((sum, slope, i) => sum + slope * response[i][at], 0) / spectrum[j]),
      );
      return weights;
    },
  };
}

export interface LineProperty {
  title: string;
  of: (line: Line) => number;
}

/** What a fit tells, by name. The transport coefficients need the mode's wavenumber. */
export function propertiesOf({ shape, real }: FitSpec, wavenumber = 0): Record<string, LineProperty> {
  const perSquare = ({ damping }: Line): number => damping / wavenumber ** 2;
  const transport: Record<string, LineProperty> =
    shape === "lorentzian"
      ? { diffusivity: { title: "Diffusivity", of: perSquare } }
      : {
          soundSpeed: { title: "Sound speed", of: ({ frequency }) => frequency / wavenumber },
          attenuation: { title: "Sound attenuation", of: perSquare },
        };
  return {
    damping: { title: "Damping rate", of: ({ damping }) => damping },
    ...(shape === "arma" ? { frequency: { title: "Natural frequency", of: ({ frequency }: Line) => frequency } } : {}),
    ...(real ? {} : { shift: { title: "Frequency shift", of: ({ centre }: Line) => centre } }),
    ...(wavenumber > 0 ? transport : {}),
  };
}
