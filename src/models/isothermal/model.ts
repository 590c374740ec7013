import type { CollocatedKernels } from "../../../build/kernels/collocated.js";
import type { IsothermalKernels } from "../../../build/kernels/isothermal.js";
import type { Theory } from "../../analysis/measurement.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import { Boundary, clearWallFaces, copyIntoGhosts } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { wrap, type Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { FieldInspector } from "../../grid/inspect.js";
import { NoiseSet, thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { FIRST_INITIAL_STREAM, RungeKutta, type NoiseSource, type StageWork } from "../../grid/runge-kutta.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { COLLOCATED_SYMBOL, collocatedNoise, prepareCollocated } from "../../physics/collocated-flow.js";
import { boltzmannOf } from "../../physics/units.js";
import { InputError } from "../../runtime/errors.js";
import { explicitStability, sparseCellWarnings } from "../../simulation/explicit-stability.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { timesAhead, velocityCondition } from "../../simulation/schema/flow.js";
import { initialiseMassFraction, soluteCondition, soluteParameters } from "../../simulation/schema/solute.js";
import { FluidFields } from "./fields.js";
import type { Scenario } from "./schema.js";
import { prepareStaggered, staggeredNoise, type Walls } from "./staggered.js";
import { equilibriumTheory } from "./theory.js";

export interface Kernels {
  staggered: IsothermalKernels;
  collocated: CollocatedKernels;
}

export function noiseSources(scenario: Scenario, grid: Grid): NoiseSource[] {
  const { scheme, noise, fluid } = scenario;
  return scheme.layout === "staggered"
    ? staggeredNoise(scenario, grid)
    : collocatedNoise(grid, noise.momentum * fluid.temperature);
}

export class IsothermalModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: FluidFields;
  readonly noise: NoiseSet;
  readonly integrator: RungeKutta;
  readonly failureAdvice =
    "The density may have turned negative; shorten time.step, or weaken the noise with larger cells.";
  private readonly walls: Walls;
  private readonly inspector: FieldInspector;
  private readonly thermalEnergy: number;

  constructor(
    private readonly domain: Domain,
    kernels: Kernels,
    private readonly scenario: Scenario,
    private readonly files: InputFiles,
  ) {
    const fields = (this.derived = new FluidFields(domain, scenario));
    this.state = fields.state;
    this.noise = new NoiseSet(domain);
    this.inspector = new FieldInspector(domain);
    this.thermalEnergy = boltzmannOf(scenario) * scenario.fluid.temperature;
    this.walls = {
      velocity: fields.velocity.map(
        (field, component) =>
          new Boundary(field, (axis, side) => velocityCondition(scenario, files, component, axis, side)),
      ),
      massFraction:
        fields.massFraction &&
        new Boundary(fields.massFraction, (axis, side) => soluteCondition(scenario, files, axis, side)),
    };
    const { layout } = scenario.scheme;
    const takeStage =
      layout === "staggered"
        ? prepareStaggered(kernels.staggered, scenario, files, fields, this.walls)
        : this.prepareCollocated(kernels.collocated);
    const sources = noiseSources(scenario, domain.grid);
    this.integrator = new RungeKutta(
      Object.values(this.state),
      scenario.time.step,
      scenario.scheme,
      this.noise,
      sources,
      takeStage,
    );
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    const { scenario, files, walls, derived } = this;
    const { density, velocity, massFraction } = derived;
    const { initial, fluid } = scenario;
    Prescribed.onField(
      density,
      prescribe("initial.density", initial.density ?? fluid.density, files, "density"),
    ).setTime(0);
    velocityNames(this.domain.grid).forEach((name, axis) =>
      Prescribed.onField(
        velocity[axis],
        prescribe(`initial.velocity[${axis}]`, initial.velocity?.[axis] ?? 0, files, name),
      ).setTime(0),
    );
    if (massFraction && walls.massFraction) initialiseMassFraction(scenario, files, massFraction, walls.massFraction);
    if (!(this.leastDensity() > 0))
      throw new InputError(`initial.density reaches ${this.leastDensity()}; it must be positive everywhere.`);
    if (scenario.noise.initial > 0) this.addFluctuations(label);
    velocity.forEach(clearWallFaces);
    derived.conserve();
    return [];
  }

  step(time: number): void {
    this.integrator.step(time);
  }

  assess(time: number): Assessment {
    const { scenario, derived, walls, inspector } = this;
    const { grid } = this.domain;
    const {
      density,
      viscosity,
      bulkViscosity,
      soundSpeed,
      molecularMass = this.thermalEnergy / soundSpeed ** 2,
    } = scenario.fluid;
    const solute = soluteParameters(scenario);
    derived.refresh();
    const least = this.leastDensity();
    const speeds = derived.velocity.map((component, axis) => {
      const [slowest, fastest] = walls.velocity[axis].valueRange(timesAhead(time, scenario.time));
      return Math.max(inspector.largestMagnitude(component), -slowest, fastest) + Math.abs(solute?.drift[axis] ?? 0);
    });
    const { diagnostics, instability } = explicitStability(grid, scenario, {
      soundSpeed,
      flowSpeed: Math.max(...speeds),
      diffusivity: Math.max((4 * viscosity) / 3 + bulkViscosity, density * (solute?.diffusivity ?? 0)) / least,
      kinematicViscosity: viscosity / least,
      largestSymbol: scenario.scheme.layout === "staggered" ? 2 : COLLOCATED_SYMBOL,
    });
    // The density fluctuates as that of an ideal gas with this sound speed would.
    const idealMolecules = (least * grid.cellVolume * soundSpeed ** 2) / this.thermalEnergy;
    return {
      diagnostics: { ...diagnostics, moleculesPerCell: (least * grid.cellVolume) / molecularMass },
      instability,
      warnings: sparseCellWarnings(idealMolecules, scenario.noise.momentum),
    };
  }

  theory(means: Record<string, number>): Theory {
    return equilibriumTheory(this.scenario, this.domain.grid, this.files, means);
  }

  private leastDensity(): number {
    const { density } = this.derived;
    let least = Infinity;
    density.forEachEntry((at) => (least = Math.min(least, density.data[at])));
    return least;
  }

  private addFluctuations(label: Omit<NoiseLabel, "stream">): void {
    const { scenario, thermalEnergy } = this;
    const { density, velocity, massFraction } = this.derived;
    const scale = scenario.noise.initial / this.domain.grid.cellVolume;
    let stream = FIRST_INITIAL_STREAM;
    const add = (field: Field, variance: (value: number, at: number) => number): void =>
      thermalise(field, { ...label, stream: stream++ }, (value, at) => scale * variance(value, at));
    copyIntoGhosts(density);
    for (const component of velocity) add(component, (_, at) => thermalEnergy / density.data[at]);
    if (massFraction)
      add(
        massFraction,
        (c, at) => ((scenario.solute?.molecularMass ?? 0) * Math.max(0, c * (1 - c))) / density.data[at],
      );
    add(density, (value) => (value * thermalEnergy) / (scenario.fluid.soundSpeed * scenario.fluid.soundSpeed));
    if (!(this.leastDensity() > 0))
      throw new InputError("noise.initial makes a density negative; use larger cells, or a higher sound speed.");
  }

  private prepareCollocated(kernels: CollocatedKernels): (work: StageWork) => void {
    const { fluid, time, noise, scheme } = this.scenario;
    // With T taken as 1, the gas constant is c_T² and Boltzmann's is k_BT.
    const parameters = {
      boltzmann: this.thermalEnergy,
      gasConstant: fluid.soundSpeed * fluid.soundSpeed,
      specificHeat: 1,
      fixedTemperature: 1,
      viscosity: { base: fluid.viscosity, slope: 0 },
      conductivity: { base: 0, slope: 0 },
      bulkViscosity: fluid.bulkViscosity,
      traceDimension: scheme.traceDimension,
      gravity: [0, 0, 0],
      timeStep: time.step,
      noise,
    };
    const takeStage = prepareCollocated(
      this.domain,
      kernels,
      parameters,
      Object.values(this.state),
      (fields) => fields,
    );
    return (work) => {
      wrap(work.input, 2);
      takeStage(work);
    };
  }
}
