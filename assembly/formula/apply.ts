// One operation on a pair of values. A NaN passes through comparisons and tests, so that it is never taken for false.
import { splat } from "../simd/lanes";
import { erf } from "./functions";
import { Operation } from "./operations";

function applyScalar(operation: Operation, a: f64, b: f64): f64 {
  switch (operation) {
    case Operation.remainder:
      return a % b;
    case Operation.sin:
      return Math.sin(a);
    case Operation.cos:
      return Math.cos(a);
    case Operation.tan:
      return Math.tan(a);
    case Operation.asin:
      return Math.asin(a);
    case Operation.acos:
      return Math.acos(a);
    case Operation.atan:
      return Math.atan(a);
    case Operation.atan2:
      return Math.atan2(a, b);
    case Operation.sinh:
      return Math.sinh(a);
    case Operation.cosh:
      return Math.cosh(a);
    case Operation.tanh:
      return Math.tanh(a);
    case Operation.exp:
      return Math.exp(a);
    case Operation.log:
      return Math.log(a);
    case Operation.log10:
      return Math.log10(a);
    case Operation.sign:
      return Math.sign(a);
    case Operation.pow:
      return Math.pow(a, b);
    case Operation.erf:
      return erf(a);
    default:
      return unreachable();
  }
}

/** 1 or 0 from the mask of a comparison of a with b. A lane of all ones is a NaN. @inline */
function truth(mask: v128, a: v128, b: v128): v128 {
  return (mask & splat(1)) | f64x2.ne(a, a) | f64x2.ne(b, b);
}

/** @inline */
export function apply(operation: Operation, a: v128, b: v128, c: v128): v128 {
  switch (operation) {
    case Operation.add:
      return a + b;
    case Operation.subtract:
      return a - b;
    case Operation.multiply:
      return a * b;
    case Operation.divide:
      return a / b;
    case Operation.negate:
      return -a;
    case Operation.less:
      return truth(f64x2.lt(a, b), a, b);
    case Operation.lessOrEqual:
      return truth(f64x2.le(a, b), a, b);
    case Operation.equal:
      return truth(f64x2.eq(a, b), a, b);
    case Operation.unequal:
      return truth(f64x2.ne(a, b), a, b);
    case Operation.choose:
      return v128.bitselect(b, c, f64x2.ne(a, splat(0))) | f64x2.ne(a, a);
    case Operation.sqrt:
      return f64x2.sqrt(a);
    case Operation.abs:
      return f64x2.abs(a);
    case Operation.floor:
      return f64x2.floor(a);
    case Operation.ceil:
      return f64x2.ceil(a);
    case Operation.min:
      return f64x2.min(a, b);
    case Operation.max:
      return f64x2.max(a, b);
    default:
      return f64x2(
        applyScalar(operation, f64x2.extract_lane(a, 0), f64x2.extract_lane(b, 0)),
        applyScalar(operation, f64x2.extract_lane(a, 1), f64x2.extract_lane(b, 1)),
      );
  }
}
