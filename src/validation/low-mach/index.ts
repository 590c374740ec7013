import type { ValidationCase } from "../case.js";
import { equilibriumCases } from "./equilibrium.js";
import { mixingCases } from "./mixing.js";
import { operatorCases } from "./operators.js";

export const cases: ValidationCase[] = [...operatorCases, ...equilibriumCases, ...mixingCases];
