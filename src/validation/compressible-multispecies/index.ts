import type { ValidationCase } from "../case.js";
import { equilibriumCases } from "./equilibrium.js";
import { gradientCases } from "./gradients.js";
import { transportCases } from "./transport.js";
import { waveCases } from "./waves.js";

export const cases: ValidationCase[] = [...transportCases, ...equilibriumCases, ...waveCases, ...gradientCases];
