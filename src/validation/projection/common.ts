export const PAPER = "Mancini et al. (2022)";
export const FROM_MATRICES = "values from the scheme's matrices";

/** The paper's scheme. Without a number of passes, they go on to round-off. */
export const scheme = (passes?: number): object => ({
  integrator: "split",
  stress: "independent",
  solver: "projection",
  passes,
  tolerance: 1e-13,
});

/** A no-slip square with Δx = ν = k_BT/ρ = 1, so that β = Δt. */
export function square(count: number, beta: number, passes?: number, steps = 0): Record<string, unknown> {
  return {
    model: "incompressible",
    grid: { cells: [count, count], size: [count, count] },
    fluid: { density: 1, viscosity: 1, temperature: 1 },
    boundaries: { x: { velocity: "no-slip" }, y: { velocity: "no-slip" } },
    time: { step: beta, steps },
    scheme: scheme(passes),
  };
}
