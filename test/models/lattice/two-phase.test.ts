import { expect, test } from "vitest";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { entriesOf, indexOf, total } from "../../support/stencils.js";
import { dot, equilibrium, latticeOf, maxwellian, populationsOf, sourceMoment, stream } from "./oracle.js";

const { simulate } = await sharedRuntime();
const [SPACING, STEP, WIDTH, MOBILITY, TENSION] = [0.7, 0.3, 2.3, 0.05, 0.02];
const SPEED = SPACING / STEP;
const [HEAVY, LIGHT] = [
  { density: 3.1, viscosity: 0.4 },
  { density: 0.8, viscosity: 0.15 },
];
const [AXES, REST] = [
  [0, 1, 2],
  [0, 0, 0],
];
const add = (...lists) => lists[0].map((_, i) => total(lists.map((list) => list[i])));
const times = (factor, list) => list.map((value) => factor * value);
const withinUnit = (value) => Math.min(1, Math.max(0, value));

function phasesOn(cells, changes = {}) {
  const base = {
    model: "two-phase",
    grid: { cells, size: cells.map((count) => count * SPACING) },
    fluid: { heavy: HEAVY, light: LIGHT, surfaceTension: TENSION },
    interface: { width: WIDTH, mobility: MOBILITY },
    initial: { distance: "sin(x + 2 * y) - 0.6 * cos(z + x)" },
    time: { step: STEP, steps: 0 },
  };
  return mergeScenario(base, changes);
}

function collidePhase(lattice, g, { collision, normal }, gradient, u) {
  const { c, w, name, populations } = lattice;
  const [phase, mobility] = [total(g), MOBILITY / (SPEED * SPACING)];
  const flux = add(lattice.flux(g), times(-phase, u));
  const n =
    normal === "moments"
      ? times(-1 / Math.sqrt(dot(flux, flux) + 1e-12), flux)
      : times(1 / (Math.hypot(...gradient) + 1e-12), gradient);
  const sharpening = times((4 * phase * (1 - phase) * SPACING) / WIDTH, n);
  if (name === "D3Q7") {
    const target = c.map((v, i) => w[i] * (phase * (1 + 4 * dot(v, u)) + 4 * mobility * dot(v, sharpening)));
    return g.map((value, i) => value + (target[i] - value) / (4 * mobility + 0.5));
  }
  const [rate, source] = [1 / (3 * mobility + 0.5), times(1 / 3, sharpening)];
  if (collision === "bgk") {
    const target = equilibrium(lattice, false, phase, u);
    return g.map((value, i) => value + rate * (target[i] - value) + (1 - rate / 2) * 3 * w[i] * dot(c[i], source));
  }
  const relaxed = (orders) =>
    total(orders) === 1
      ? dot(orders, add(times(1 - rate, flux), times(1 - rate / 2, source)))
      : sourceMoment(orders, source) / 2;
  return collision === "raw-moments"
    ? add(equilibrium(lattice, true, phase, u), populations(REST, relaxed))
    : populations(u, (orders) => phase * maxwellian(orders) + relaxed(orders));
}

/** The traceless part of Σ f cc − Σ f_eq cc, in the frame u. */
function deviator({ c, w, name }, f, u) {
  const axes = name === "D2Q9" ? [0, 1] : AXES;
  const excess = f.map((value, i) => value - (total(f) - 1) * w[i]);
  const entry = (a, b) => total(excess.map((value, i) => value * (c[i][a] - u[a]) * (c[i][b] - u[b])));
  const mean = total(axes.map((a) => entry(a, a))) / axes.length;
  return AXES.map((a) => AXES.map((b) => entry(a, b) - (a === b && axes.includes(a) ? mean : 0)));
}

function flowAt(lattice, f, phase, gradient, laplacian, { force, gravity, solid, bodyVelocity }) {
  const [density, dynamic] = ["density", "viscosity"].map(
    (key) => LIGHT[key] + withinUnit(phase) * (HEAVY[key] - LIGHT[key]),
  );
  const viscosity = dynamic / (density * SPEED * SPACING);
  const [rate, tension, width] = [1 / (3 * viscosity + 0.5), (TENSION * STEP ** 2) / SPACING ** 3, WIDTH / SPACING];
  const potential = ((48 * tension) / width) * phase * (phase - 1) * (phase - 0.5) - 1.5 * tension * width * laplacian;
  const [slope, j] = [times(HEAVY.density - LIGHT.density, gradient), lattice.flux(f)];
  const viscous = deviator(lattice, f, j).map((row) => -3 * rate * viscosity * dot(row, slope));
  const external = times(STEP / SPEED, add(force, times(density - 1.2, gravity)));
  const free = times(1 / density, add(times(potential, gradient), times(-total(f) / 3, slope), viscous, external));
  const a = add(free, times(2 * solid, add(times(1 / SPEED, bodyVelocity), times(-1, j), times(-0.5, free))));
  return { a, rate, u: add(j, times(0.5, a)), pressure: (total(f) * density * SPEED ** 2) / 3 };
}

function collideFlow(lattice, f, { collision }, { a, rate, u }) {
  const { c, w, populations } = lattice;
  const resting = times(total(f) - 1, w);
  if (collision === "bgk") {
    const target = add(equilibrium(lattice, false, 1, u), resting);
    return f.map((value, i) => value + rate * (target[i] - value) + (1 - rate / 2) * 3 * w[i] * dot(c[i], a));
  }
  const stress = deviator(lattice, f, u);
  const relaxed = (orders) =>
    total(orders) === 2 ? (1 - rate) * stress[orders.findIndex(Boolean)][orders.findLastIndex(Boolean)] : 0;
  const kept = populations(collision === "raw-moments" ? REST : u, relaxed);
  return add(equilibrium(lattice, true, 1, u, times(0.5, a)), resting, kept);
}

const walls = { x: { velocity: "outflow" }, yLow: { velocity: "free-slip" }, yHigh: { velocity: "outflow" } };
const settings = [
  ...[
    ["D2Q9", [5, 4]],
    ["D3Q19", [3, 4, 2]],
  ].flatMap(([lattice, cells]) => [
    ...["central-moments", "raw-moments", "bgk"].map((collision) => ({ cells, scheme: { lattice, collision } })),
    { cells, scheme: { lattice, normal: "moments" }, boundaries: walls, body: true },
    { cells, scheme: { lattice }, boundaries: { x: {}, y: {} }, carried: true },
  ]),
  { cells: [5, 3], scheme: { lattice: "D3Q19" } },
  { cells: [3, 4, 2], scheme: { lattice: "D3Q7", collision: "bgk", normal: "moments" }, carried: true },
];

test.each(settings)("steps as the plain scheme does: %j", async ({ cells, scheme, boundaries, body, carried }) => {
  const vector = (components) => components.slice(0, cells.length);
  const padded = (components) => AXES.map((a) => vector(components)[a] ?? 0);
  const velocity = vector(["0.2 * sin(y + t)", -0.15, 0.1]);
  const driving = carried
    ? { fluid: null, flow: { velocity } }
    : {
        initial: { velocity, pressure: "0.05 * x" },
        forces: {
          body: vector([0.03, "0.05 * cos(x + t)", 0]),
          gravity: vector([0, -0.04, 0.02]),
          referenceDensity: 1.2,
        },
        immersed: body && { distance: "1.2 - x + 0.1 * t", velocity: vector([0.1, 0, 0]) },
      };
  const simulation = await simulate(phasesOn(cells, { scheme, boundaries, ...driving }));
  const lattice = latticeOf(scheme.lattice);
  const stencil = latticeOf(scheme.lattice === "D2Q9" ? "D2Q9" : "D3Q19");
  const open = [
    ["outflow", "outflow"],
    ["free-slip", "outflow"],
  ];
  const sides = boundaries === walls ? open : boundaries ? Array(2).fill(["no-slip", "no-slip"]) : [];
  const sites = entriesOf(cells);
  // At equilibrium the flux of g is round-off, whose direction means nothing.
  simulation.step();
  let [g, f] = [populationsOf(simulation, "phase"), carried || populationsOf(simulation, "flow")];
  const survey = (time) =>
    sites.map((at, site) => {
      const [x, y] = at.map((index) => (index + 0.5) * SPACING);
      const near = stencil.c.map((v) => {
        const image = at.map((i, a) => (sides[a] ? Math.min(Math.max(i + v[a], 0), cells[a] - 1) : i + v[a]));
        return total(g[indexOf(image, cells)]);
      });
      const gradient = AXES.map((a) => 3 * total(near.map((value, i) => stencil.w[i] * stencil.c[i][a] * value)));
      if (carried) return { gradient, u: times(1 / SPEED, padded([0.2 * Math.sin(y + time), -0.15, 0.1])) };
      const phase = total(g[site]);
      const surroundings = {
        force: [0.03, 0.05 * Math.cos(x + time), 0],
        gravity: padded([0, -0.04, 0.02]),
        solid: body ? withinUnit(0.5 + (1.2 - x + 0.1 * time) / (2 * SPACING)) : 0,
        bodyVelocity: [0.1, 0, 0],
      };
      return {
        gradient,
        ...flowAt(lattice, f[site], phase, gradient, 6 * (dot(stencil.w, near) - phase), surroundings),
      };
    });
  for (const step of [1, 2, 3]) {
    const known = survey(step * STEP);
    g = stream(
      lattice,
      g.map((own, site) => collidePhase(lattice, own, scheme, known[site].gradient, known[site].u)),
      cells,
      sides,
    );
    if (!carried)
      f = stream(
        lattice,
        f.map((own, site) => collideFlow(lattice, own, scheme, known[site])),
        cells,
        sides,
      );
  }
  simulation.step(3);
  const differs = (name, expected) => largestDifference(simulation.field(name).data, expected);
  const known = survey(4 * STEP);
  expect(largestDifference(populationsOf(simulation, "phase").flat(), g.flat())).toBeLessThan(1e-12);
  expect(
    differs(
      "velocity_x",
      known.map(({ u }) => SPEED * u[0]),
    ),
  ).toBeLessThan(1e-12);
  if (!carried) {
    expect(largestDifference(populationsOf(simulation, "flow").flat(), f.flat())).toBeLessThan(1e-12);
    expect(
      differs(
        "pressure",
        known.map(({ pressure }) => pressure),
      ),
    ).toBeLessThan(1e-12);
  }
  simulation.dispose();
});

test("starts from the given profile, and reads back the fields that are set", async () => {
  const forces = { gravity: [0, -0.04] };
  const simulation = await simulate(phasesOn([60, 3], { initial: { distance: "x - 9" }, forces }));
  const profile = entriesOf([60, 3]).map(([i]) => 0.5 + 0.5 * Math.tanh((2 * ((i + 0.5) * SPACING - 9)) / WIDTH));
  expect(largestDifference(simulation.field("phase").data, profile)).toBeLessThan(1e-14);
  const given = { velocity_y: profile.map((_, i) => 0.1 * Math.sin(i)), pressure: times(0.2, profile) };
  for (const [name, values] of Object.entries(given)) simulation.setField(name, values);
  for (const [name, values] of Object.entries(given))
    expect(largestDifference(simulation.field(name).data, values)).toBeLessThan(1e-14);
  expect(() => simulation.setField("density", profile)).toThrow(/density cannot be set; phase, pressure/);
  simulation.dispose();
});

test("measures a drop", async () => {
  const radius = 8.1;
  const initial = {
    distance: `${radius} - sqrt((x - 14)^2 + (y - 15)^2)`,
    pressure: "(x - 14)^2 + (y - 15)^2 < 64 ? 0.3 : 0.1",
  };
  const simulation = await simulate(phasesOn([41, 44], { initial, grid: { depth: 1.5 } }));
  const { observables } = simulation.summary();
  // The tails of the profile add π²ξ²/48 to the square of the radius.
  const volume = 1.5 * Math.PI * (radius ** 2 + (Math.PI * WIDTH) ** 2 / 48);
  expect(observables.volume_heavy.value).toBeCloseTo(volume, 1);
  expect(observables.volume_light.value).toBeCloseTo(1.5 * 41 * 44 * SPACING ** 2 - volume, 1);
  expect(observables.interface_area.value).toBeCloseTo(1.5 * 2 * Math.PI * radius, 1);
  expect(observables.interface_low_x.value).toBeCloseTo(14 - radius, 1);
  expect(observables.interface_high_y.value).toBeCloseTo(15 + radius, 1);
  expect(observables.pressure_jump.value).toBeCloseTo(0.2, 10);
  const { points, value } = observables.interface_contour;
  const radii = points.map((x, i) => Math.hypot(x - 14, value[i] - 15));
  expect(
    largestDifference(
      radii,
      points.map(() => radius),
    ),
  ).toBeLessThan(0.02);
  simulation.setField("phase", Array(41 * 44).fill(1));
  simulation.setField("velocity_x", Array(41 * 44).fill(0.1));
  const filled = simulation.summary().observables;
  expect(filled.total_momentum_x.value).toBeCloseTo(0.1 * HEAVY.density * 1.5 * 41 * 44 * SPACING ** 2, 9);
  for (const name of ["interface_low_x", "interface_contour", "pressure_jump"]) expect(filled).not.toHaveProperty(name);
  simulation.dispose();
});

test("an immersed plate bears the force that drives the fluid outside it", async () => {
  const changes = {
    initial: { distance: 50 },
    forces: { body: [0.002, 0] },
    immersed: { distance: "1.4 - abs(y - 4.2)" },
  };
  const simulation = await simulate(phasesOn([1, 12], changes));
  simulation.step(2000);
  expect(simulation.summary().observables.force_x.value).toBeCloseTo(0.002 * SPACING * (12 * SPACING - 2.8), 8);
  expect(simulation.field("velocity_x").data[6]).toBeCloseTo(0, 12);
  simulation.dispose();
});

test("a run that breaks down names the step and the cell", async () => {
  const flow = { velocity: ["x > 2.8 && y > 1.4 && t > 0.5 ? 50 : 0", 0] };
  const simulation = await simulate(phasesOn([5, 3], { fluid: null, flow }));
  expect(() => simulation.step(9)).toThrow(/At step 3: the flow outruns the lattice.* in cell \[4, 2\]/);
  simulation.dispose();
});

test.each([
  [{ fluid: null }, /Give either \[fluid\]/],
  [{ flow: { velocity: [0, 0] } }, /Give either \[fluid\]/],
  [{ fluid: null, flow: { velocity: [0, 0] }, forces: { gravity: [0, 1] } }, /forces.gravity has no effect/],
  [{ fluid: null, flow: { velocity: [1, 0] } }, /Mach number of 0.742/],
  [{ initial: { phase: 1 } }, /either initial.distance or initial.phase/],
  [{ initial: { distance: null, phase: "x" } }, /initial.phase reaches 1.7/],
  [{ interface: { width: 0.5 } }, /less than a cell/],
  [{ scheme: { lattice: "D3Q7" } }, /carries no momentum/],
  [{ boundaries: { y: { velocity: "outflow" } } }, /at least 3 cells/],
  [{ noise: { initial: 1 } }, /no thermal noise/],
])("refuses %j", async (changes, message) => {
  await expect(simulate(phasesOn([4, 2], changes))).rejects.toThrow(message);
});
