// A coefficient on cells that may depend on the composition.
import { copyIntoGhosts, mirrorInSide } from "../../grid/boundary.js";
import { Field, wrap } from "../../grid/field.js";
import type { FieldInspector } from "../../grid/inspect.js";
import { Prescribed, type Prescription } from "../../grid/prescribed.js";
import { denseLayout } from "../../numerics/block.js";
import { evaluateFormula, usesComposition, type Formula } from "../../numerics/formula/index.js";
import type { SpeciesSide } from "../../physics/mixture/sides.js";
import { InputError } from "../../runtime/errors.js";

function formulaOf({ value }: Prescription): Formula | undefined {
  return typeof value === "object" && "program" in value ? value : undefined;
}

/** A formula's values on the reservoirs, whose compositions are mass fractions. */
export class ReservoirValues {
  readonly sides: (Required<SpeciesSide> & { prescribed: Prescribed })[];

  constructor(
    private readonly field: Field,
    prescription: Prescription,
    sides: readonly SpeciesSide[],
  ) {
    this.sides = (formulaOf(prescription) ? sides : []).flatMap(({ axis, side, reservoir }) =>
      reservoir ? [{ axis, side, reservoir, prescribed: Prescribed.onWall(field, axis, side, prescription) }] : [],
    );
  }

  /** Sets the field's ghosts so that a mean of two cells gives the reservoir's value. */
  mirror(time: number): void {
    for (const { axis, side, reservoir, prescribed } of this.sides) {
      reservoir.setTime(time);
      prescribed.setComposition(
        time,
        reservoir.values.map(({ byteOffset }) => ({ start: byteOffset })),
      );
      mirrorInSide(this.field, axis, side, prescribed.values);
    }
    if (this.sides.length > 0) wrap([this.field]);
  }
}

export class Law {
  readonly value: number | Field;
  readonly usesComposition: boolean;
  readonly reservoirs: ReservoirValues | undefined;
  private readonly prescribed: Prescribed | undefined;
  private settled = false;

  /** `like` is any field on cells. */
  constructor(
    private readonly like: Field,
    private readonly prescription: Prescription,
    sides: readonly SpeciesSide[],
    private readonly inspector: FieldInspector,
  ) {
    const formula = formulaOf(prescription);
    this.usesComposition = formula !== undefined && usesComposition(formula);
    this.value = typeof prescription.value === "number" ? prescription.value : new Field(like.domain);
    if (typeof this.value === "number") return;
    this.prescribed = Prescribed.onField(this.value, prescription);
    this.reservoirs = new ReservoirValues(this.value, prescription, sides);
  }

  update(time: number, massFractions: readonly Field[]): void {
    const { value, prescribed } = this;
    if (typeof value === "number" || !prescribed || this.settled) return;
    prescribed.setComposition(time, massFractions);
    const [least] = this.inspector.range([value]);
    if (least <= 0) throw new InputError(`${prescribed.key} falls to ${least.toPrecision(3)}; it must stay positive.`);
    copyIntoGhosts(value);
    this.reservoirs?.mirror(time);
    this.settled = !this.usesComposition && !prescribed.varies;
  }

  /** The values at some compositions; undefined if anything else matters. */
  at(compositions: readonly (readonly number[])[]): number[] | undefined {
    const { value } = this;
    if (typeof value === "number") return compositions.map(() => value);
    const formula = formulaOf(this.prescription);
    if (!formula || ["x", "y", "z", "t"].some((name) => formula.variables.has(name))) return undefined;
    const { grid, workspace, kernels } = this.like.domain;
    const result = workspace.float64(compositions.length);
    const columns = compositions[0].map((_, s) => workspace.float64(compositions.map((w) => w[s])));
    try {
      const composition = { massFractions: columns.map(({ byteOffset }) => byteOffset), below: 0 };
      const { offset, spacing, size } = grid;
      const target = { start: result.byteOffset, layout: denseLayout([result.length, 1, 1]) };
      evaluateFormula(kernels.formula, formula, target, {
        origin: offset,
        offset,
        spacing,
        size,
        time: 0,
        composition,
      });
      return [...result];
    } finally {
      for (const array of [result, ...columns]) workspace.free(array);
    }
  }
}
