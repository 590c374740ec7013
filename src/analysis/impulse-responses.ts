// One step as x′ = Q x + R W, measured from the real kernels by small impulses about the present state.
// Along periodic axes the state must be uniform; one impulse then gives a column of Q or R at every mode.
import type { Field, PaddedArray } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { NoiseSet } from "../grid/noise.js";
import { denseLayout, positionOf, product, triple, type Triple } from "../numerics/block.js";
import { RealSpectrum } from "../numerics/fft/real-spectrum.js";
import { InputError } from "../runtime/errors.js";
import type { Subject } from "./measurement.js";

export interface Stepper extends Subject {
  state: Readonly<Record<string, Field>>;
  /** Brings `fields` up to date, unless they are the state. */
  refresh: (() => void) | undefined;
  noise: NoiseSet;
  timeStep: number;
  step(): void;
}

/** A field, and a position on the walled axes. */
export interface Variable {
  field: string;
  position: Triple;
}

/** In standard deviations of one step's noise; a power of two, which single precision holds exactly. */
const NOISE_IMPULSE = 1 / 64;
/** Of a field's own magnitude, where that is more than the noise moves it. */
const STATE_IMPULSE = 1e-3;
/** In impulses of the state, which makes it about 1e-5 of a field. */
const UNSTEADY = 0.01;
/** A central difference that is exact for polynomials up to degree 4: [multiple of the impulse, weight]. */
const DIFFERENCE = [
  [1, 2 / 3],
  [2, -1 / 12],
];

type Arrays = Record<string, Float64Array>;
type Shaped = Pick<PaddedArray<Float64Array>, "layout">;

export function periodicCounts(grid: Grid): Triple {
  return triple((axis) => (grid.periodic[axis] ? grid.cells[axis] : 1));
}

export function variablesOf(grid: Grid, fields: Readonly<Record<string, Shaped>>): Variable[] {
  return Object.entries(fields).flatMap(([field, { layout }]) => {
    const counts = triple((axis) => (grid.periodic[axis] ? 1 : layout.counts[axis]));
    return Array.from({ length: product(counts) }, (_, index) => ({ field, position: positionOf(index, counts) }));
  });
}

function denseIndex({ layout: { counts } }: Shaped, [i, j, k]: Triple): number {
  return i + counts[0] * (j + counts[1] * k);
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function eachField(fields: Readonly<Record<string, Field>>, values: (field: Field) => Float64Array): Arrays {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, values(field)]));
}

export class ImpulseResponses {
  readonly variables: Variable[];
  /** The unit of each field in which Q and R are given, so that their entries have like magnitudes. */
  readonly scales: Record<string, number> = {};
  private readonly base: Arrays;
  private readonly noiseResponses: Arrays[];
  private readonly transform: RealSpectrum;
  private readonly layer: Float64Array;
  private readonly spectrum: Float64Array;

  /** `modeIndices` are places in the spectrum of the periodic axes. The fields are left disturbed. */
  constructor(
    private readonly stepper: Stepper,
    private readonly modeIndices: readonly number[],
  ) {
    const { domain, state, noise } = stepper;
    const { grid, workspace, kernels } = domain;
    this.variables = variablesOf(grid, state);
    this.base = eachField(state, (field) => field.read());
    requireUniform(state);
    this.transform = new RealSpectrum(workspace, kernels.fft, denseLayout(periodicCounts(grid)));
    this.layer = workspace.float64(product(periodicCounts(grid)));
    this.spectrum = workspace.float64(2 * product(this.transform.counts));
    this.noiseResponses = variablesOf(grid, noise.fields).map(({ field, position }) =>
      this.derivative(state, NOISE_IMPULSE, (impulse) => {
        const normals = new Float64Array(noise.fields[field].length);
        normals[denseIndex(noise.fields[field], position)] = impulse;
        noise.supply({ [field]: normals });
        stepper.step();
      }),
    );
    for (const name of Object.keys(state)) {
      const moved = this.noiseResponses.reduce((most, response) => Math.max(most, largest(response[name])), 0);
      this.scales[name] = Math.max(NOISE_IMPULSE * moved, STATE_IMPULSE * largest(this.base[name])) || STATE_IMPULSE;
    }
  }

  /** A bound on the rounding error in an entry of R: every periodic cell may be off by a few units in the last place. */
  get roundOff(): number {
    return (4 * Number.EPSILON * this.layer.length) / (STATE_IMPULSE * NOISE_IMPULSE);
  }

  /** Columns of R, each complex and indexed [mode][variable]. */
  *noiseColumns(): Iterable<Float64Array> {
    for (const response of this.noiseResponses)
      yield this.column(this.variables, response, (field) => 1 / this.scales[field]);
  }

  /** Columns of Q, likewise. */
  *stateColumns(): Iterable<Float64Array> {
    const { stepper, scales } = this;
    stepper.noise.supply({});
    const relaxation: Record<string, number> = {};
    for (const variable of this.variables) {
      const response = this.responseTo(variable, stepper.state, () => stepper.step());
      const kept = response[variable.field][denseIndex(stepper.state[variable.field], variable.position)];
      // An entry on a wall is simply cleared.
      if (kept !== 0) relaxation[variable.field] = Math.max(relaxation[variable.field] ?? 0, Math.abs(1 - kept));
      yield this.column(this.variables, response, (field) => scales[variable.field] / scales[field]);
    }
    this.requireSteady(relaxation);
  }

  /** Columns of the map from the state to the variables of all fields, in their own units. */
  *outputColumns(outputs: Variable[], refresh: () => void): Iterable<Float64Array> {
    for (const variable of this.variables) {
      yield this.column(
        outputs,
        this.responseTo(variable, this.stepper.fields, refresh),
        () => this.scales[variable.field],
      );
    }
  }

  private responseTo({ field, position }: Variable, observed: Stepper["fields"], act: () => void): Arrays {
    const { state } = this.stepper;
    return this.derivative(observed, this.scales[field], (impulse) => {
      const values = this.base[field].slice();
      values[denseIndex(state[field], position)] += impulse;
      state[field].write(values);
      act();
    });
  }

  /** Of the observed fields, after `act` has been given the base state and an impulse. */
  private derivative(observed: Stepper["fields"], impulse: number, act: (impulse: number) => void): Arrays {
    const after = (size: number): Arrays => {
      for (const [name, field] of Object.entries(this.stepper.state)) field.write(this.base[name]);
      act(size);
      return eachField(observed, (field) => field.read());
    };
    const result = eachField(observed, (field) => new Float64Array(field.length));
    for (const [multiple, weight] of DIFFERENCE) {
      const [above, below] = [after(multiple * impulse), after(-multiple * impulse)];
      for (const name of Object.keys(observed)) {
        const [sum, high, low] = [result[name], above[name], below[name]];
        for (let i = 0; i < sum.length; i++) sum[i] += (weight / impulse) * (high[i] - low[i]);
      }
    }
    return result;
  }

  private column(variables: Variable[], response: Arrays, unit: (field: string) => number): Float64Array {
    const { modeIndices, layer, spectrum } = this;
    const column = new Float64Array(2 * variables.length * modeIndices.length);
    const [nx, ny] = periodicCounts(this.stepper.domain.grid);
    for (const [row, { field, position }] of variables.entries()) {
      const shaped = this.stepper.fields[field] ?? this.stepper.state[field];
      const first = denseIndex(shaped, position);
      const { strides } = denseLayout(shaped.layout.counts);
      const values = response[field];
      for (let line = 0; line * nx < layer.length; line++) {
        const start = first + (line % ny) * strides[1] + Math.floor(line / ny) * strides[2];
        for (let i = 0; i < nx; i++) layer[line * nx + i] = values[start + i];
      }
      this.transform.forward(layer.byteOffset, spectrum);
      const factor = unit(field);
      modeIndices.forEach((index, mode) => {
        column[2 * (mode * variables.length + row)] = factor * spectrum[2 * index];
        column[2 * (mode * variables.length + row) + 1] = factor * spectrum[2 * index + 1];
      });
    }
    return column;
  }

  /** A step's drift over the share by which it relaxes an entry tells how far that entry is from rest. */
  private requireSteady(relaxation: Record<string, number>): void {
    const fields = Object.entries(this.stepper.state);
    for (const [name, field] of fields) field.write(this.base[name]);
    this.stepper.step();
    for (const [name, field] of fields) {
      const drift = largest(field.read().map((value, index) => value - this.base[name][index]));
      if (drift > (UNSTEADY * (relaxation[name] ?? 0) + this.roundOff) * this.scales[name]) {
        throw new InputError(
          `Linearising the step needs a steady initial state, and a step without noise moves ${name} by ${drift.toPrecision(2)}. ` +
            "Run the scenario without noise until it settles, and start from its final fields.",
        );
      }
    }
  }
}

export function requireUniform(state: Stepper["state"]): void {
  const base = eachField(state, (field) => field.read());
  for (const [name, field] of Object.entries(state)) {
    const { periodic } = field.domain.grid;
    // Round-off in one component of a vector is relative to the largest.
    const components = Object.keys(base).filter((other) => other.slice(0, -1) === name.slice(0, -1));
    const slack = 1e-10 * Math.max(...components.map((other) => largest(base[other])));
    const varies = base[name].some((value, index, values) => {
      const position = positionOf(index, field.layout.counts);
      const first = triple((axis) => (periodic[axis] ? 0 : position[axis]));
      return Math.abs(value - values[denseIndex(field, first)]) > slack;
    });
    if (varies) {
      throw new InputError(
        `Linearising the step needs a state that is uniform along the periodic axes, and ${name} is not.`,
      );
    }
  }
}
