import type { ValidationCase } from "../case.js";
import { flowCases } from "./flows.js";
import { trackingCases } from "./tracking.js";

export const cases: ValidationCase[] = [...trackingCases, ...flowCases];
