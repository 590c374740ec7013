// The conserved state of an isothermal fluid, and the fields that follow from it.
import { momentumNames, velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { Field } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import { perMass, perVolume } from "../../grid/per-mass.js";
import { InputError } from "../../runtime/errors.js";
import type { DerivedFields } from "../../simulation/model.js";
import { SOLUTE_FIELD } from "../../simulation/schema/solute.js";
import type { Scenario } from "./schema.js";

export const SOLUTE_DENSITY = "partial_density_0";

const primitiveNames = ({ solute }: Scenario, grid: Grid): string[] => [
  "density",
  ...velocityNames(grid),
  ...(solute ? [SOLUTE_FIELD] : []),
];
const conservedNames = ({ solute }: Scenario, grid: Grid): string[] => [
  ...momentumNames(grid),
  ...(solute ? [SOLUTE_DENSITY] : []),
];

export function fluidFieldNames(scenario: Scenario, grid: Grid): string[] {
  return [...primitiveNames(scenario, grid), ...conservedNames(scenario, grid)];
}

export class FluidFields implements DerivedFields {
  /** The density, the momentum by axis, and the solute's density if there is one. */
  readonly state: Record<string, Field>;
  readonly fields: Record<string, Field>;
  readonly shown: string[];
  readonly density: Field;
  readonly velocity: Field[];
  readonly massFraction: Field | undefined;
  /** What the state holds per volume after its density, per mass. */
  private readonly primitives: Field[];

  constructor(domain: Domain, scenario: Scenario) {
    const { grid } = domain;
    const onFaces = scenario.scheme.layout === "staggered";
    const create = (names: string[]): [string, Field][] =>
      names.map((name, index) => [
        name,
        new Field(domain, onFaces && index < grid.dimension ? staggeredOn(index) : undefined),
      ]);
    this.shown = primitiveNames(scenario, grid);
    const primitives = create(this.shown.slice(1));
    this.density = new Field(domain);
    this.state = { density: this.density, ...Object.fromEntries(create(conservedNames(scenario, grid))) };
    this.fields = { density: this.density, ...Object.fromEntries(primitives), ...this.state };
    this.primitives = primitives.map(([, field]) => field);
    this.velocity = this.primitives.slice(0, grid.dimension);
    this.massFraction = this.primitives.at(grid.dimension);
  }

  refresh([density, ...conserved]: readonly Field[] = Object.values(this.state)): void {
    this.primitives.forEach((primitive, index) => perMass(primitive, conserved[index], density));
  }

  /** Momentum and the solute's density are set as they are. Otherwise the other primitive fields keep their values. */
  assign(name: string, values: Float64Array): void {
    const wrong = name === "density" ? values.findIndex((value) => value <= 0) : -1;
    if (wrong >= 0) throw new InputError(`density[${wrong}] is ${values[wrong]}; it must be positive.`);
    this.refresh();
    this.fields[name].write(values);
    if (this.shown.includes(name)) this.conserve();
  }

  conserve(): void {
    const [density, ...conserved] = Object.values(this.state);
    this.primitives.forEach((primitive, index) => perVolume(conserved[index], primitive, density));
  }
}
