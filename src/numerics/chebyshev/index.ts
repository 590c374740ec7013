// The public entry `fluctus/chebyshev`.
export { InputError, RunError } from "../../runtime/errors.js";
export { createBvp, type Bvp, type BvpEnd, type BvpInput, type BvpResult, type BvpSpec } from "./bvp.js";
export { createChebyshev, type Chebyshev, type ChebyshevSpec } from "./chebyshev.js";
