// f = the body force + (ρ − ρ₀) g + ∇·(ε∇Φ) ∇Φ, on faces.
import { faceFields, Field, starts } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { dot } from "../../numerics/dense.js";
import type { MixtureCells } from "../../physics/mixture/cells.js";
import type { ElectricField } from "../../physics/mixture/electric.js";
import { BodyForce } from "../../simulation/body-force.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { isCharged } from "../../simulation/schema/liquid.js";
import type { Scenario } from "./schema.js";

/** Σ weights[s] w_s is ρ − ρ₀, or with additive volumes 1/ρ. */
export function buoyancyWeights({ fluid: { density: reference, equationOfState }, species }: Scenario): number[] {
  return species.map(({ density = reference }, s) => {
    if (equationOfState === "additive-volumes") return 1 / density;
    return s < species.length - 1 ? reference * (1 - reference / density) : 0;
  });
}

/** ∂ρ/∂w over ρ₀. */
export function expansionCoefficients(scenario: Scenario, massFractions: readonly number[]): number[] {
  const { density, equationOfState } = scenario.fluid;
  const weights = buoyancyWeights(scenario);
  const slope = equationOfState === "linear" ? 1 : -(dot(weights, massFractions) ** -2);
  return weights.map((weight) => (slope * weight) / density);
}

export const hasGravity = ({ forces }: Scenario): boolean => forces.gravity?.some((g) => g !== 0) ?? false;
const feelsField = (scenario: Scenario): boolean => isCharged(scenario) && Boolean(scenario.fluid.permittivity);

export class Forces {
  private readonly body: BodyForce;
  private readonly total: Field[];
  private readonly buoyancy: { weights: number[]; cells: Field } | undefined;

  constructor(
    private readonly cells: MixtureCells,
    private readonly electric: ElectricField | undefined,
    private readonly scenario: Scenario,
    files: InputFiles,
  ) {
    const { domain, count } = cells;
    this.body = new BodyForce(domain, scenario.forces.body, files, 0, count);
    this.total = hasGravity(scenario) || feelsField(scenario) ? faceFields(domain) : [];
    if (hasGravity(scenario)) this.buoyancy = { weights: buoyancyWeights(scenario), cells: new Field(domain) };
  }

  static fields(scenario: Scenario, grid: Grid): number {
    const body = scenario.forces.body?.filter((force) => force !== 0).length ?? 0;
    return body + Number(hasGravity(scenario)) + (hasGravity(scenario) || feelsField(scenario) ? grid.dimension : 0);
  }

  /** After the fluxes of these mass fractions. Gives the address of each component, or 0. */
  evaluate(time: number, massFractions: readonly Field[]): number[] {
    const { cells, total, buoyancy, scenario } = this;
    const { grid, kernels } = cells;
    const addresses = [...this.body.starts];
    this.body.setTime(time, massFractions);
    if (buoyancy) {
      const { density, equationOfState } = scenario.fluid;
      const reference = equationOfState === "linear" ? 0 : density;
      cells.weightedSum(buoyancy.cells, buoyancy.weights, massFractions);
      for (const [axis, gravity] of (scenario.forces.gravity ?? []).entries()) {
        if (gravity === 0) continue;
        const [force, stride] = [total[axis].start, 8 * grid.strides[axis]];
        kernels.buoyancy(grid.pairs(3), {
          force,
          base: addresses[axis],
          cells: buoyancy.cells.start,
          stride,
          reference,
          gravity,
        });
        addresses[axis] = force;
      }
    }
    if (!feelsField(scenario)) return addresses;
    this.electric?.addForce(total, addresses);
    return starts(total);
  }
}
