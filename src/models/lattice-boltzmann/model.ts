// A step collides the populations in place, and streams them. The state is the populations before the collision.
import { Draw, LATTICE_SCRATCH_BYTES } from "../../../assembly/lattice/codes.js";
import type { LatticeFluid, LatticeKernels } from "../../../build/kernels/lattice.js";
import type { Theory } from "../../analysis/measurement.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { triple } from "../../numerics/block.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { Faults } from "../../physics/lattice/faults.js";
import { Populations } from "../../physics/lattice/populations.js";
import { InputError } from "../../runtime/errors.js";
import { BodyForce } from "../../simulation/body-force.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { largestSpeed } from "../../simulation/lattice-stability.js";
import { LatticeWalls } from "../../simulation/lattice-walls.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { timesAhead } from "../../simulation/schema/flow.js";
import { COLLISIONS } from "../../simulation/schema/lattice.js";
import { assessFluid } from "./assessment.js";
import { FluidFields } from "./fields.js";
import { addFluctuations, markSolids, setInitialFields } from "./initial.js";
import { ModeNoise } from "./noise.js";
import { parametersOf, ratesOf, type Parameters } from "./parameters.js";
import { latticeOf, type Scenario } from "./schema.js";
import { theoryOf } from "./theory.js";

export class LatticeBoltzmannModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: FluidFields;
  readonly noise: ModeNoise;
  readonly checksItself = true;
  readonly fixedKeys = ["time.step", "scheme.lattice", "obstacles"];
  readonly failureAdvice = "Shorten time.step, which lowers the Mach number and the noise, or use more cells.";
  readonly populations: Populations;
  private readonly parameters: Parameters;
  private readonly constants: Omit<LatticeFluid, "populations">;
  private readonly force: BodyForce;
  private readonly walls: LatticeWalls;
  private readonly faults: Faults;
  private readonly inspector: FieldInspector;
  /** Of the state. The velocity includes half a step's force. */
  private time = 0;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: LatticeKernels,
    private readonly scenario: Scenario,
    private readonly files: InputFiles,
  ) {
    const { grid } = domain;
    const { scheme, obstacles, fluid, time } = scenario;
    const lattice = latticeOf(scenario, grid);
    const parameters = (this.parameters = parametersOf(scenario, grid));
    const { latticeSpeed } = parameters;
    const thermalEnergy = parameters.thermalEnergy * scenario.noise.momentum;
    this.populations = new Populations(domain, kernels, lattice, "population");
    this.state = this.populations.fields;
    this.force = new BodyForce(domain, scenario.forces.body, files, 0, 0, false);
    this.constants = {
      mesh: grid.mesh,
      collision: COLLISIONS[scheme.collision],
      completeEquilibrium: scheme.equilibrium === "complete",
      rates: ratesOf(scenario, parameters),
      singleRate: parameters.higherRate,
      thermalEnergy,
      force: triple((axis) => this.force.starts.at(axis) ?? 0),
      forceScale: time.step / latticeSpeed,
      latticeSpeed,
    };
    const draw = thermalEnergy === 0 ? Draw.None : scheme.variates === "bounded" ? Draw.Bounded : Draw.Normal;
    this.noise = new ModeNoise(domain, this.populations.windows.length, draw);
    this.derived = new FluidFields(domain, kernels, scenario, () => this.fluid);
    const { solid, density } = this.derived;
    if (solid && obstacles) markSolids(solid, obstacles.solid, files);
    const momentumScale = fluid.density / latticeSpeed;
    this.walls = new LatticeWalls(kernels, scenario, files, { lattice, cells: density, solid, momentumScale });
    this.faults = new Faults(domain);
    this.inspector = new FieldInspector(domain);
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { scenario, derived } = this;
    setInitialFields(scenario, this.files, derived);
    const [least] = this.inspector.range([derived.density]);
    if (!(least > 0)) throw new InputError(`initial.density reaches ${least}; it must be positive everywhere.`);
    derived.equilibrate();
    const thermalEnergy = this.parameters.thermalEnergy * scenario.noise.initial;
    if (thermalEnergy > 0) addFluctuations(this.populations, thermalEnergy, label);
    derived.restSolids();
    return [];
  }

  setTime(time: number): void {
    this.time = time;
  }

  step(time: number): void {
    const { populations, faults, scenario } = this;
    const { grid } = this.domain;
    this.time = time;
    this.kernels[`collide${latticeOf(scenario, grid)}`](
      { ...grid.rows(2 * populations.windows.length), scratchBytes: LATTICE_SCRATCH_BYTES },
      { fluid: this.fluid, variates: this.noise.variates, faults: faults.rows },
    );
    faults.requireNone("the density is not positive, or the flow outruns the lattice,", this.failureAdvice);
    this.walls.stream(populations, time + scenario.time.step / 2);
    this.time += scenario.time.step;
    this.derived.restSolids();
  }

  assess(time: number): Assessment {
    const { scenario, derived } = this;
    derived.refresh();
    return assessFluid(scenario, this.domain.grid, this.parameters, {
      flowSpeed: Math.max(largestSpeed(derived.velocity), this.walls.largestSpeed(timesAhead(time, scenario.time))),
      leastDensity: this.inspector.range([derived.density])[0],
    });
  }

  theory(means: Record<string, number>): Theory {
    return theoryOf(this.scenario, this.domain.grid, this.parameters, means);
  }

  private get fluid(): LatticeFluid {
    this.force.setTime(this.time);
    return { ...this.constants, populations: this.populations.set };
  }
}
