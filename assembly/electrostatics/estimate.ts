// The error that one axis of the mesh makes in the force on a unit charge, among random unit charges at unit density.
// With φ = 4π exp(−k²/4α²)/k², integration across the axis leaves exponential integrals, taken at their upper bounds.
// Aliases in spreading and in gathering, and the modes beyond the grid, add in quadrature; so does the charge's force
// on itself.
import { responseAt } from "../particles/response";

/** What rounding alone leaves in an alias sum. */
const ROUND_OFF: f64 = 1e-29;

/** E₁(x) < exp(−x) ln(1 + 1/x). @inline */
function firstIntegral(x: f64, decay: f64): f64 {
  return decay * Math.log(1 + 1 / x);
}

/**
 * The square of the gradient that a window finds in a uniform unit potential: 0 for B-splines, but not for a Gaussian
 * that is cut off. It turns the large potentials of long waves into forces.
 */
export function rippleSquared(responseAtZero: usize): f64 {
  const response = responseAt(responseAtZero, 0);
  return max(0.0, response.aliasSquare / (response.transform * response.transform) - ROUND_OFF);
}

/**
 * `responses` are at the midpoints of `count` equal parts of (0, π). `skew` is the spacing of the nodes along the axis
 * over that of their planes.
 */
export function meshErrorSquared(responses: usize, count: i32, alpha: f64, spacing: f64, skew: f64): f64 {
  const step = Math.PI / (count * spacing);
  let pairs = 0.0;
  let self = 0.0;
  for (let index = 0; index < count; index++) {
    const response = responseAt(responses, index);
    const k = response.angle / spacing;
    const x = (k * k) / (2 * alpha * alpha);
    if (x > 150) break;
    const decay = Math.exp(-0.5 * x);
    const power = response.transform * response.transform;
    const slopes = (response.aliasSquare * skew * skew) / (power * spacing * spacing);
    pairs += (2 * response.aliasPower * firstIntegral(x, decay * decay)) / power;
    pairs += (slopes * decay * decay) / ((x + 1) * k * k);
    self += firstIntegral(0.5 * x, decay) * sqrt(2 * slopes);
  }
  const edge = Math.PI / spacing;
  const x = (edge * edge) / (2 * alpha * alpha);
  const beyond = (firstIntegral(x, Math.exp(-x)) * alpha * alpha) / edge;
  self *= step / Math.PI;
  return 4 * (step * pairs + beyond) + self * self;
}
