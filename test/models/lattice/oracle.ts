// Lattice Boltzmann by dense matrices and plain loops, in lattice units. A state is an array of sites, each an array of
// populations.
import { entriesOf, indexOf, solveDense, total } from "../../support/stencils.js";

export const dot = (a, b) => total(a.map((value, i) => value * b[i]));
const ORDERS = entriesOf([3, 3, 3]);

export function latticeOf(name) {
  const weights = {
    D2Q9: [4 / 9, 1 / 9, 1 / 36],
    D3Q7: [1 / 4, 1 / 8],
    D3Q19: [1 / 3, 1 / 18, 1 / 36],
    D3Q27: [8 / 27, 2 / 27, 1 / 54, 1 / 216],
  }[name];
  const c = ORDERS.map((at) => at.map((i) => i - 1)).filter((v) => weights[dot(v, v)] && (name !== "D2Q9" || !v[2]));
  const orders = ORDERS.filter((n) => (name === "D2Q9" ? !n[2] : name === "D3Q27" || n.includes(0)));
  const monomials = (u) => orders.map((n) => c.map((v) => n.reduce((all, p, a) => all * (v[a] - u[a]) ** p, 1)));
  return {
    name,
    c,
    w: c.map((v) => weights[dot(v, v)]),
    orders,
    central: (f, u) => monomials(u).map((row) => dot(row, f)),
    /** The populations whose monomial moments about u are `moment(orders)`. */
    populations: (u, moment) => solveDense(monomials(u), orders.map(moment)),
    flux: (f) => [0, 1, 2].map((a) => total(f.map((value, i) => value * c[i][a]))),
  };
}

/** The central moments of a Maxwellian of unit density, and those of a force's source. */
export const maxwellian = (n) => n.reduce((all, p) => all * [1, 0, 1 / 3][p], 1);
export const sourceMoment = (n, force) => total(n.map((p, a) => (p === 1 ? force[a] * maxwellian(n.with(a, 0)) : 0)));

export function equilibrium({ c, w, populations }, complete, amount, u, force = [0, 0, 0]) {
  if (complete) return populations(u, (n) => amount * maxwellian(n) + sourceMoment(n, force));
  return c.map((v, i) => {
    const cu = dot(v, u);
    const source = 3 * (dot(v, force) - dot(u, force)) + 9 * cu * dot(v, force);
    return w[i] * (amount * (1 + 3 * cu + 4.5 * cu * cu - 1.5 * dot(u, u)) + source);
  });
}

/** The modes that are not conserved, in the order of their variates, each with the name of its rate. */
function modesOf(name, [x, y, z]) {
  const q = x * x + y * y + z * z;
  const h = (p, r, s) => [x, y, z].reduce((all, v, a) => all * [1, v, v * v - 1 / 3][[p, r, s][a]], 1);
  const higher = (values) => values.map((value) => [value, "higher"]);
  if (name === "D2Q9")
    return [
      [q - 2 / 3, "bulk"],
      [x * x - y * y, "normal"],
      [x * y, "shear"],
      ...higher([h(2, 1, 0), h(1, 2, 0), h(2, 2, 0)]),
    ];
  const [first, second] = [3 * x * x - q, y * y - z * z];
  const stresses = [
    [q - 1, "bulk"],
    [first, "normal"],
    [second, "normal"],
    ...[x * y, y * z, x * z].map((value) => [value, "shear"]),
  ];
  if (name === "D3Q27") {
    const orders = "210 021 102 120 012 201 111 220 022 202 211 121 112 221 122 212 222".split(" ");
    return [...stresses, ...higher(orders.map((digits) => h(...[...digits].map(Number))))];
  }
  const third = [...[x, y, z].map((v) => v * (3 * q - 5)), x * second, y * (z * z - x * x), z * (x * x - y * y)];
  return [...stresses, ...higher([...third, 3 * q * q - 6 * q + 1, (2 * q - 3) * first, (2 * q - 3) * second])];
}

export function collide(lattice, f, { collision, complete, rates, thermalEnergy }, force, variates) {
  const { c, w, orders } = lattice;
  const density = total(f);
  const u = lattice.flux(f).map((j, a) => (j + force[a] / 2) / density);
  const half = force.map((component) => component / 2);
  const [target, before] = [half, half.map((h) => -h)].map((h) => equilibrium(lattice, complete, density, u, h));
  const departure = f.map((value, i) => value - before[i]);
  const modes = c.map((v) => modesOf(lattice.name, v));
  const atRest = c.map(() => 0);
  modes[0].forEach(([, kind], mode) => {
    const polynomial = modes.map((values) => values[mode][0]);
    const norm = total(polynomial.map((value, i) => w[i] * value * value));
    const rate = collision === "bgk" ? rates.shear : rates[kind];
    const kick = Math.sqrt(3 * density * thermalEnergy * norm * rate * (2 - rate)) * variates(mode);
    const relaxed = (1 - rate) * dot(polynomial, departure) + kick;
    polynomial.forEach((value, i) => (atRest[i] += (w[i] * value * relaxed) / norm));
  });
  const moments = lattice.central(atRest, [0, 0, 0]);
  const rest = collision === "central-moments" ? lattice.populations(u, (n) => moments[orders.indexOf(n)]) : atRest;
  return target.map((value, i) => value + rest[i]);
}

/**
 * Pushes each population to where it goes. `sides[axis]` is absent if periodic, or has for each side "no-slip",
 * "free-slip", "outflow" or the velocity of the wall as a function of a cell.
 */
export function stream({ c, w }, state, cells, sides, solid = () => false, density = 0) {
  const next = state.map(() => c.map(() => NaN));
  const find = (v) => c.findIndex((other) => other.every((step, a) => step === v[a]));
  const sideAt = (at, a) => (at[a] < 0 || at[a] >= cells[a] ? sides[a]?.[Number(at[a] > 0)] : undefined);
  const holds = (side) => side === "no-slip" || typeof side === "function";
  const inside = (at) =>
    at.map((i, a) => (sides[a] ? Math.min(Math.max(i, 0), cells[a] - 1) : (i + cells[a]) % cells[a]));
  entriesOf(cells).forEach((at, site) =>
    c.forEach((v, i) => {
      if (solid(at)) return (next[site][i] = density * w[i]);
      const to = at.map((index, a) => index + v[a]);
      const met = to.map((_, a) => sideAt(to, a));
      if (met.some(holds) || solid(inside(to))) {
        const wall =
          met.filter(holds).length === 1 && !solid(inside(to)) && met.find((side) => typeof side === "function");
        const u = wall ? met.map((side, a) => (side ? 0 : (wall(at)[a] + wall(inside(to))[a]) / 2)) : [];
        next[site][find(v.map((step) => -step))] = state[site][i] - 6 * w[i] * density * dot(u, v);
      } else if (!met.includes("outflow"))
        next[indexOf(inside(to), cells)][find(v.map((step, a) => (met[a] ? -step : step)))] = state[site][i];
    }),
  );
  const entering = (at, i) => {
    const value = next[indexOf(at, cells)][i];
    const from = at.map((index, a) => index - c[i][a]);
    const open = from.findIndex((_, a) => sideAt(from, a) === "outflow");
    return Number.isNaN(value) ? entering(at.with(open, at[open] + c[i][open]), i) : value;
  };
  return entriesOf(cells).map((at) => c.map((_, i) => entering(at, i)));
}

/** A simulation's populations with a prefix. */
export function populationsOf(simulation, prefix) {
  const fields = Object.entries(simulation.system.model.state).filter(([name]) => name.startsWith(prefix));
  const arrays = fields.map(([, field]) => field.read());
  return Array.from(arrays[0], (_, site) => arrays.map((values) => values[site]));
}
