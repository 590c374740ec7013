import { Field } from "../grid/field.js";
import { AXIS_NAMES } from "../grid/grid.js";
import type { NoiseValues } from "../grid/noise.js";
import { lastFastest, xFastest, xFastestStride, type NdArray } from "../io/array.js";
import { concatenate } from "../io/bytes.js";
import { isTable } from "../io/toml.js";
import type { ParticleArray } from "../particles/layout.js";
import { quote, requireArray, requireChoice, requireFinite, requireInteger, requireKeys } from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";
import { checkpointChunks, type RunState } from "./checkpoint.js";
import { copyInputFiles } from "./input-files.js";
import type { FieldData, RunOptions, Simulation, StepOptions, SummaryOptions } from "./interface.js";
import { mergeScenario, type Plan } from "./plan.js";
import { cheapPrediction } from "./prediction/linearise.js";
import { runToEnd } from "./run-loop.js";
import { samplingWarnings } from "./schema/analysis-plan.js";
import { MOST_STEPS, type BaseScenario } from "./schema/tables.js";
import type { Summary } from "./summary.js";
import { buildSystem, describeInstability, type System, type Toolkit } from "./system.js";
import { VERSION } from "./version.js";

/** Keys that `update` cannot change. */
const FIXED_KEYS = ["model", "units", "grid", "box", "initial"];

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

const valueAt = (scenario: unknown, key: string): unknown =>
  key.split(".").reduce((value, name) => (isTable(value) ? value[name] : undefined), scenario);

/** All that bears on the steps and the averages. */
function physicsOf(scenario: BaseScenario): object {
  return { ...scenario, time: scenario.time.step, output: undefined };
}

/** What a running simulation keeps, besides its fixed keys. */
function structureOf({ grid, particles, fieldNames }: Plan): unknown {
  return [grid?.periodic, particles?.periodic, fieldNames];
}

const staggeringOf = (array: Field | ParticleArray): unknown => array instanceof Field && array.staggering;

/** The members beyond `Simulation` serve the command line, and are not public. */
export class ModelSimulation implements Simulation {
  /** The system's scenario, but for later changes that needed no new system. */
  settings: BaseScenario;
  private failure: RunError | undefined;
  private running = false;
  private readonly timing = { steps: 0, milliseconds: 0 };

  constructor(
    private readonly toolkit: Toolkit,
    private current: System,
    private readonly state: RunState,
  ) {
    this.settings = current.plan.scenario;
    current.model.setTime?.(this.time);
  }

  get system(): System {
    this.toolkit.workspace.requireOpen("This simulation");
    return this.current;
  }

  get scenario(): Record<string, unknown> {
    return structuredClone(this.settings);
  }

  get fieldNames(): string[] {
    return [...this.system.plan.fieldNames];
  }

  get noiseShapes(): Record<string, number[]> {
    return Object.fromEntries(Object.entries(this.system.model.noise.fields).map(([name, { shape }]) => [name, shape]));
  }

  get steps(): number {
    return this.state.steps;
  }

  get totalSteps(): number {
    return this.settings.time.steps;
  }

  get time(): number {
    return this.timeAt(this.state.steps);
  }

  get threads(): number {
    return this.toolkit.workspace.runtime.threads;
  }

  get singleThreadReason(): string | undefined {
    return this.toolkit.workspace.runtime.singleThreadReason;
  }

  get stateHash(): string {
    return this.system.hash();
  }

  timeAt(steps: number): number {
    const { clock } = this.state;
    return clock.time + (steps - clock.steps) * this.settings.time.step;
  }

  step(count = 1, options: StepOptions = {}): void {
    this.requireSound();
    requireInteger("count", count, 0, MOST_STEPS - this.steps);
    requireKeys("options", options, ["noise"]);
    for (let taken = 0; taken < count; taken++) this.advance(options.noise);
  }

  advance(noise?: NoiseValues): Record<string, number> | undefined {
    const { model } = this.requireSound();
    const { state, timing, settings } = this;
    const start = performance.now();
    if (noise === undefined) model.noise.draw({ seed: settings.seed, replica: 0, step: state.steps });
    else model.noise.supply(noise);
    this.stepModel();
    state.steps++;
    this.requireFiniteState();
    timing.milliseconds += performance.now() - start;
    timing.steps++;
    if (!settings.analysis || state.steps % settings.analysis.every !== 0) return undefined;
    return this.current.observe(state.steps > state.samplingStart + settings.analysis.skip);
  }

  async run(options: RunOptions = {}): Promise<Summary> {
    await this.runSteps(options);
    return this.summary();
  }

  async runSteps(options: RunOptions): Promise<void> {
    this.requireSound();
    if (this.running) throw new InputError("This simulation is already running; await the first run.");
    this.running = true;
    await runToEnd(this, options).finally(() => (this.running = false));
  }

  field(name: string): FieldData {
    const field = this.fieldNamed(name);
    if (!(field instanceof Field))
      return { data: field.read(), shape: [...field.shape], stride: field.stride, location: "particle" };
    const axis = field.staggering.indexOf(true);
    const location = axis < 0 ? "cell" : (`face-${AXIS_NAMES[axis]}` as const);
    return { data: field.read(), shape: field.shape, stride: xFastestStride(field.shape), location };
  }

  setField(name: string, data: ArrayLike<number> | NdArray): void {
    const field = this.fieldNamed(name);
    let values: unknown = data;
    if (isTable(data) && "shape" in data) {
      if (!same(data.shape, field.shape))
        throw new InputError(`${name} has shape ${quote(field.shape)}, not ${quote(data.shape)}.`);
      values = (field instanceof Field ? xFastest : lastFastest)(data as NdArray);
    }
    requireArray(`The data for ${name}`, values, field.length);
    requireFinite(name, values);
    this.system.assign(name, values instanceof Float64Array ? values : Float64Array.from(values));
    this.system.analysis?.reset();
    this.state.samplingStart = this.steps;
    if (this.failure && !this.current.findNonFinite()) this.failure = undefined;
  }

  update(changes: Record<string, unknown>): void {
    const old = this.requireSound();
    if (!isTable(changes))
      throw new InputError(`The changes are ${quote(changes)}; they must be an object, shaped like a scenario.`);
    const before = this.scenario;
    const merged = mergeScenario(before, changes) as Record<string, unknown>;
    const fixedKeys = [...FIXED_KEYS, ...(old.model.fixedKeys ?? [])];
    const fixed = fixedKeys.find((key) => !same(valueAt(merged, key), valueAt(before, key)));
    if (fixed)
      throw new InputError(`${fixed} cannot change in a running simulation; create a new one, or use setField.`);
    const plan = old.plan.definition.plan(merged);
    if (!same(structureOf(plan), structureOf(old.plan)))
      throw new InputError("An update cannot add or remove walls or fields; create a new simulation.");
    if (!same(plan.particles?.starts, old.plan.particles?.starts))
      throw new InputError("An update cannot add or remove particles; create a new simulation.");
    if (!same(physicsOf(plan.scenario), physicsOf(this.settings))) {
      const { steps, time } = this;
      this.current = buildSystem(this.toolkit, plan, copyInputFiles(plan.scenario, old.files), (system) => {
        for (const [name, field] of Object.entries(system.model.state)) {
          if (!(name in old.model.state))
            throw new InputError(`An update cannot change to a scheme that carries ${name}; create a new simulation.`);
          if (!same(staggeringOf(field), staggeringOf(old.model.state[name])))
            throw new InputError(`An update cannot move ${name} between faces and cells; create a new simulation.`);
          field.data.set(old.model.state[name].data);
        }
        system.model.setTime?.(time);
        system.requireStable(time);
      });
      old.dispose();
      this.state.samplingStart = steps;
      if (plan.scenario.time.step !== this.settings.time.step) this.state.clock = { steps, time };
    }
    this.settings = plan.scenario;
  }

  /** The diagnostics of the present state, and the warnings so far. */
  assess(): Pick<Summary, "diagnostics" | "warnings"> & { remarks: string[] } {
    const assessment = this.requireSound().model.assess(this.time);
    const instability = describeInstability(assessment, this.settings.time.step);
    return {
      diagnostics: Object.fromEntries(
        Object.entries(assessment.diagnostics).filter(([, value]) => Number.isFinite(value)),
      ),
      warnings: [
        ...this.state.warnings,
        ...(instability ? [instability] : []),
        ...assessment.warnings,
        ...samplingWarnings(this.settings),
      ],
      remarks: assessment.remarks ?? [],
    };
  }

  summary(options: SummaryOptions = {}): Summary {
    requireKeys("options", options, ["prediction"]);
    const system = this.requireSound();
    const { analysis } = system;
    const scheme = options.prediction ? cheapPrediction(this.toolkit, system, this.steps) : undefined;
    const findings = analysis?.report(system.theory(), scheme);
    const { diagnostics, warnings } = this.assess();
    if (findings?.unsettled.length) {
      const names = findings.unsettled.join(", ");
      warnings.push(`The run is short beside its correlation times, so error bars may be too small in: ${names}.`);
    }
    if (findings?.unfitted.length) {
      const names = findings.unfitted.join(", ");
      warnings.push(
        `No line fits ${names}; the window must span a few decay times, and samples come within one. Overdamped sound shows in "longitudinal" alone.`,
      );
    }
    return {
      model: this.settings.model,
      version: VERSION,
      steps: this.steps,
      time: this.time,
      threads: this.threads,
      secondsPerStep: this.timing.milliseconds / (1000 * Math.max(this.timing.steps, 1)),
      stateHash: this.stateHash,
      samples: analysis?.samples ?? 0,
      observables: { ...system.presentObservables(), ...findings?.observables },
      diagnostics,
      warnings,
    };
  }

  spectra(): Record<string, NdArray> {
    return Object.fromEntries(this.requireSound().spectra());
  }

  checkpoint(): Uint8Array {
    return concatenate(this.checkpointChunks());
  }

  /** The checkpoint in parts, each valid until the next is taken, so that writing one needs little memory. */
  checkpointChunks(): Iterable<Uint8Array> {
    return checkpointChunks(this.requireSound(), this.settings, this.state);
  }

  dispose(): void {
    this.current.dispose();
    this.toolkit.workspace.dispose();
  }

  private fieldNamed(name: string): Field | ParticleArray {
    return this.system.fields([requireChoice("The field", name, this.fieldNames)])[name];
  }

  /** After a failure only the fields can be read, or set. */
  private requireSound(): System {
    const { system } = this;
    if (this.failure) throw this.failure;
    return system;
  }

  /** A step that breaks off, as when a solver stalls or a formula leaves its domain, may leave half a state. */
  private stepModel(): void {
    try {
      this.current.model.step(this.time);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RunError)) throw error;
      throw (this.failure = new RunError(`At step ${this.steps + 1}: ${error.message}`));
    }
  }

  private requireFiniteState(): void {
    const place = this.current.model.checksItself ? undefined : this.current.findNonFinite();
    if (place === undefined) return;
    this.failure = new RunError(`At step ${this.steps}, ${place}. ${this.current.model.failureAdvice}`);
    throw this.failure;
  }
}
