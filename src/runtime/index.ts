export { InputError, RunError } from "./errors.js";
export { createRuntime, type Runtime, type RuntimeSpec } from "./runtime.js";
export type { RuntimeOptions } from "./workspace.js";
