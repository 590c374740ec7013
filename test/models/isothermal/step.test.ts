import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "../../../src/numerics/random/index.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { describeBothWays, setting } from "../../support/solute-settings.js";
import { AXES, drawNoise, entriesOf, indexOf, moved, rungeKutta, wavy } from "../../support/stencils.js";
import { walledGrid } from "../../support/walled-grid.js";

const { runtime, simulate } = await sharedRuntime();
const [SOUND_SPEED, BULK, STEP] = [1.7, 0.35, 0.04];

/** The right-hand side, entry by entry. */
function ratesOf(problem, state, noise, time) {
  const { cells, spacing, cellVolume, walls, viscosity, temperature, force, solute } = problem;
  const { axes, sum, shapeOf, pointOf, sideAt, v, c, laplacian, divergence } = walledGrid(problem);
  const density = (at) =>
    state.density[
      indexOf(
        at.map((i, axis) => (walls[axis] ? Math.min(Math.max(i, 0), cells[axis] - 1) : i)),
        cells,
      )
    ];
  const mean = (value, along, at) => (value(at) + value(moved(at, along, -1))) / 2;
  const momentum = (a, at) => state[`momentum_${AXES[a]}`][indexOf(at, shapeOf(a))];
  const velocities = axes.map((a) => entriesOf(shapeOf(a)).map((at) => momentum(a, at) / mean(density, a, at)));
  const velocity = (a) => (at) => v(velocities, a, at, time);
  const fractions = state.partial_density_0.map((partial, i) => partial / state.density[i]);
  const fraction = (at) => c(fractions, at, time);
  const thermal = temperature / (cellVolume * STEP);

  function stress(a, b, at) {
    if (a !== b) {
      const side = sideAt(b, at[b]);
      const normal = noise(`stress_${AXES[Math.min(a, b)]}${AXES[Math.max(a, b)]}`, indexOf(at, shapeOf(a, b)));
      return Math.sqrt(2 * viscosity * thermal * (!side ? 1 : side.velocity === "free-slip" ? 0 : 2)) * normal;
    }
    const cell = moved(at, a, -1);
    const doubled = (axis) => Math.SQRT2 * noise(`stress_${AXES[axis]}${AXES[axis]}`, indexOf(cell, cells));
    const shear = Math.sqrt(2 * viscosity * thermal);
    const trace = (Math.sqrt(shear ** 2 + axes.length * thermal * (BULK - (2 * viscosity) / 3)) - shear) / axes.length;
    const dilatation = (BULK + viscosity / 3) * divergence((axis, place) => velocity(axis)(place), cell);
    return shear * doubled(a) + trace * sum(doubled) + dilatation - SOUND_SPEED ** 2 * density(cell);
  }

  function soluteFlux(b, at) {
    const side = sideAt(b, at[b]);
    if (side?.solute === "no-flux") return 0;
    const conductance = problem.density * solute.diffusivity;
    const middle = mean(fraction, b, at);
    const variance =
      (2 * conductance * solute.molecularMass * middle * (1 - middle) * (!side ? 1 : side.solute.value ? 2 : 0)) /
      (cellVolume * STEP);
    return (
      mean((place) => density(place) * fraction(place), b, at) * (velocity(b)(at) - solute.drift[b]) -
      (conductance * (fraction(at) - fraction(moved(at, b, -1)))) / spacing[b] -
      Math.sqrt(variance) * noise(`mass_flux_${AXES[b]}`, indexOf(at, shapeOf(b)))
    );
  }

  const momentumRate = (a, at) =>
    divergence(
      (b, place) => stress(a, b, place) - mean((each) => momentum(a, each), b, place) * mean(velocity(b), a, place),
      at,
    ) +
    viscosity * laplacian(velocity(a), at) +
    force(pointOf(at, a), time)[a];
  return {
    density: entriesOf(cells).map((at) => -divergence(momentum, at)),
    partial_density_0: entriesOf(cells).map(
      (at) =>
        -divergence(soluteFlux, at) -
        sum((b) => solute.imposedGradient[b] * mean((place) => momentum(b, place), b, moved(at, b, 1))),
    ),
    ...Object.fromEntries(
      axes.map((a) => [
        `momentum_${AXES[a]}`,
        entriesOf(shapeOf(a)).map((at) => (sideAt(a, at[a]) ? 0 : momentumRate(a, at))),
      ]),
    ),
  };
}

test("a step equals the slow calculation for any grid and walls", async () => {
  const random = await createRandom({ seed: 5 }, { runtime });
  await fc.assert(
    fc.asyncProperty(setting, async (drawn) => {
      const { scenario, problem } = describeBothWays(drawn);
      const simulation = await simulate({
        ...scenario,
        model: "isothermal",
        fluid: { ...scenario.fluid, soundSpeed: SOUND_SPEED, bulkViscosity: BULK },
        initial: { ...scenario.initial, density: wavy(0.15, 0.95).text },
        time: { step: STEP, steps: 0 },
        scheme: {},
      });
      simulation.step(2);
      const noise = drawNoise(simulation, random);
      const state = Object.fromEntries(simulation.fieldNames.map((name) => [name, [...simulation.field(name).data]]));
      const expected = rungeKutta(state, noise, simulation.time, STEP, (...args) => ratesOf(problem, ...args));
      simulation.step(1, { noise });
      for (const [name, values] of Object.entries(expected))
        expect(largestDifference(simulation.field(name).data, values)).toBeLessThan(1e-13);
      simulation.dispose();
    }),
    { numRuns: 80 },
  );
});
