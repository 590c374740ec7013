// Interfaces in prescribed flows that bring them back to where they began. The paper's sites lie at whole numbers, and
// several of its runs take L = N − 1.
import { createSimulation } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { within } from "../common.js";

export const SOURCE = "De Rosis and Enan (2021)";
const SPEED = 0.02;
const [X, Y, Z] = ["x", "y", "z"].map((axis) => `(${axis} - 0.5)`);

interface Journey {
  cells: number[];
  initial: object;
  velocity: (string | number)[];
  steps: number;
  width: number;
  mobility: number;
}

/** A scheme, the error expected of it, and the share of that by which it may differ. */
type Expectation = [scheme: Record<string, string>, error: number, share: number];
const [DIFFERENCES, MOMENTS] = [{ normal: "differences" }, { normal: "moments" }];
const D3Q7 = { ...MOMENTS, lattice: "D3Q7", collision: "bgk" };

function errorAfter(journey: Journey, scheme: object, runtime: Runtime): Promise<number> {
  const { cells, initial, velocity, steps, width, mobility } = journey;
  const scenario = {
    model: "two-phase",
    grid: { cells, size: cells },
    flow: { velocity },
    interface: { width, mobility },
    initial,
    time: { step: 1, steps },
    scheme,
  };
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    const start = simulation.field("phase").data;
    simulation.step(steps);
    const change = simulation.field("phase").data.map((value, index) => value - start[index]);
    return Math.sqrt(dot(change, change) / dot(start, start));
  });
}

function tracked(
  name: string,
  source: string,
  journey: Journey,
  expectations: Expectation[],
  slow = true,
): ValidationCase {
  return {
    name,
    source,
    slow,
    async run(runtime) {
      const rows: Comparison[] = [];
      for (const [scheme, error, share] of expectations)
        rows.push(
          within(
            share,
            `error with ${Object.values(scheme).join(", ")}`,
            await errorAfter(journey, scheme, runtime),
            error,
          ),
        );
      return rows;
    },
  };
}

function ball(radius: number, centre: number[]): object {
  return {
    distance: `${radius} - sqrt(${centre.map((place, axis) => `(${[X, Y, Z][axis]} - ${place})^2`).join(" + ")})`,
  };
}

function translation(side: number, radius: number, steps: number, mobility: number): Journey {
  const initial = ball(radius, [side / 2, side / 2]);
  return { cells: [side, side], initial, velocity: [SPEED, SPEED], steps, width: 3, mobility };
}

/** As the paper's runs have it, the slot is sharp, and the distance from the centre is cut to a whole number. */
function slottedDisk(peclet: number): Journey {
  const [length, width] = [199, 1.99];
  const disk = `0.5 + 0.5 * tanh(2 * (80 - floor(sqrt((${X} - 100)^2 + (${Y} - 100)^2))) / ${width})`;
  const turning = (2 * Math.PI * SPEED) / length;
  return {
    cells: [200, 200],
    initial: { phase: `abs(${X} - 100) <= 7 && ${Y} >= 18 && ${Y} < 100 ? 0 : ${disk}` },
    velocity: [`-${turning} * (${Y} - ${length / 2})`, `${turning} * (${X} - ${length / 2})`],
    steps: Math.round(length / SPEED),
    width,
    mobility: (SPEED * length) / peclet,
  };
}

const centred = (wave: string, axis: string, length: number): string => `${wave}(pi * (${axis} / ${length} - 0.5))`;
const fourfold = (wave: string, axis: string, length: number): string => `${wave}(4 * pi * ${axis} / ${length})`;

function shear(): Journey {
  const [length, period] = [199, 9950];
  const strength = `${Math.PI * SPEED} * (t < ${period} ? 1 : -1)`;
  return {
    cells: [200, 200],
    initial: ball(40, [100, 60]),
    velocity: [
      `-${strength} * ${centred("sin", Y, length)} * ${centred("cos", X, length)}`,
      `${strength} * ${centred("cos", Y, length)} * ${centred("sin", X, length)}`,
    ],
    steps: 2 * period,
    width: 3,
    mobility: 0.001,
  };
}

function deformation(): Journey {
  const [length, steps] = [511, 25550];
  const velocity = ["sin", "cos"].map(
    (wave) => `-${SPEED} * cos(pi * t / ${steps}) * ${fourfold(wave, Y, length)} * ${fourfold(wave, X, length)}`,
  );
  return { cells: [512, 512], initial: ball(102, [256, 256]), velocity, steps, width: 2, mobility: 0.001 };
}

/** The flow turns back half-way through. `component` takes the axes in cyclic order. */
function sphere(steps: number, mobility: number, component: (a: string, b: string, c: string) => string): Journey {
  const velocity = [component(X, Y, Z), component(Y, Z, X), component(Z, X, Y)].map(
    (shape) => `${SPEED} * cos(pi * t / ${steps}) * ${shape}`,
  );
  return { cells: [100, 100, 100], initial: ball(20, [30, 30, 50]), velocity, steps, width: 3, mobility };
}

const sheared = (a: string, b: string, c: string): string =>
  `pi * ${centred("cos", a, 100)} * (${centred("sin", c, 100)} - ${centred("sin", b, 100)})`;
const swirled = (a: string, b: string, c: string): string =>
  `0.5 * (${fourfold("sin", a, 100)} * ${fourfold("sin", b, 100)} + ${fourfold("cos", c, 100)} * ${fourfold("cos", a, 100)})`;

const both = (errors: number[], shares: number[]): Expectation[] =>
  [DIFFERENCES, MOMENTS].map((scheme, index) => [scheme, errors[index], shares[index]]);

export const trackingCases: ValidationCase[] = [
  tracked(
    "One diagonal translation",
    "An independent implementation",
    translation(100, 25, 5000, 0.001),
    both([0.008733, 0.0105], [0.01, 0.1]),
    false,
  ),
  tracked(
    "Ten diagonal translations",
    `${SOURCE}, table II`,
    translation(100, 25, 50000, 0.001),
    both([0.0134, 0.0458], [0.02, 0.2]),
  ),
  ...[
    [125, 0.0066, 0.0121],
    [500, 0.005, 0.0303],
    [2000, 0.009, 0.0588],
  ].map(([peclet, ...errors]) =>
    tracked(
      `Translation at Pe = ${peclet}`,
      `${SOURCE}, table I`,
      translation(200, 40, 1e5, 4 / peclet),
      both(errors, [0.05, 0.25]),
    ),
  ),
  ...[
    [80, 0.0593, 0.0567],
    [400, 0.059, 0.0482],
    [800, 0.0558, 0.0483],
    [4000, 0.0505, 0.0501],
  ].map(([peclet, ...errors]) =>
    tracked(`Zalesak's disk at Pe = ${peclet}`, `${SOURCE}, table III`, slottedDisk(peclet), both(errors, [0.1, 0.1])),
  ),
  tracked("A circle in shear", `${SOURCE}, table IV`, shear(), both([0.0244, 0.027], [0.05, 0.15])),
  tracked("A circle in sixteen vortices", `${SOURCE}, table V`, deformation(), both([0.0199, 0.0204], [0.1, 0.1])),
  tracked("A sphere in shear", `${SOURCE}, table VI`, sphere(1e4, 0.01, sheared), [[MOMENTS, 0.049, 0.15]]),
  tracked("A sphere in shear on D3Q7", `${SOURCE}, table VI`, sphere(1e4, 0.001, sheared), [[D3Q7, 0.0754, 0.15]]),
  tracked("A sphere in a swirl", `${SOURCE}, table VII`, sphere(5000, 0.01, swirled), [
    [MOMENTS, 0.1133, 0.15],
    [D3Q7, 0.1726, 0.15],
  ]),
];
