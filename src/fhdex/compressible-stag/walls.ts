// Walls and reservoirs.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { Table } from "../../io/toml.js";
import { dot } from "../../numerics/dense.js";
import { SIDES, type Box, type Side } from "../box.js";
import { WALL_VELOCITIES } from "../common.js";
import { ANY, WHOLE, type Inputs } from "../inputs.js";
import { agrees, sumsToOne, type Mixture } from "./mixture.js";

const PARTICLE_RESERVOIR = 4;

export class Walls {
  constructor(
    private readonly inputs: Inputs,
    private readonly box: Box,
    private readonly mixture: Mixture,
  ) {
    for (const key of SIDES.flatMap((side) => [`bc_mass_${side}`, `bc_therm_${side}`])) {
      const codes = inputs.numbers(key, 3, WHOLE, -1);
      if (key.startsWith("bc_mass") && codes.includes(PARTICLE_RESERVOIR))
        throw inputs.refusal(key, "a particle reservoir");
      for (const axis of box.axes.filter((axis) => codes[axis] > 0 && !box.walledAxes.includes(axis)))
        inputs.warn(key, `bc_vel makes ${AXIS_NAMES[axis]} periodic, so there is no such wall, here or in FHDeX.`);
    }
  }

  /** A side's entry in t_lo, rho_hi and their kin. It is unset unless positive. */
  optional(stem: string, axis: number, side: Side): number | undefined {
    return Math.max(0, this.inputs.numbers(`${stem}_${side}`, 3, ANY, 0)[axis]) || undefined;
  }

  required(stem: string, axis: number, side: Side): number {
    const value = this.optional(stem, axis, side);
    if (value) return value;
    throw this.inputs.fault(`${stem}_${side}`, `it needs a positive value for ${AXIS_NAMES[axis]}.`);
  }

  /** On a side that lets gas through, mole fractions that sum to 1 come before mass fractions. */
  massFractions(axis: number, side: Side): number[] {
    const { inputs, box, mixture } = this;
    const place = `${AXIS_NAMES[axis]}_${side}`;
    const permeable = box.walledAxes.includes(axis) && box.code("mass", axis, side) > 1;
    const moles = permeable ? inputs.numbers(`bc_Xk_${place}`, mixture.count, ANY, -1) : [];
    if (!sumsToOne(moles)) return mixture.fractions(`bc_Yk_${place}`);
    return moles.map((share, k) => (share * mixture.molarMasses[k]) / dot(moles, mixture.molarMasses));
  }

  table(axis: number, side: Side): Table {
    const { box } = this;
    const velocity = box.condition("vel", axis, side, WALL_VELOCITIES);
    const passage = box.condition("mass", axis, side, { 1: "sealed", 2: "fixed", 3: "open" });
    if (passage === "open") return this.reservoir(axis, side);
    const isothermal = box.condition("therm", axis, side, { 1: false, 2: true });
    return {
      velocity,
      temperature: isothermal ? this.required("t", axis, side) : "adiabatic",
      massFractions: passage === "fixed" ? this.massFractions(axis, side) : "no-flux",
    };
  }

  /** At the ambient pressure unless it has its own; a density may stand in for its temperature. */
  private reservoir(axis: number, side: Side): Table {
    const massFractions = this.massFractions(axis, side);
    const pressure = this.optional("p", axis, side) ?? this.mixture.pressure;
    const density = this.optional("rho", axis, side);
    const implied = density && pressure / (density * this.mixture.gasConstant(massFractions));
    const temperature = this.optional("t", axis, side) ?? implied ?? this.required("t", axis, side);
    if (implied && !agrees(temperature, implied)) {
      throw this.inputs.fault(
        `rho_${side}`,
        `that and t_${side} put the reservoir across ${AXIS_NAMES[axis]} off the equation of state. Set one of them to -1.`,
      );
    }
    return { velocity: "open", temperature, massFractions, pressure };
  }
}
