// A quantity is a field, or a part of the velocity. Its amplitude is a weighted sum of the fields' transforms.
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { Triple } from "../numerics/block.js";
import { RealSpectrum } from "../numerics/fft/real-spectrum.js";
import type { Complex, Subject } from "./measurement.js";
import {
  effectiveWavevector,
  halfPhases,
  ModeSet,
  polarisation,
  polarisedNames,
  velocityNames,
} from "./wavevectors.js";

type Staggerings = Readonly<Record<string, Pick<Field, "staggering">>>;

export function quantityNames(grid: Grid, fieldNames: readonly string[]): string[] {
  return [
    ...fieldNames,
    ...(velocityNames(grid).every((name) => fieldNames.includes(name)) ? polarisedNames(grid) : []),
  ];
}

/** The fields of a quantity, with the weight of each at a mode. A phase moves face values to the cell centres. */
export function termsOf(grid: Grid, fields: Staggerings, quantity: string): [string, (mode: Triple) => Complex][] {
  const polarised = !(quantity in fields);
  return (polarised ? velocityNames(grid) : [quantity]).map((name, axis) => [
    name,
    (mode) => {
      const share = polarised ? (polarisation(quantity, effectiveWavevector(grid, mode))?.[axis] ?? 0) : 1;
      const phase = halfPhases(grid, mode).reduce(
        (sum, half, along) => sum + (fields[name].staggering[along] ? half : 0),
        0,
      );
      return [share * Math.cos(phase), share * Math.sin(phase)];
    },
  ]);
}

/** √V â of some quantities at every stored mode, where â is the mean over the cells of a·exp(−i k·x). */
export class Amplitudes {
  readonly modes: ModeSet;
  /** By quantity; complex. */
  readonly of: Record<string, Float64Array> = {};
  private readonly transform: RealSpectrum;
  private readonly spectrum: Float64Array;
  private readonly terms = new Map<string, { amplitudes: Float64Array; weights: Float64Array; add: boolean }[]>();

  constructor(
    private readonly subject: Subject,
    quantities: Iterable<string>,
  ) {
    const { grid, workspace, kernels } = subject.domain;
    const modes = (this.modes = new ModeSet(grid.cells));
    const scale = Math.sqrt(grid.volume) / grid.cellCount;
    this.transform = new RealSpectrum(workspace, kernels.fft, grid.layout());
    this.spectrum = workspace.float64(2 * modes.length);
    const contributions = [...quantities].flatMap((quantity) => {
      this.of[quantity] = workspace.float64(2 * modes.length);
      return termsOf(grid, subject.fields, quantity).map(([field, weight], order) => ({
        quantity,
        field,
        weight,
        order,
      }));
    });
    // Fields are taken in their own order, so that a sum always starts with its first term.
    for (const name of Object.keys(subject.fields)) {
      const terms = contributions
        .filter(({ field }) => field === name)
        .map(({ quantity, weight, order }) => {
          const weights = workspace.float64(2 * modes.length);
          for (let index = 0; index < modes.length; index++) {
            const [real, imaginary] = weight(modes.modeAt(index));
            [weights[2 * index], weights[2 * index + 1]] = [scale * real, scale * imaginary];
          }
          return { amplitudes: this.of[quantity], weights, add: order > 0 };
        });
      if (terms.length > 0) this.terms.set(name, terms);
    }
  }

  measure(): void {
    const { spectrum, subject } = this;
    for (const [name, terms] of this.terms) {
      this.transform.forward(subject.fields[name].start, spectrum);
      for (const term of terms)
        subject.kernels.weighModes({ count: this.modes.length, cost: 2 }, { ...term, spectrum });
    }
  }
}

/** Two quantities whose product is averaged; the same one twice for an ordinary spectrum. */
export type Pair = readonly [string, string];

export function pairName([a, b]: Pair): string {
  return a === b ? a : `${a}_${b}`;
}

export function pairTitle([a, b]: Pair): string {
  return a === b ? a : `${a} with ${b}`;
}
