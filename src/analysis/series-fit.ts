// The fits of `[analysis.dynamic]`, for a user's own time series.
import { algebraFamily } from "../../build/kernels/algebra.js";
import { analysisFamily } from "../../build/kernels/analysis.js";
import { fftFamily } from "../../build/kernels/fft.js";
import {
  requireArray,
  requireBetween,
  requireFinite,
  requireInteger,
  requireKeys,
  requirePositive,
} from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../runtime/workspace.js";
import { fitLine, propertiesOf, USUAL_FLOOR } from "./line-fit.js";
import { armaCoefficients, type Line, type LineShape } from "./line-shapes.js";
import { Welch } from "./welch.js";

const [SHORTEST_WINDOW, LONGEST_WINDOW] = [16, 8192];
/** The length of the series in windows: by default, and at least. */
const [USUAL_LENGTH, LEAST_LENGTH] = [16, 4];

export interface TimeSeries {
  values: ArrayLike<number>;
  /** The imaginary parts, if the series is complex, as a mode's amplitude is. */
  imaginary?: ArrayLike<number>;
  /** The time between samples. */
  interval: number;
  /** Of the mode. With it, the fit gives transport coefficients. */
  wavenumber?: number;
  /** Samples in each window of the spectrum; even. By default about a sixteenth of the series, and at most 8192. */
  window?: number;
  /** The share of the line's height below which frequencies are left out; 0.05 if absent. */
  floor?: number;
}

/** With one standard error. */
export interface Fitted {
  value: number;
  error: number;
}

interface SeriesFit {
  variance: Fitted;
  /** Γ, the half-width of a peak. */
  damping: Fitted;
  /** The centre of the spectrum, for a complex series. */
  shift?: Fitted;
  /** The RMS difference of the spectrum from the fit, in standard errors: near 1 if the shape is right. */
  misfit: number;
}

export interface LorentzianFit extends SeriesFit {
  /** Γ/k² */
  diffusivity?: Fitted;
}

/** xₙ = a₁ xₙ₋₁ + a₂ xₙ₋₂ + Wₙ + θ Wₙ₋₁, where W has the deviation σ. */
export interface ArmaFit extends SeriesFit, Record<"a1" | "a2", Fitted> {
  /** Both follow from the spectrum's tails, so they are given only if the fit used all frequencies. */
  theta?: Fitted;
  sigma?: Fitted;
  /** Ω, the frequency without damping. */
  frequency: Fitted;
  /** Ω/k and Γ/k² */
  soundSpeed?: Fitted;
  attenuation?: Fitted;
}

/** Gives the window. */
function checkSeries(series: TimeSeries): number {
  requireKeys("The series", series, ["values", "imaginary", "interval", "wavenumber", "window", "floor"]);
  const { values, imaginary, floor = USUAL_FLOOR } = series;
  requireArray("values", values);
  if (imaginary) requireArray("imaginary", imaginary, values.length);
  requireFinite("values", values);
  requireFinite("imaginary", imaginary ?? []);
  requirePositive("interval", series.interval);
  requirePositive("wavenumber", series.wavenumber ?? 1);
  requireBetween("floor", floor, 0, 0.5);
  const usual = 2 ** Math.floor(Math.log2(values.length / USUAL_LENGTH));
  const { window = Math.max(SHORTEST_WINDOW, Math.min(LONGEST_WINDOW, usual)) } = series;
  requireInteger("window", window, SHORTEST_WINDOW, LONGEST_WINDOW);
  if (window % 2 !== 0) throw new InputError(`window is ${window}; it must be even.`);
  if (values.length < LEAST_LENGTH * window)
    throw new InputError(
      `The series has ${values.length} values; a window of ${window} needs ${LEAST_LENGTH * window}.`,
    );
  return window;
}

function centred(values: ArrayLike<number>): Float64Array {
  const copy = Float64Array.from(values);
  const mean = copy.reduce((sum, value) => sum + value, 0) / copy.length;
  return copy.map((value) => value - mean);
}

async function fitSeries<Result>(shape: LineShape, series: TimeSeries, options?: RuntimeOptions): Promise<Result> {
  const window = checkSeries(series);
  const { interval, floor = USUAL_FLOOR } = series;
  const [real, imaginary] = [centred(series.values), series.imaginary && centred(series.imaginary)];
  return Workspace.build(options, async (workspace) => {
    const kernels = {
      fft: await workspace.load(fftFamily),
      algebra: await workspace.load(algebraFamily),
      analysis: await workspace.load(analysisFamily),
    };
    const welch = new Welch(workspace, kernels, window, interval);
    real.forEach((value, n) => welch.add(n, [value, imaginary?.[n] ?? 0], [value, imaginary?.[n] ?? 0]));
    const estimates = welch.estimates(real.length);
    const spec = { shape, floor, real: !imaginary, windows: welch.windowsIn(real.length) };
    const fit = fitLine(
      welch,
      estimates.map(({ value }) => value),
      spec,
    );
    if (!fit)
      throw new RunError(
        `No line of the shape "${shape}" fits this series. A window of ${window} samples must span a few times its ` +
          "decay, and the interval must be shorter than that decay." +
          (shape === "arma"
            ? " One that does not ring must show both of its decays: try floor = 0, or fitLorentzian."
            : ""),
      );
    const properties: [string, (line: Line) => number][] = [["variance", ({ variance }) => variance]];
    for (const [name, { of }] of Object.entries(propertiesOf(spec, series.wavenumber))) properties.push([name, of]);
    const ofTails = fit.band.length === window ? (["theta", "sigma"] as const) : [];
    for (const name of shape === "arma" ? (["a1", "a2", ...ofTails] as const) : [])
      properties.push([name, (line) => armaCoefficients(line, interval)[name]]);
    const fitted = properties.map(([name, of]) => [
      name,
      { value: of(fit.line), error: welch.weighted(real.length, fit.sensitivity(of)).error },
    ]);
    // Each value scatters by its mean over the root of the number of windows, which their overlap lowers by 5%.
    const squares = fit.band.reduce((sum, j) => sum + (estimates[j].value / fit.spectrum[j] - 1) ** 2, 0);
    const misfit = Math.sqrt((0.95 * spec.windows * squares) / fit.band.length);
    workspace.dispose();
    return { ...Object.fromEntries(fitted), misfit } as Result;
  });
}

/** The decay rate of a series that relaxes, as a diffusing mode does. */
export function fitLorentzian(series: TimeSeries, options?: RuntimeOptions): Promise<LorentzianFit> {
  return fitSeries("lorentzian", series, options);
}

/** The frequency and damping of a series that rings, as a sound mode or a trapped particle does. */
export function fitArma(series: TimeSeries, options?: RuntimeOptions): Promise<ArmaFit> {
  return fitSeries("arma", series, options);
}
