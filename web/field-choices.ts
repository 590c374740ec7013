// The controls that say which part of which field is shown.
import { AXIS_NAMES } from "../src/grid/grid.js";
import { lineOfSight } from "../src/report/particles.js";
import { planeOf, profileAxis, withoutProfile, type FieldPicture } from "../src/report/slice.js";
import type { FieldData } from "../src/simulation/interface.js";
import type { Plan } from "../src/simulation/plan.js";
import type { CommonScenario } from "../src/simulation/schema/tables.js";
import { byId, offer, setOptions, setText } from "./dom.js";

/** The field that is a set of particles. */
export const PARTICLES = "positions";

/** What the scenario measures, or else what tends to show most. */
function firstField({ analysis }: Partial<CommonScenario>, names: readonly string[]): string {
  const { heightAveraged, structureFactors, dynamic, correlations } = analysis ?? {};
  const measured = [heightAveraged?.fields, structureFactors, dynamic?.fields, correlations?.fields].flat(2);
  const liked = [PARTICLES, ...measured, "mass_fraction_0", "density"];
  return liked.find((name) => name !== undefined && names.includes(name)) ?? names[0];
}

export class FieldChoices {
  private readonly field = byId("field", HTMLSelectElement);
  private readonly profile = byId("profile", HTMLSelectElement);
  private readonly across = byId("slice-axis", HTMLSelectElement);
  private readonly layer = byId("slice", HTMLInputElement);
  private plan: Plan | undefined;
  /** Of the grid, or else of the particles' box. */
  private size: number[] = [];
  /** What the controls were last set up for. */
  private layout = "";
  /**
   * Until someone chooses, a profile along one of these is taken away as soon as it hides the fluctuations that a run
   * measures. They are the walled axes: along a periodic one, what looks like a profile may be a giant fluctuation.
   */
  private soughtAxes: number[] = [];

  constructor(onChange: () => void) {
    this.profile.addEventListener("input", () => (this.soughtAxes = []));
    for (const control of [this.field, this.across]) control.addEventListener("input", () => this.fitControls());
    for (const control of [this.field, this.profile, this.across, this.layer]) {
      control.addEventListener("input", onChange);
    }
  }

  get name(): string {
    return this.field.value;
  }

  /** The line of sight. */
  get axis(): (typeof AXIS_NAMES)[number] {
    return AXIS_NAMES[Number(this.across.value)];
  }

  /** The choices stay for a run with the same grid and fields. */
  start(plan: Plan): void {
    const { grid, particles, fieldNames } = (this.plan = plan);
    const scenario = plan.scenario as Partial<CommonScenario>;
    const { size, dimension } = grid ?? particles ?? { size: [], dimension: 0 };
    this.size = size.slice(0, dimension);
    const names = fieldNames.filter((name) => name === PARTICLES || !plan.particleFields?.includes(name));
    const layout = JSON.stringify([scenario.grid, size, names, scenario.analysis]);
    if (layout === this.layout) return;
    this.layout = layout;
    setOptions(
      this.field,
      names.map((name) => [name, name]),
    );
    this.field.value = firstField(scenario, names);
    setOptions(
      this.across,
      AXIS_NAMES.map((name, axis) => [String(axis), name]),
    );
    const height = dimension === 3 && scenario.analysis?.heightAveraged?.axis;
    this.across.value = String(particles ? lineOfSight(particles) : AXIS_NAMES.indexOf(height || "z"));
    this.layer.max = "";
    this.fitControls();
  }

  /** The axes that run across and up the picture. */
  get shownAxes(): number[] {
    return [0, 1, 2].filter((axis) => axis < this.size.length && axis !== Number(this.across.value));
  }

  get extent(): number[] {
    return this.shownAxes.map((axis) => this.size[axis]);
  }

  pictureOf(field: FieldData): FieldPicture {
    const axes = this.shownAxes.map((axis) => AXIS_NAMES[axis]);
    const picture: FieldPicture = { title: this.name, values: field, extent: this.extent, axes };
    if (field.shape.length === 3) {
      const axis = Number(this.across.value);
      this.layer.max = String(field.shape[axis] - 1);
      picture.values = planeOf(field, axis, this.layer.valueAsNumber);
      picture.title += `, ${this.axis} layer ${this.layer.value}`;
      setText(byId("layer", HTMLElement), this.layer.value);
    }
    const hiding = this.soughtAxes.length > 0 ? profileAxis(picture.values) : undefined;
    if (hiding !== undefined && this.soughtAxes.includes(this.shownAxes[hiding])) {
      [this.profile.value, this.soughtAxes] = [String(hiding), []];
    }
    return (this.profile.value !== "" && withoutProfile(picture, Number(this.profile.value))) || picture;
  }

  private fitControls(): void {
    const { grid, scenario } = this.plan ?? {};
    const cells = grid?.cells.slice(0, grid.dimension) ?? [];
    const onGrid = this.name !== PARTICLES;
    const profiles = this.shownAxes.map((axis, at): [string, string] => [
      `${at}`,
      `less its ${AXIS_NAMES[axis]} profile`,
    ]);
    setOptions(this.profile, [["", "as it is"], ...profiles]);
    this.profile.value = "";
    const periodic = scenario?.analysis && grid?.periodic;
    this.soughtAxes = periodic ? this.shownAxes.filter((axis) => !periodic[axis]) : [];
    const layers = cells.at(Number(this.across.value)) ?? 1;
    if (![layers - 1, layers].map(String).includes(this.layer.max)) {
      this.layer.max = String(layers - 1);
      this.layer.valueAsNumber = Math.floor(layers / 2);
    }
    offer(this.profile, onGrid && cells.length > 1);
    offer(this.across, this.size.length === 3);
    offer(this.layer, onGrid && cells.length === 3);
  }
}
