// Walls and reservoirs (Srivastava et al. 2023, section III C).
import type { GasKernels, Side as SideRecord, WallState } from "../../../build/kernels/gas.js";
import { clearSide } from "../../grid/boundary.js";
import { wrap, type Field } from "../../grid/field.js";
import { axesAcross, type Grid } from "../../grid/grid.js";
import { Prescribed, type Prescription } from "../../grid/prescribed.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { hasMovingWall, velocityCondition } from "../../simulation/schema/flow.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import { stateRecord, type GasFields } from "./fields.js";
import type { Gas } from "./gas.js";
import { evaluateInitial, requireComposition, requirePositive } from "./initial.js";
import type { Scenario } from "./schema.js";

/** Which fluxes pass a side. */
export interface Passage {
  open: boolean;
  shear: boolean;
  conduction: boolean;
  diffusion: boolean;
}

export function passageAt({ boundaries }: Scenario, axis: number, side: number): Passage {
  const velocity = wallSetting(boundaries, axis, side, "velocity").value;
  const temperature = wallSetting(boundaries, axis, side, "temperature").value ?? "adiabatic";
  const open = velocity === "open";
  return {
    open,
    shear: velocity !== "free-slip",
    conduction: open || temperature !== "adiabatic",
    diffusion: open || Array.isArray(wallSetting(boundaries, axis, side, "massFractions").value),
  };
}

export interface Side {
  side: number;
  passage: Passage;
  record: SideRecord;
  temperature: Prescribed | undefined;
  pressure: Prescribed | undefined;
  massFractions: Prescribed[];
  /** By component, where the wall moves. */
  velocity: (Prescribed | undefined)[];
}

export class Sides {
  readonly all: Side[];
  private readonly grid: Grid;

  /** The fields are overwritten: by default a side takes some values from the initial state. */
  constructor(
    private readonly kernels: GasKernels,
    private readonly scenario: Scenario,
    private readonly files: InputFiles,
    private readonly gas: Gas,
    private readonly fields: GasFields,
  ) {
    const grid = (this.grid = fields.density.domain.grid);
    const places = grid.walledAxes.flatMap((axis) => [0, 1].map((side) => [axis, side] as const));
    if (places.some((place) => passageAt(scenario, ...place).diffusion)) evaluateInitial(scenario, files, gas, fields);
    this.all = places.map((place) => this.createSide(...place));
    // A wall that holds its pressure balances noise and dissipation, but shifts the composition if the gas leaves it.
    const byDefault = this.all.filter(
      ({ passage, pressure, record, side }) =>
        pressure &&
        !passage.open &&
        wallSetting(scenario.boundaries, record.axis, side, "pressure").value === undefined,
    );
    if (byDefault.length > 0 && !this.startsAtEquilibrium()) for (const side of byDefault) side.pressure = undefined;
  }

  /** Sets the momentum through walls to zero. Steps keep it so. */
  close(vector: readonly Field[]): void {
    for (const { passage, record, side } of this.all)
      if (!passage.open) clearSide(vector[record.axis], record.axis, side);
  }

  fillGhosts(state: readonly Field[], time: number): void {
    const { grid, kernels } = this;
    wrap(state, grid.halo);
    const shared = { mesh: grid.mesh, state: stateRecord(state) };
    const workOn = ({ record }: Side): { count: number; cost: number } => {
      const [inner, outer] = axesAcross(record.axis);
      return {
        count: grid.cells[outer] + (outer < grid.dimension ? 2 : 0),
        cost: 15 * state.length * grid.cells[inner],
      };
    };
    for (const side of this.all) {
      kernels.fillWallState(workOn(side), {
        ...shared,
        side: side.record,
        mixture: this.gas.mixture,
        strides: this.fields.momentumStrides,
        wall: wallState(side, time),
      });
    }
    // A sliding wall's momentum needs the density in the corners, which the last side gives.
    for (const side of this.all) {
      for (const [component, velocity] of side.velocity.entries()) {
        if (!velocity) continue;
        velocity.setTime(time);
        kernels.moveWall(workOn(side), { ...shared, side: side.record, component, velocity: velocity.values });
      }
    }
  }

  /** Whether the initial state is uniform and at rest, and agrees with every side for good. */
  private startsAtEquilibrium(): boolean {
    const { scenario, fields, grid } = this;
    const uniform = (field: Field, onSide: (side: Side) => Prescribed | undefined): boolean => {
      const inside = field.read();
      const fixed = this.all.flatMap((side) => onSide(side) ?? []);
      const agrees = (value: number): boolean => Math.abs(value - inside[0]) <= 1e-6 * Math.abs(inside[0]);
      return inside.every(agrees) && fixed.every(({ values, varies }) => !varies && values.every(agrees));
    };
    return (
      !scenario.forces.gravity?.some((g) => g !== 0) &&
      !hasMovingWall(scenario, grid) &&
      fields.velocity.every((component) => component.read().every((value) => value === 0)) &&
      uniform(fields.temperature, (side) => side.temperature) &&
      uniform(fields.pressure, (side) => side.pressure) &&
      fields.massFractions.every((field, k) => uniform(field, (side) => side.massFractions[k]))
    );
  }

  private createSide(axis: number, side: number): Side {
    const { scenario, files, fields, grid } = this;
    const passage = passageAt(scenario, axis, side);
    const interior = side * (grid.cells[axis] - 1);
    const onWall = (name: string, key: string, value: FieldValue | undefined): Prescribed => {
      const field = fields.fields[name];
      const prescription: Prescription =
        value === undefined ? { key, value: field.readLayer(axis, interior) } : prescribe(key, value, files, name);
      const prescribed = Prescribed.onWall(field, axis, side, prescription);
      prescribed.setTime(0);
      return prescribed;
    };
    const scalar = (name: "temperature" | "pressure", fixed: boolean): Prescribed | undefined => {
      const { key, value } = wallSetting(scenario.boundaries, axis, side, name);
      return fixed && value !== "local" ? onWall(name, key, value) : undefined;
    };
    const { key, value } = wallSetting(scenario.boundaries, axis, side, "massFractions");
    const massFractions = (passage.diffusion ? fields.massFractions : []).map((_, k) =>
      onWall(`mass_fraction_${k}`, `${key}[${k}]`, Array.isArray(value) ? value[k] : undefined),
    );
    const created: Side = {
      side,
      passage,
      record: { axis, interior, ghost: interior + 2 * side - 1, periodic: grid.periodic },
      temperature: scalar("temperature", passage.conduction),
      pressure: scalar("pressure", passage.open || massFractions.length > 0),
      massFractions,
      velocity: fields.velocity.map((field, component) => {
        const { data } = velocityCondition(scenario, files, component, axis, side);
        return data && data.value !== 0 ? Prescribed.onWall(field, axis, side, data) : undefined;
      }),
    };
    requireValid(created, "");
    return created;
  }
}

function requireValid({ temperature, pressure, massFractions }: Side, when: string): void {
  for (const { key, values } of [temperature ?? [], pressure ?? []].flat())
    for (const value of values) if (!(value > 0)) requirePositive(when + key, value);
  if (massFractions.length === 0) return;
  const key = when + massFractions[0].key.replace("[0]", "");
  const fractions = massFractions.map(({ values }) => values);
  fractions[0].forEach((_, at) => requireComposition(key, fractions, at));
}

function wallState(side: Side, time: number): WallState {
  const { temperature, pressure, massFractions } = side;
  const varying = [temperature, pressure, ...massFractions].filter((prescribed) => prescribed?.varies);
  for (const prescribed of varying) prescribed?.setTime(time);
  if (varying.length > 0) requireValid(side, `At t = ${time.toPrecision(4)}, `);
  return {
    temperature: temperature?.values ?? 0,
    pressure: pressure?.values ?? 0,
    massFractions: massFractions.map(({ values }) => values),
  };
}
