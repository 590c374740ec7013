export const SUMMARY = {
  model: "diffusion",
  version: "0.1.0",
  steps: 5000,
  time: 12.5,
  threads: 1,
  secondsPerStep: 2.31e-4,
  stateHash: "9f3a",
  samples: 0,
  observables: {},
  diagnostics: {},
  warnings: [],
};

/** Each point is 10% above a power law, with an error of 2% of that law. */
export function spectrum(length, title = "Spectrum") {
  const points = Array.from({ length }, (_, index) => index + 1);
  const theory = points.map((k) => 3e-21 / k ** 2);
  const [value, error] = [1.1, 0.02].map((factor) => theory.map((entry) => factor * entry));
  return { kind: "curve", title, axis: "wavenumber", scale: "logarithmic", points, value, error, theory };
}
