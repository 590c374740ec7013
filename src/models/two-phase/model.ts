// A step sums the phase, collides both sets of populations in one pass, and streams them.
import { LATTICE_SCRATCH_BYTES } from "../../../assembly/lattice/codes.js";
import type { LatticeKernels } from "../../../build/kernels/lattice.js";
import type { Phases, TwophaseKernels } from "../../../build/kernels/twophase.js";
import type { Theory } from "../../analysis/measurement.js";
import type { Observable } from "../../analysis/observable.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { Field, starts } from "../../grid/field.js";
import { NoiseSet } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { triple } from "../../numerics/block.js";
import { Faults } from "../../physics/lattice/faults.js";
import { ghostLinks, traceLinks } from "../../physics/lattice/links.js";
import { followLinks, Populations } from "../../physics/lattice/populations.js";
import { InputError } from "../../runtime/errors.js";
import type { Work } from "../../runtime/kernel.js";
import { BodyForce } from "../../simulation/body-force.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { largestSpeed } from "../../simulation/lattice-stability.js";
import { enclosureOf } from "../../simulation/lattice-walls.js";
import type { Assessment, DerivedFields, Model } from "../../simulation/model.js";
import { assessPhases } from "./assessment.js";
import { loadNames, phaseFieldNames, prescribeVelocity, requirePhase, setInitialFields } from "./fields.js";
import { interfaceObservables } from "./observables.js";
import { parametersOf, type Parameters } from "./parameters.js";
import { latticeOf, type Scenario } from "./schema.js";

export interface Kernels {
  lattice: LatticeKernels;
  phases: TwophaseKernels;
}

/** Three addresses, with 0 for a component that is absent. */
const vectorOf = (addresses: readonly number[]): readonly number[] => triple((axis) => addresses.at(axis) ?? 0);

export class TwoPhaseModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: DerivedFields;
  readonly noise: NoiseSet;
  readonly checksItself = true;
  readonly fixedKeys = ["time.step", "scheme.lattice"];
  readonly failureAdvice = "Shorten time.step, or raise interface.width, interface.mobility or the viscosities.";
  private readonly fields: Record<string, Field>;
  private readonly velocity: Field[];
  /** g carries the phase, and f the flow, unless that is prescribed. */
  private readonly g: Populations;
  private readonly f: Populations | undefined;
  private readonly parameters: Parameters;
  private readonly force: BodyForce;
  private readonly body: Field[] = [];
  /** The flow or the body, as functions of time. */
  private readonly prescribed: Prescribed[] = [];
  private readonly links: Int32Array;
  private readonly ghosts: Int32Array;
  private readonly faults: Faults;
  private time = 0;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: Kernels,
    private readonly scenario: Scenario,
    private readonly files: InputFiles,
  ) {
    const { grid, workspace } = domain;
    const { fluid, flow, immersed } = scenario;
    const lattice = latticeOf(scenario, grid);
    const names = phaseFieldNames(scenario, grid);
    const fields = (this.fields = Object.fromEntries(names.map((name) => [name, new Field(domain)])));
    this.velocity = velocityNames(grid).map((name) => fields[name]);
    this.derived = {
      fields,
      shown: names.filter((name) => name !== "density" && !loadNames(grid).includes(name)),
      refresh: () => this.refresh(),
      assign: (name, values) => this.assign(name, values),
    };
    this.g = new Populations(domain, kernels.lattice, lattice, "phase");
    this.f = fluid && new Populations(domain, kernels.lattice, lattice, "flow");
    this.state = { ...this.g.fields, ...this.f?.fields };
    this.noise = new NoiseSet(domain);
    this.parameters = parametersOf(scenario, grid);
    this.force = new BodyForce(domain, scenario.forces.body, files, 0, 0, false);
    if (flow) this.prescribed = prescribeVelocity("flow.velocity", flow.velocity, files, this.velocity);
    if (immersed?.velocity) {
      const [depth, ...velocity] = (this.body = [new Field(domain), ...grid.axes.map(() => new Field(domain))]);
      this.prescribed = [
        Prescribed.onField(depth, prescribe("immersed.distance", immersed.distance, files, "distance")),
        ...prescribeVelocity("immersed.velocity", immersed.velocity, files, velocity),
      ];
    }
    this.links = workspace.int32(traceLinks(enclosureOf(scenario, grid), lattice));
    this.ghosts = workspace.int32(ghostLinks(grid));
    this.faults = new Faults(domain);
  }

  initialise(): string[] {
    setInitialFields(this.scenario, this.files, this.fields);
    this.equilibrate();
    return [];
  }

  setTime(time: number): void {
    this.time = time;
  }

  step(time: number): void {
    const { g, f, faults, scenario } = this;
    this.time = time;
    this.sumPhase();
    this.kernels.phases[`collide${latticeOf(scenario, this.domain.grid)}`](this.work(), {
      phases: this.present(),
      faults: faults.rows,
    });
    faults.requireNone("the flow outruns the lattice, or the phase is far from 0 and 1,", this.failureAdvice);
    g.stream(this.links);
    f?.stream(this.links);
    this.time += scenario.time.step;
  }

  assess(): Assessment {
    this.refresh();
    return assessPhases(this.scenario, this.domain.grid, this.parameters, largestSpeed(this.velocity));
  }

  theory(): Theory {
    return {};
  }

  observables(): Record<string, Observable> {
    return interfaceObservables(this.fields, this.fields.phase, this.scenario.interface.width);
  }

  private refresh(): void {
    const { fields, body } = this;
    this.sumPhase();
    const phases = this.present();
    if (!this.f) return;
    const ofBody = body.length > 0 ? ["solid", ...loadNames(this.domain.grid)].map((name) => fields[name].start) : [0];
    this.kernels.phases.measureFlow(this.work(), {
      phases,
      density: fields.density.start,
      pressure: fields.pressure.start,
      solid: ofBody[0],
      load: vectorOf(ofBody.slice(1)),
    });
  }

  /** The populations become the equilibrium of the new field and the others. */
  private assign(name: string, values: Float64Array): void {
    const settable = ["phase", ...(this.f ? ["pressure", ...velocityNames(this.domain.grid)] : [])];
    if (!settable.includes(name)) throw new InputError(`${name} cannot be set; ${settable.join(", ")} can.`);
    if (name === "phase") requirePhase(name, values);
    this.refresh();
    this.fields[name].write(values);
    this.equilibrate();
  }

  private equilibrate(): void {
    this.fillGhosts();
    const pressure = this.f ? this.fields.pressure.start : 0;
    this.kernels.phases.equilibratePhases(this.work(), { phases: this.present(), pressure });
  }

  private sumPhase(): void {
    const { grid } = this.domain;
    const g = starts(Object.values(this.g.fields));
    this.kernels.phases.sumPhase(grid.rows(g.length / 2), { mesh: grid.mesh, g, phase: this.fields.phase.start });
    this.fillGhosts();
  }

  private fillGhosts(): void {
    followLinks(this.kernels.lattice, [this.fields.phase.data.byteOffset], this.ghosts);
  }

  private work(): Required<Work> {
    return { ...this.domain.grid.rows(3 * Object.keys(this.state).length), scratchBytes: LATTICE_SCRATCH_BYTES };
  }

  /** What the kernels take, with all that is prescribed brought to the state's time. */
  private present(): Phases {
    const { g, f = g, body, force, time } = this;
    force.setTime(time);
    for (const each of this.prescribed) each.setTime(time);
    return {
      ...this.parameters,
      g: g.set,
      f: f.set,
      phase: this.fields.phase.start,
      velocity: vectorOf(starts(this.velocity)),
      force: vectorOf(force.starts),
      bodyDepth: body.at(0)?.start ?? 0,
      bodyVelocity: vectorOf(starts(body.slice(1))),
    };
  }
}
