export { InputError, RunError } from "../../runtime/errors.js";
export { createFft, type Fft } from "./fft.js";
export type { FftSpec } from "./spec.js";
