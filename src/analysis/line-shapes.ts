// The correlations whose spectra are fitted. Each turns as exp(−iω₀t), where ω₀ is the centre of the spectrum.
import type { Complex } from "./measurement.js";

/**
 * "lorentzian": C(t) = C₀ exp(−Γt).
 * "arma": a damped oscillator, C″ + 2Γ C′ + Ω² C = 0, whose samples are an ARMA(2,1) series (Lu, Lin and Chorin 2016).
 */
export const LINE_SHAPES = ["lorentzian", "arma"] as const;
export type LineShape = (typeof LINE_SHAPES)[number];

export interface Line {
  /** C₀ */
  variance: number;
  /** Γ */
  damping: number;
  centre: number;
  /** Of an oscillator alone: Ω, and C′(0)/C₀ + Γ. */
  frequency: number;
  slope: number;
}

/** exp(−Γt) times cos(wt) and sin(wt)/w, with w² = Ω² − Γ² of either sign. */
function oscillation({ damping, frequency }: Line, time: number): [cosine: number, sine: number] {
  const squared = (frequency - damping) * (frequency + damping);
  const w = Math.sqrt(Math.abs(squared));
  if (squared > 0) {
    const decay = Math.exp(-damping * time);
    return [decay * Math.cos(w * time), (decay * Math.sin(w * time)) / w];
  }
  const [slow, gap] = [Math.exp((w - damping) * time), Math.expm1(-2 * w * time)];
  return [slow * (1 + gap / 2), slow * (w === 0 ? time : -gap / (2 * w))];
}

/** Without the turning. */
function envelope(shape: LineShape, line: Line, time: number): number {
  if (shape === "lorentzian") return line.variance * Math.exp(-line.damping * time);
  const [cosine, sine] = oscillation(line, time);
  return line.variance * (cosine + line.slope * sine);
}

export function correlationOf(shape: LineShape, line: Line): (time: number) => Complex {
  return (time) => {
    const size = envelope(shape, line, time);
    return [size * Math.cos(line.centre * time), -size * Math.sin(line.centre * time)];
  };
}

/** Of xₙ = a₁ xₙ₋₁ + a₂ xₙ₋₂ + Wₙ + θ Wₙ₋₁, where W is white and has the deviation σ. */
export function armaCoefficients(line: Line, interval: number): Record<"a1" | "a2" | "theta" | "sigma", number> {
  const [a1, a2] = [2 * oscillation(line, interval)[0], -Math.exp(-2 * line.damping * interval)];
  const [c0, c1] = [line.variance, envelope("arma", line, interval)];
  // The covariances of Wₙ + θ Wₙ₋₁, which are σ²θ at one lag and σ²(1 + θ²) at none.
  const lagged = (1 - a2) * c1 - a1 * c0;
  const equalTime = c0 - a1 * c1 - a2 * (a1 * c1 + a2 * c0) - a1 * lagged;
  const ratio = Math.max(-0.5, Math.min(0.5, lagged / equalTime));
  const theta = (2 * ratio) / (1 + Math.sqrt(1 - 4 * ratio * ratio));
  return { a1, a2, theta, sigma: Math.sqrt(equalTime / (1 + theta * theta)) };
}
