// Fluctuating dynamical density functional theory: ∂ρ/∂t = ∇·(Mρ∇μ) + ∇·(√(2Mk_BTρ) W) (Russo et al. 2021).
import type { Theory } from "../../analysis/measurement.js";
import { Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { thermalise, type NoiseSet } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { positionOf } from "../../numerics/block.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { Assessment, DerivedFields, Model } from "../../simulation/model.js";
import { assess } from "./assessment.js";
import { FreeEnergy } from "./free-energy.js";
import { INITIAL_STREAM } from "./increments.js";
import { Integrator } from "./integrator.js";
import type { Problem } from "./problem.js";
import { equilibriumTheory } from "./theory.js";

export const FIELD_NAMES = ["density", "chemical_potential", "free_energy_density"];

export class DdftModel implements Model {
  readonly state: { density: Field };
  readonly derived: DerivedFields;
  readonly noise: NoiseSet;
  readonly tallies: Float64Array;
  readonly integrator: Integrator;
  readonly failureAdvice = "Use a smaller time.step, or larger cells.";
  private readonly energy: FreeEnergy;
  private readonly inspector: FieldInspector;
  private time = 0;

  constructor(
    readonly problem: Problem,
    private readonly files: InputFiles,
  ) {
    const density = new Field(problem.domain);
    const energy = (this.energy = new FreeEnergy(problem, files));
    this.state = { density };
    this.inspector = new FieldInspector(problem.domain);
    this.integrator = new Integrator(problem, energy, density);
    this.noise = this.integrator.increments.noise;
    this.tallies = this.integrator.tallies;
    const energies = this.integrator.next;
    this.derived = {
      fields: { density, chemical_potential: energy.potentials, free_energy_density: energies },
      shown: ["density", "chemical_potential"],
      refresh: (): void => {
        energy.evaluate(density, this.time);
        energy.energies(density, energies);
      },
      assign: (name, values): void => {
        if (name !== "density") throw new InputError(`${name} follows from the density; set that instead.`);
        this.requireAdmissible("density", values);
        density.write(values);
      },
    };
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { scenario, bulk, grid, table } = this.problem;
    const { initial, fluid, noise } = scenario;
    const { density } = this.state;
    const key = initial.density === undefined ? "fluid.density" : "initial.density";
    Prescribed.onField(density, prescribe(key, initial.density ?? fluid.density, this.files, "density")).setTime(0);
    this.requireAdmissible(key, density.read());
    if (noise.initial === 0) return [];
    const scale = (noise.initial * bulk.parameters.thermalEnergy) / grid.cellVolume;
    thermalise(density, { ...label, stream: INITIAL_STREAM }, (value) => scale / bulk.localStiffness(value));
    this.requireAdmissible(`With noise.initial = ${noise.initial}, the density`, density.read());
    return table
      ? ["noise.initial leaves out the kernel; let analysis.skip cover the time that the spectrum takes to settle."]
      : [];
  }

  setTime(time: number): void {
    this.time = time;
  }

  step(time: number): void {
    this.integrator.step(time);
    this.time = time + this.problem.scenario.time.step;
  }

  assess(time: number): Assessment {
    const { density } = this.state;
    // An update may have brought close packing below the state.
    if (this.inspector.range([density])[1] >= this.problem.bulk.packed)
      this.requireAdmissible("The density", density.read());
    return assess(this.problem, this.energy, density, this.tallies, time);
  }

  theory(means: Record<string, number>): Theory {
    return equilibriumTheory(this.problem, this.energy, means.density, this.inspector.range([this.state.density]));
  }

  private requireAdmissible(name: string, values: Float64Array): void {
    const { grid, bulk, table } = this.problem;
    const refuse = (index: number, bound: string): never => {
      const cell = positionOf(index, grid.cells).slice(0, grid.dimension).join(", ");
      throw new InputError(
        `${name} is ${Number(values[index].toPrecision(6))} in cell [${cell}]; it must be ${bound}.`,
      );
    };
    const empty = values.findIndex((value) => !(value > 0));
    if (empty >= 0) refuse(empty, "positive");
    const full = values.findIndex((value) => value >= bulk.packed);
    if (full >= 0) refuse(full, `below close packing, ${bulk.packed.toPrecision(6)}`);
    if (!table || bulk.parameters.nonlinearity.logarithm === 0) return;
    const trial = this.integrator.next;
    trial.write(values);
    this.energy.evaluate(trial, this.time);
    if (!this.inspector.allFinite([this.energy.potentials]))
      throw new InputError(`${name} makes K∗ρ reach 1, where freeEnergy.nonlinearity has no logarithm; lower it.`);
  }
}
