// The fields on the grid that follow from the ions' positions.
import { velocityNames } from "../../analysis/wavevectors.js";
import { Field } from "../../grid/field.js";
import type { IonModel } from "./model.js";
import type { Scenario } from "./schema.js";

/** The potential is left out where it lies on a grid of its own. */
function showsPotential({ scheme, grid }: Scenario): boolean {
  return scheme.electrostatics !== "off" && String(scheme.poissonCells ?? grid.cells) === String(grid.cells);
}

export function gridFieldNames(scenario: Scenario): string[] {
  const velocity = scenario.scheme.hydrodynamics ? ["velocity_x", "velocity_y", "velocity_z"] : [];
  return [...velocity, ...(showsPotential(scenario) ? ["potential"] : [])];
}

/** The velocity is the flow that the forces drive. The random flow has no mean, and no limit as the step shrinks. */
export class IonFields {
  readonly fields: Record<string, Field> = {};
  /** What the walls add to the potential. */
  private readonly added: Field | undefined;

  constructor(
    private readonly model: IonModel,
    readonly domain = model.domain,
  ) {
    const { solvent, scenario, forces } = model;
    const { grid } = domain;
    if (solvent) velocityNames(grid).forEach((name, axis) => (this.fields[name] = solvent.velocity[axis]));
    if (!showsPotential(scenario)) return;
    this.fields.potential = new Field(domain);
    if (!forces.walls) return;
    const { axis, added } = forces.walls;
    const values = new Float64Array(grid.cellCount);
    const stride = [1, grid.cells[0], grid.cells[0] * grid.cells[1]][axis];
    this.added = new Field(domain);
    this.added.write(
      values.map((_, cell) => {
        const z = ((Math.floor(cell / stride) % grid.cells[axis]) + 0.5) * grid.spacing[axis];
        return added.potential - z * (added.field + (added.slope * z) / 2);
      }),
    );
  }

  refresh(): void {
    const { model, added, fields } = this;
    const { solvent, forces, state } = model;
    if (solvent) {
      solvent.setPositions(state.positions.data);
      solvent.solve(model.forcesAt(model.time));
    }
    const mesh = "potential" in fields ? forces.meshPotential(state.positions.data) : undefined;
    if (mesh) fields.potential.combine(1, mesh, added ? 1 : 0, added ?? mesh);
  }
}
