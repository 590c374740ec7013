// The Wiener increments of a step and of its halves, each over the root of its length. Substeps are numbered as in a
// heap: the step is 1, and the halves of n are 2n and 2n + 1. All are functions of the seed, the step and that number.
import type { Wedge } from "../../../build/kernels/ddft.js";
import { faceFields, PaddedArray, starts, type Field } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn } from "../../grid/grid.js";
import { drawNormals, NoiseSet, type NoiseField } from "../../grid/noise.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import type { Problem } from "./problem.js";
import type { Scheme } from "./schema.js";

export const WHOLE_STEP = 1;
/** Set s of normals takes the streams from 3s on, and in a substep those from this + 3s on. */
const SUBSTEP_STREAMS = 1024;
export const INITIAL_STREAM = 2048;
/** A substep's number is added to the seed's top 20 bits. */
const [LOW_SEEDS, HIGH_SEEDS] = [2 ** 33, 2 ** 20];

/** The sets of normals, besides the increments, from which an integrator makes its areas. */
export function areaSets({ integrator, areaTerms }: Scheme): number {
  return integrator === "milstein" ? 1 + 2 * areaTerms : integrator === "weak-runge-kutta-2" ? 2 : 0;
}

export class Increments {
  readonly noise: NoiseSet;
  /** The increments of the substep last selected. */
  readonly sources: Field[];
  readonly wedges: Wedge[];
  private readonly sets: NoiseField[][];
  private readonly spare: NoiseField[];
  private readonly areas: Field[][];
  private label: Omit<NoiseLabel, "stream"> = { seed: 0, replica: 0, step: 0 };
  private selected = 0;

  constructor(private readonly problem: Problem) {
    const { domain, grid, scenario, amplitude } = problem;
    this.noise = new NoiseSet(domain);
    this.sets = Array.from({ length: 1 + areaSets(scenario.scheme) }, (_, set) => {
      const name = set === 0 ? "mass" : `area_${set - 1}`;
      const staggerings = Object.fromEntries(
        grid.axes.map((axis) => [`${name}_${AXIS_NAMES[axis]}`, staggeredOn(axis)]),
      );
      return Object.values(this.noise.add(3 * set, staggerings, amplitude));
    });
    this.spare = grid.axes.map(
      (axis) => new PaddedArray(domain, staggeredOn(axis), domain.workspace.float32(grid.paddedLength)),
    );
    this.sources = faceFields(domain);
    this.areas = this.sets.slice(1).map(() => faceFields(domain));
    const wedge = (weight: number, first: Field[], second: Field[]): Wedge => ({
      weight,
      first: starts(first),
      second: starts(second),
    });
    const { areas } = this;
    if (scenario.scheme.integrator !== "milstein")
      this.wedges = areas.length > 0 ? [wedge(Math.SQRT1_2, areas[0], areas[1])] : [];
    else {
      const series = Array.from({ length: scenario.scheme.areaTerms }, (_, n) =>
        wedge(1 / (2 * Math.PI * (n + 1)), areas[2 * n + 1], areas[2 * n + 2]),
      );
      this.wedges = [wedge(1, areas[0], this.sources), ...series];
    }
  }

  /** The normals of the whole step. */
  get normals(): NoiseField[] {
    return this.sets[0];
  }

  /** Starts a step. If the caller gave its normals, the time tells which step it is. */
  begin(time: number): void {
    const { seed, time: settings } = this.problem.scenario;
    this.label = this.noise.label ?? { seed, replica: 0, step: Math.round(time / settings.step) };
    this.selected = 0;
  }

  /** The Brownian bridge: the halves of ξ are (ξ ± η)/√2, with a fresh η. Ancestors are drawn again, not stored. */
  select(substep: number): void {
    if (substep === this.selected) return;
    if (substep === WHOLE_STEP) this.add(this.sources, 0, 1, this.normals);
    else {
      const parent = substep >> 1;
      this.select(parent);
      this.add(this.sources, Math.SQRT1_2, substep & 1 ? -Math.SQRT1_2 : Math.SQRT1_2, this.draw(parent, 0));
    }
    this.selected = substep;
  }

  /** Fills the fields of `wedges`. Milstein's are the series of Kloeden and Platen, with its terms in ξ gathered. */
  selectAreas(substep: number): void {
    const { areas } = this;
    const { integrator, areaTerms } = this.problem.scenario.scheme;
    let remainder = 1 / 12;
    for (let r = 1; r <= areaTerms; r++) remainder -= 1 / (2 * Math.PI * Math.PI * r * r);
    const milstein = integrator === "milstein";
    areas.forEach((fields, index) => {
      const normals = substep === WHOLE_STEP ? this.sets[index + 1] : this.draw(substep, index + 1);
      this.add(fields, 0, milstein && index === 0 ? Math.sqrt(remainder) : 1, normals);
      if (milstein && index % 2 === 1) this.add(areas[0], 1, Math.SQRT2 / (Math.PI * (index + 1)), normals);
    });
  }

  private draw(substep: number, set: number): NoiseField[] {
    const { seed, replica, step } = this.label;
    const high = (Math.floor(seed / LOW_SEEDS) + substep) % HIGH_SEEDS;
    drawNormals(this.spare, {
      seed: high * LOW_SEEDS + (seed % LOW_SEEDS),
      replica,
      step,
      stream: SUBSTEP_STREAMS + 3 * set,
    });
    return this.spare;
  }

  private add(fields: Field[], keep: number, weight: number, normals: NoiseField[]): void {
    const { kernels, grid } = this.problem;
    const work = grid.pairs(1.5);
    fields.forEach(({ start: target }, axis) =>
      kernels.addSingles(work, { target, keep, weight, singles: normals[axis].start }),
    );
  }
}
