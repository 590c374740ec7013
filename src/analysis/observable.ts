// What a run measures, as summary.json holds it. Everything is plain JSON: a number that is not known is null.

/** A time average. */
export interface ScalarObservable {
  kind: "scalar";
  title: string;
  value: number;
  /** One standard error, allowing for correlation in time. */
  error: number | null;
  theory?: number;
}

/** A time average at each of several points: a profile, a correlation or a spectrum. */
export interface CurveObservable {
  kind: "curve";
  title: string;
  /** What the points are: "wavenumber", "frequency", "separation", "time", "x", "y", "z", or a field's name. */
  axis: string;
  /** The scales on which the curve is best seen. */
  scale: "linear" | "logarithmic";
  points: number[];
  value: number[];
  error: (number | null)[];
  /** The index of a point that dwarfs the others, as a cell's correlation with itself does. Plots leave it out. */
  spike?: number;
  theory?: number[];
  /** What the scheme gives at this step size, in the limit of weak noise. */
  prediction?: number[];
}

export type Observable = ScalarObservable | CurveObservable;
