// Values that a user prescribes on a field or on a wall: a number, a formula or an array.
import { xFastest, type NdArray } from "../io/array.js";
import {
  denseLayout,
  forEachEntry,
  positionOf,
  product,
  triple,
  type BlockLayout,
  type Triple,
} from "../numerics/block.js";
import { evaluateFormula, usesComposition, type Formula, type FormulaPlace } from "../numerics/formula/index.js";
import { InputError, naming } from "../runtime/errors.js";
import type { Domain } from "./domain.js";
import { starts, type Field } from "./field.js";

export interface Prescription {
  /** The scenario key, for messages. */
  key: string;
  value: number | Formula | NdArray;
}

/** A box of points with memory behind it, and the shape that an array for it must have. */
interface Target {
  data: Float64Array;
  first: number;
  layout: BlockLayout;
  firstPoint: Triple;
  shape: number[];
  /** Bytes from a face to the cell below it. */
  below?: number;
}

/** A prescription, kept evaluated on its target. */
export class Prescribed {
  private time: number | undefined;

  private constructor(
    private readonly domain: Domain,
    private readonly prescription: Prescription,
    private readonly target: Target,
  ) {}

  static onField(field: Field, prescription: Prescription): Prescribed {
    const { domain, data, layout, shape } = field;
    const firstPoint = domain.grid.firstPoint(field.staggering);
    const below = 8 * (domain.grid.strides[field.staggering.indexOf(true)] ?? 0);
    return new Prescribed(domain, prescription, { data, first: domain.grid.origin, layout, firstPoint, shape, below });
  }

  /** On a dense layer of its own, at the points where the field meets a wall. */
  static onWall(field: Field, axis: number, side: number, prescription: Prescription): Prescribed {
    const { grid, workspace } = field.domain;
    const counts = triple((other) => (other === axis ? 1 : field.layout.counts[other]));
    const inside = grid.firstPoint(field.staggering);
    return new Prescribed(field.domain, prescription, {
      data: workspace.float64(product(counts)),
      first: 0,
      layout: denseLayout(counts),
      firstPoint: triple((other) => (other === axis ? side * grid.size[axis] : inside[other])),
      shape: field.shape.filter((_, other) => other !== axis),
    });
  }

  get key(): string {
    return this.prescription.key;
  }

  get values(): Float64Array {
    return this.target.data;
  }

  /** Whether the values depend on the time. */
  get varies(): boolean {
    const { value } = this.prescription;
    return typeof value === "object" && "variables" in value && value.variables.has("t");
  }

  /** Evaluates at a time, unless the values already hold. */
  setTime(time: number): void {
    const { value } = this.prescription;
    if (time === this.time || (this.time !== undefined && !this.varies)) return;
    this.time = undefined;
    if (typeof value === "number") this.fill(() => value);
    else if ("data" in value) this.copy(value);
    else this.evaluate(value, time);
    this.time = time;
  }

  /** Like `setTime`, for a formula that may use the mass fractions. On a face they need their ghosts. */
  setComposition(time: number, massFractions: readonly { start: number }[]): void {
    const { value } = this.prescription;
    if (typeof value === "number" || "data" in value || !usesComposition(value)) return this.setTime(time);
    this.evaluate(value, time, { massFractions: starts(massFractions), below: this.target.below ?? 0 });
  }

  /** The least and the greatest value at some times, up to the first at which a formula has none. */
  range(times: readonly number[]): [number, number] {
    let [least, greatest] = [Infinity, -Infinity];
    for (const [index, time] of (this.varies ? times : times.slice(0, 1)).entries()) {
      try {
        this.setTime(time);
      } catch (error) {
        if (index === 0) throw error;
        break;
      }
      for (const value of this.values) [least, greatest] = [Math.min(least, value), Math.max(greatest, value)];
    }
    return [least, greatest];
  }

  private evaluate(formula: Formula, time: number, composition?: FormulaPlace["composition"]): void {
    const { data, first, layout, firstPoint } = this.target;
    const { spacing, size, offset } = this.domain.grid;
    const missing = ["Ly", "Lz"].slice(this.domain.grid.dimension - 1).find((name) => formula.variables.has(name));
    if (missing) throw new InputError(`${this.prescription.key} uses ${missing}, but the grid has no such axis.`);
    const place = { origin: firstPoint, offset, spacing, size, time, composition };
    naming(this.prescription.key, () =>
      evaluateFormula(this.domain.kernels.formula, formula, { start: data.byteOffset + 8 * first, layout }, place),
    );
  }

  private fill(value: (dense: number) => number): void {
    forEachEntry(this.target.layout, this.target.first, (padded, dense) => (this.target.data[padded] = value(dense)));
  }

  private copy(array: NdArray): void {
    const { shape } = this.target;
    if (array.shape.join() !== shape.join()) {
      throw new InputError(
        `${this.prescription.key} reads an array of shape [${array.shape.join(", ")}]; it must be [${shape.join(", ")}], ` +
          "indexed [x, y, z], with one more entry along a walled axis for a field on faces.",
      );
    }
    const values = xFastest(array);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      const entry = positionOf(
        bad,
        triple((axis) => shape[axis] ?? 1),
      ).slice(0, shape.length);
      throw new InputError(
        `${this.prescription.key} reads ${values[bad]} at [${entry.join(", ")}]; every entry must be finite.`,
      );
    }
    this.fill((dense) => values[dense]);
  }
}
