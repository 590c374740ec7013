export { InputError, RunError } from "../../runtime/errors.js";
export { createRandom, type Random, type RandomSpec } from "./generator.js";
