import type { ValidationCase } from "../case.js";
import { equilibriumCases } from "./equilibrium.js";
import { orderCases } from "./orders.js";
import { phaseCases } from "./phases.js";
import { potentialCases } from "./potentials.js";

export const cases: ValidationCase[] = [...equilibriumCases, ...orderCases, ...potentialCases, ...phaseCases];
