import type { ValidationCase } from "../case.js";
import { gasCases } from "./gas.js";
import { scalarCases } from "./scalar.js";

export const cases: ValidationCase[] = [...scalarCases, ...gasCases];
