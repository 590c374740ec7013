// The force on each ion: the mesh's field, the walls' and the applied one, the pair correction and the soft core.
import { MIRROR } from "../../grid/boundary.js";
import type { Field } from "../../grid/field.js";
import { denseLayout } from "../../numerics/block.js";
import { evaluateFormula, parseFormula, type Formula } from "../../numerics/formula/index.js";
import { PairForces, pairForcesMemory, type CoulombCorrection } from "../../particles/pair-forces.js";
import { softCoreOf } from "../../simulation/particles/ions.js";
import type { IonDomain } from "./kernels.js";
import { MeshField, meshFieldMemory } from "./mesh-field.js";
import { cloudForceTable, cloudWidth, meshForceTable, TABLE_INTERVAL } from "./mesh-force.js";
import { cutoffOf, poissonGridOf, type Scenario } from "./schema.js";
import { wallsOf, type Walls } from "./walls.js";

export function forcesMemory(scenario: Scenario, count: number): number {
  const mesh = scenario.scheme.electrostatics === "off" ? 0 : meshFieldMemory(scenario, poissonGridOf(scenario), count);
  return mesh + 32 * count + (scenario.steric || cutoffOf(scenario) > 0 ? pairForcesMemory(count) : 16 * count);
}

function correctionOf(domain: IonDomain, scenario: Scenario, walls?: Walls): CoulombCorrection | undefined {
  const { chargeKernel, poisson, electrostatics } = scenario.scheme;
  const [cutoff, h] = [cutoffOf(scenario), domain.grid.spacing[0]];
  if (cutoff === 0) return undefined;
  const coupling = 1 / (4 * Math.PI * scenario.fluid.permittivity);
  const mesh = meshForceTable(domain, chargeKernel, poisson, cutoff);
  const table =
    electrostatics === "p3m" ? mesh : cloudForceTable(domain, cloudWidth(domain, chargeKernel, poisson), mesh.length);
  return {
    cutoff: cutoff * h,
    coupling,
    interval: TABLE_INTERVAL * h,
    meshForces: table.map((force) => (coupling * force) / (h * h)),
    imageSigns: walls?.kinds.map((kind) => MIRROR[kind]),
  };
}

export class IonForces {
  readonly walls: Walls | undefined;
  private readonly mesh: MeshField | undefined;
  private readonly pairs: PairForces;
  private readonly charges: Float64Array;
  private readonly field: Float64Array[];
  private readonly applied: (number | Formula)[];
  /** Room for a formula's value. */
  private readonly value: Float64Array;

  constructor(
    private readonly domain: IonDomain,
    scenario: Scenario,
  ) {
    const { workspace, kernels, layout } = domain;
    const onMesh = { ...domain, grid: poissonGridOf(scenario) };
    this.walls = wallsOf(scenario, layout);
    this.charges = workspace.float64(layout.perParticle(({ charge = 0 }) => charge));
    this.field = layout.axes.map(() => workspace.float64(layout.count));
    if (scenario.scheme.electrostatics !== "off") this.mesh = new MeshField(onMesh, scenario, this.walls, this.charges);
    this.pairs = new PairForces(
      workspace,
      kernels,
      layout,
      softCoreOf(scenario),
      correctionOf(onMesh, scenario, this.walls),
    );
    this.applied = (scenario.forces.electricField ?? []).map((part) =>
      typeof part === "string" ? parseFormula(part) : part,
    );
    this.value = workspace.float64(2);
  }

  /** Overwrites the forces. */
  evaluate(positions: Float64Array, time: number, forces: Float64Array): void {
    const { charges, field, walls } = this;
    const { kernels, layout } = this.domain;
    const across = (axis: number, value = 0): number => (axis === walls?.axis ? value : 0);
    const uniform = this.appliedField(time).map((applied, axis) => applied + across(axis, walls?.added.field));
    const slope = layout.axes.map((axis) => across(axis, walls?.added.slope));
    this.mesh?.fieldAt(positions, field);
    kernels.discos.chargeForces(
      { count: layout.count, cost: 3 },
      { positions, charges, field, uniform, slope, forces },
    );
    this.pairs.add(positions, forces);
  }

  /** That of the smeared ions alone, on the charges' grid. */
  meshPotential(positions: Float64Array): Field | undefined {
    return this.mesh?.potentialOf(positions);
  }

  appliedField(time: number): number[] {
    const { kernels, grid } = this.domain;
    return this.applied.map((component) => {
      if (typeof component === "number") return component;
      const target = { start: this.value.byteOffset, layout: denseLayout([1, 1, 1]) };
      evaluateFormula(kernels.formula, component, target, {
        origin: [0, 0, 0],
        spacing: grid.spacing,
        size: grid.size,
        time,
      });
      return this.value[0];
    });
  }
}
