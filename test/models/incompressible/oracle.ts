// One step of the scheme, written out entry by entry with dense solves. It shares no code with the kernels.
import { AXES, entriesOf, indexOf, moved, solveDense } from "../../support/stencils.js";
import { walledGrid } from "../../support/walled-grid.js";

/** The x for which the affine function `residual` vanishes. */
function solveAffine(n, residual) {
  const atZero = residual(new Array(n).fill(0));
  const columns = Array.from({ length: n }, (_, j) => residual(new Array(n).fill(0).with(j, 1)));
  const matrix = atZero.map((offset, i) => columns.map((column) => column[i] - offset));
  return solveDense(
    matrix,
    atZero.map((offset) => -offset),
  );
}

/** Arrays are dense, x fastest. */
export function oracleStep(problem, velocity, massFraction, normals, time) {
  const { cells, spacing, cellVolume, step, density, viscosity, temperature, force, solute, split, symmetric } =
    problem;
  const { axes, sum, shapeOf, pointOf, sideAt, v, c, laplacian, divergence } = walledGrid(problem);

  function stress(a, b, at) {
    const amplitude = Math.sqrt((2 * viscosity * temperature) / (cellVolume * step));
    if (a === b)
      return (
        amplitude *
        (symmetric ? Math.SQRT2 : 1) *
        normals[`stress_${AXES[a]}${AXES[a]}`][indexOf(moved(at, a, -1), cells)]
      );
    const name = symmetric && a > b ? AXES[b] + AXES[a] : AXES[a] + AXES[b];
    const side = sideAt(b, at[b]);
    return (
      amplitude *
      (!side ? 1 : side.velocity === "free-slip" ? 0 : Math.SQRT2) *
      normals[`stress_${name}`][indexOf(at, shapeOf(a, b))]
    );
  }

  function advection(state, a, at, t) {
    const mean = (component, along, place) =>
      (v(state, component, place, t) + v(state, component, moved(place, along, -1), t)) / 2;
    return -divergence((b, place) => mean(a, b, place) * mean(b, a, place), at);
  }

  const endTime = time + step;
  const centres = entriesOf(cells);
  const faces = axes.flatMap((a) =>
    entriesOf(shapeOf(a))
      .filter((at) => !sideAt(a, at[a]))
      .map((at) => [a, at]),
  );

  function solveStokes(advective) {
    const half = (viscosity * step) / (2 * density);
    const right = faces.map(([a, at]) => {
      const pushed = divergence((b, place) => stress(a, b, place), at) + force(pointOf(at, a), time + step / 2)[a];
      return (
        v(velocity, a, at, time) +
        half * laplacian((place) => v(velocity, a, place, time), at) +
        step * (pushed / density + advective(a, at))
      );
    });
    const unpack = (x) => {
      const state = axes.map((a) => new Array(entriesOf(shapeOf(a)).length).fill(0));
      faces.forEach(([a, at], i) => (state[a][indexOf(at, shapeOf(a))] = x[i]));
      return state;
    };
    const residual = (x) => {
      const state = unpack(x);
      const pressure = (at) => x[faces.length + indexOf(at, cells)];
      return [
        ...faces.map(([a, at], i) => {
          const gradient = (pressure(at) - pressure(moved(at, a, -1))) / spacing[a];
          return x[i] - half * laplacian((place) => v(state, a, place, endTime), at) + gradient - right[i];
        }),
        ...centres.map((at, i) => (i === 0 ? pressure(at) : divergence((b, place) => v(state, b, place, endTime), at))),
      ];
    };
    return unpack(solveAffine(faces.length + centres.length, residual));
  }

  function solveSolute(predicted, predictedTime, carrier, predictedCarrier) {
    const { diffusivity, molecularMass, drift, imposedGradient } = solute;
    const faceMean = (state, b, at, t) => (c(state, at, t) + c(state, moved(at, b, -1), t)) / 2;
    const transport = (state, flow, at, t) =>
      -divergence((b, place) => {
        const closed = sideAt(b, place[b])?.solute === "no-flux";
        return closed ? 0 : (v(flow, b, place, t) - drift[b]) * faceMean(state, b, place, t);
      }, at) - sum((b) => (imposedGradient[b] * (v(flow, b, at, t) + v(flow, b, moved(at, b, 1), t))) / 2);
    const randomFlux = (b, at) => {
      const mean = (faceMean(massFraction, b, at, time) + faceMean(predicted, b, at, predictedTime)) / 2;
      const side = sideAt(b, at[b]);
      const variance =
        (2 * diffusivity * density * molecularMass * Math.max(0, mean * (1 - mean))) / (cellVolume * step);
      return (
        Math.sqrt((!side ? 1 : side.solute.value ? 2 : 0) * variance) *
        normals[`mass_flux_${AXES[b]}`][indexOf(at, shapeOf(b))]
      );
    };
    const half = (diffusivity * step) / 2;
    const right = centres.map((at) => {
      const carried =
        (transport(massFraction, carrier, at, time) + transport(predicted, predictedCarrier, at, predictedTime)) / 2;
      const explicit = c(massFraction, at, time) + half * laplacian((place) => c(massFraction, place, time), at);
      return explicit + step * (carried + divergence(randomFlux, at) / density);
    });
    return solveAffine(centres.length, (x) =>
      centres.map((at, i) => x[i] - half * laplacian((place) => c(x, place, endTime), at) - right[i]),
    );
  }

  if (split) {
    const next = solveStokes(() => 0);
    const mean = next.map((component, a) => component.map((value, i) => (value + velocity[a][i]) / 2));
    return {
      velocity: next,
      massFraction: solveSolute(solveSolute(massFraction, time, mean, mean), endTime, mean, mean),
    };
  }
  const predicted = solveStokes((a, at) => advection(velocity, a, at, time));
  return {
    velocity: solveStokes((a, at) => (advection(velocity, a, at, time) + advection(predicted, a, at, endTime)) / 2),
    massFraction: solveSolute(solveSolute(massFraction, time, velocity, velocity), endTime, velocity, predicted),
  };
}
