// The ions' Coulomb forces. Their parameters come from the estimates alone, and not from the positions, so that a restart
// finds the same ones.
import type { Triple } from "../../numerics/block.js";
import { denseLayout, product } from "../../numerics/block.js";
import { evaluateFormula, parseFormula } from "../../numerics/formula/index.js";
import { framedBox } from "../../particles/box.js";
import { cellListMemory } from "../../particles/cell-list.js";
import { firstTarget } from "../../particles/electrostatics/calibration.js";
import {
  meanSpacing,
  planEwaldSum,
  type ChargeArrays,
  type EwaldSum,
} from "../../particles/electrostatics/ewald-sum.js";
import { chooseParameters } from "../../particles/electrostatics/parameters.js";
import { chooseSlabParameters } from "../../particles/electrostatics/slab/parameters.js";
import { SlabSum } from "../../particles/electrostatics/slab/slab-sum.js";
import {
  MOST_SAMPLES,
  readSlabSpec,
  SIDES,
  type SlabSpec,
  type WallPattern,
} from "../../particles/electrostatics/slab/spec.js";
import { slabSystem, type SlabKernels } from "../../particles/electrostatics/slab/system.js";
import { readSpec, type CoulombParameters } from "../../particles/electrostatics/spec.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { quote } from "../../runtime/checks.js";
import { InputError, naming } from "../../runtime/errors.js";
import { chargeOf, wallExcess } from "../../simulation/particles/ions.js";
import type { ParticleDomain, ParticleKernels } from "../../simulation/particles/model.js";
import { poissonCellsOf, wallsOf, type Scenario } from "./schema.js";

export type SlabDomain = ParticleDomain & { kernels: ParticleKernels & SlabKernels };

export function coulombMemory(scenario: Scenario, layout: ParticleLayout): number {
  if (scenario.scheme.electrostatics === "off") return 0;
  const [nx, ny, nz] = poissonCellsOf(scenario, layout);
  const mesh = layout.periodic[2] ? 1.5 * nx + 10 : 2 * nx + 12;
  return cellListMemory(layout.count) + 148 * layout.count + 8 * mesh * ny * nz + 100_000;
}

/** A formula is sampled at the far field's nodes. */
function patternOf({ workspace, kernels, layout }: SlabDomain, grid: Triple, given: number | string): WallPattern {
  if (typeof given === "number") return given;
  const formula = parseFormula(given);
  const [nx, ny] = ["x", "y"].map((name, axis) =>
    formula.variables.has(name) ? Math.min(grid[axis], MOST_SAMPLES) : 1,
  );
  const { size } = layout;
  const values = workspace.float64(nx * ny);
  const place = { origin: [0, 0, 0], spacing: [size[0] / nx, size[1] / ny, 1], size, time: 0 } as const;
  evaluateFormula(kernels.formula, formula, { start: values.byteOffset, layout: denseLayout([nx, ny, 1]) }, place);
  const rows = Array.from({ length: nx }, (_, i) => Array.from({ length: ny }, (_, j) => values[i + nx * j]));
  workspace.free(values);
  return rows;
}

interface Planned {
  parameters: CoulombParameters;
  sum: EwaldSum;
}

function planSlab(domain: SlabDomain, scenario: Scenario, grid: Triple): Planned | undefined {
  const { workspace, kernels, layout } = domain;
  const { tolerance, chargeWidth } = scenario.scheme;
  const permittivity: SlabSpec["permittivity"] = { inside: scenario.fluid.permittivity };
  const [wallCharge, electrodes]: NonNullable<SlabSpec["wallCharge"]>[] = [{}, {}];
  for (const [index, wall] of wallsOf(scenario).entries()) {
    const electrode = wall.potential.value !== undefined;
    const { key, value = 0 } = electrode ? wall.potential : wall.surfaceCharge;
    permittivity[SIDES[index]] = wall.permittivity.value;
    (electrode ? electrodes : wallCharge)[SIDES[index]] = naming(key, () => patternOf(domain, grid, value));
  }
  const problem = readSlabSpec({ box: layout.size, permittivity, wallCharge, electrodes, tolerance, chargeWidth });
  const { below, above } = problem.walls;
  if (!below.electrode && !above.electrode) wallExcess(layout, below.given.mean, above.given.mean);
  const system = slabSystem(kernels, problem, layout.count);
  const parameters = chooseSlabParameters(workspace, system, firstTarget(system), { grid });
  const slab = parameters && new SlabSum(workspace, system, parameters);
  return slab && { parameters, sum: (arrays, netCharge) => slab.run(arrays, netCharge) };
}

function planPeriodic(
  { workspace, kernels, layout }: SlabDomain,
  { scheme, fluid }: Scenario,
  grid: Triple,
): Planned | undefined {
  const { tolerance, chargeWidth } = scheme;
  const problem = readSpec({ box: layout.size, permittivity: fluid.permittivity, tolerance, chargeWidth });
  const { count } = layout;
  const spacing = meanSpacing(kernels, product(layout.size), count);
  const system = { kernels, problem, box: framedBox(problem.vectors), count, spacing };
  const parameters = chooseParameters(workspace, system, firstTarget(system), { grid });
  return parameters && { parameters, sum: planEwaldSum(workspace, system, parameters) };
}

export class CoulombForces {
  readonly parameters: CoulombParameters;
  private readonly sum: EwaldSum;
  private readonly arrays: ChargeArrays;
  private readonly netCharge: number;

  /** Both arrays are used in place. */
  constructor(domain: SlabDomain, scenario: Scenario, positions: Float64Array, forces: Float64Array) {
    const { workspace, layout } = domain;
    const grid = poissonCellsOf(scenario, layout);
    const planned = (layout.periodic[2] ? planPeriodic : planSlab)(domain, scenario, grid);
    if (!planned) {
      throw new InputError(
        `scheme.tolerance is ${scenario.scheme.tolerance}, which ${quote(grid)} nodes cannot deliver; raise it, or give more as scheme.poissonCells.`,
      );
    }
    ({ parameters: this.parameters, sum: this.sum } = planned);
    const charges = workspace.float64(layout.perParticle(({ charge = 0 }) => charge));
    this.arrays = { positions, charges, forces, potentials: workspace.float64(layout.count) };
    this.netCharge = chargeOf(layout).net;
  }

  /** Overwrites the forces, and returns the energy. */
  evaluate(): number {
    return this.sum(this.arrays, this.netCharge);
  }
}
