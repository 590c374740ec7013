// The step Q of one mode, applied any number of times. Matrices and vectors are complex; matrices go by rows.

/** Above this size, squaring Q costs more than applying it again and again. */
export const LARGEST_SQUARED = 64;
const MOST_DOUBLINGS = 40;

function applyComplex(matrix: Float64Array, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  for (let row = 0, at = 0; row < vector.length; row += 2) {
    let [real, imaginary] = [0, 0];
    for (let j = 0; j < vector.length; j += 2, at += 2) {
      real += matrix[at] * vector[j] - matrix[at + 1] * vector[j + 1];
      imaginary += matrix[at] * vector[j + 1] + matrix[at + 1] * vector[j];
    }
    result[row] = real;
    result[row + 1] = imaginary;
  }
  return result;
}

const largest = (vector: Float64Array): number => vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

export class ModeStep {
  /** Q, Q², Q⁴, … as far as they have been needed. */
  private readonly powers: Float64Array[];
  private readonly size: number;

  constructor(step: Float64Array) {
    this.powers = [step];
    this.size = Math.sqrt(step.length / 2);
  }

  /** Qⁿ v */
  advance(vector: Float64Array, steps: number): Float64Array {
    let result = vector;
    if (this.size > LARGEST_SQUARED && steps < 16 * this.size) {
      for (let step = 0; step < steps; step++) result = applyComplex(this.powers[0], result);
      return result;
    }
    for (let left = steps, doubling = 0; left > 0; left = Math.floor(left / 2), doubling++)
      if (left % 2 === 1) result = applyComplex(this.power(doubling), result);
    return result;
  }

  /** Σ (zQ)ⁿ v = (1 + zQ)(1 + z²Q²)(1 + z⁴Q⁴) … v, with z = exp(i · phase). */
  summed(vector: Float64Array, phase: number): Float64Array {
    const sum = vector.slice();
    for (let doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
      const term = applyComplex(this.power(doubling), sum);
      const [cosine, sine] = [Math.cos(phase * 2 ** doubling), Math.sin(phase * 2 ** doubling)];
      for (let j = 0; j < sum.length; j += 2) {
        sum[j] += cosine * term[j] - sine * term[j + 1];
        sum[j + 1] += cosine * term[j + 1] + sine * term[j];
      }
      // The next term is the square of this one. A stricter test would wait for the round-off in conserved modes.
      if (largest(term) <= 1e-6 * largest(sum)) break;
    }
    return sum;
  }

  private power(doublings: number): Float64Array {
    const { powers, size } = this;
    while (powers.length <= doublings) {
      const last = powers[powers.length - 1];
      const square = new Float64Array(last.length);
      for (let row = 0; row < last.length; row += 2 * size) {
        for (let k = 0; k < 2 * size; k += 2) {
          const [real, imaginary] = [last[row + k], last[row + k + 1]];
          for (let j = 0, at = k * size; j < 2 * size; j += 2, at += 2) {
            square[row + j] += real * last[at] - imaginary * last[at + 1];
            square[row + j + 1] += real * last[at + 1] + imaginary * last[at];
          }
        }
      }
      powers.push(square);
    }
    return powers[doublings];
  }
}
