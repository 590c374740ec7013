// Populations that stream without being copied. Each is a field whose array is a window on a slightly longer one, and
// f(x + c) ← f(x) moves the window back by c. What left the grid then lies in ghosts, from where links (links.ts) bring
// it home. A window that reaches its end is copied to the other, each at a different step.
import { Lattice, SLOTS } from "../../../assembly/lattice/codes.js";
import type { LatticeKernels, PopulationSet } from "../../../build/kernels/lattice.js";
import type { Domain } from "../../grid/domain.js";
import { Field } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import type { Triple } from "../../numerics/block.js";
import { velocitiesOf, type LatticeName, type LatticeVelocity } from "./velocity-sets.js";

/** The share of an array's length by which its window may move, and the most steps between copies. */
const SLACK = 0.1;
const MOST_MOVES = 64;

interface Window extends LatticeVelocity {
  field: Field;
  whole: Float64Array;
  /** Entries from a site to its neighbour along c. */
  shift: number;
  moves: number;
  movesLeft: number;
}

function travelOf({ strides, paddedLength }: Grid, c: Triple): { shift: number; moves: number; length: number } {
  const shift = c.reduce((sum, step, axis) => sum + step * strides[axis], 0);
  const moves = Math.min(MOST_MOVES, Math.max(1, Math.floor((SLACK * paddedLength) / Math.abs(shift))));
  return { shift, moves, length: paddedLength + moves * Math.abs(shift) };
}

export function populationMemory(grid: Grid, lattice: LatticeName): number {
  return velocitiesOf(lattice).reduce((bytes, { c }) => bytes + 8 * travelOf(grid, c).length, 0);
}

export function followLinks(kernels: LatticeKernels, arrays: readonly number[], links: Int32Array): void {
  if (links.length > 0) kernels.followLinks({ count: links.length / 2, cost: 4 }, { arrays, links });
}

export class Populations {
  /** Named for their velocities: PREFIX_p0m has c = (1, 0, −1). */
  readonly fields: Record<string, Field> = {};
  readonly windows: readonly Window[];
  private readonly weights = Array<number>(SLOTS).fill(0);

  constructor(
    private readonly domain: Domain,
    private readonly kernels: LatticeKernels,
    readonly lattice: LatticeName,
    prefix: string,
  ) {
    this.windows = velocitiesOf(lattice).map((velocity, index) => {
      const { shift, moves, length } = travelOf(domain.grid, velocity.c);
      const whole = domain.workspace.float64(length);
      const field = new Field(domain, staggeredOn(), whole);
      const window = { ...velocity, field, whole, shift, moves, movesLeft: index % moves };
      this.place(window);
      this.fields[`${prefix}_${velocity.c.map((step) => "m0p"[step + 1]).join("")}`] = field;
      this.weights[velocity.slot] = velocity.weight;
      return window;
    });
  }

  /** For kernels; it holds until the next streaming. */
  get set(): PopulationSet {
    return { lattice: Lattice[this.lattice], starts: this.bySlot(({ start }) => start), weights: this.weights };
  }

  /** The addresses of the padded arrays, likewise. */
  get arrays(): number[] {
    return this.bySlot(({ data }) => data.byteOffset);
  }

  stream(links: Int32Array): void {
    const ended = this.windows.filter(({ movesLeft, shift }) => movesLeft === 0 && shift !== 0);
    if (ended.length > 0) this.rewind(ended);
    for (const window of this.windows) {
      window.movesLeft--;
      this.place(window);
    }
    followLinks(this.kernels, this.arrays, links);
  }

  private rewind(windows: Window[]): void {
    const addresses = (): number[] => windows.map(({ field }) => field.data.byteOffset);
    const [from, bytes] = [addresses(), 8 * this.domain.grid.paddedLength];
    for (const window of windows) {
      window.movesLeft = window.moves;
      this.place(window);
    }
    this.kernels.moveArrays({ count: windows.length, cost: bytes / 10 }, { to: addresses(), from, bytes });
  }

  private place({ field, whole, shift, moves, movesLeft }: Window): void {
    const first = shift * (shift < 0 ? movesLeft - moves : movesLeft);
    field.data = whole.subarray(first, first + this.domain.grid.paddedLength);
  }

  private bySlot(address: (field: Field) => number): number[] {
    const table = Array<number>(SLOTS).fill(0);
    for (const { slot, field } of this.windows) table[slot] = address(field);
    return table;
  }
}
