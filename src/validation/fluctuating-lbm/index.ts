import type { ValidationCase } from "../case.js";
import { collisionCases } from "./collision.js";
import { equilibriumCases } from "./equilibrium.js";
import { flowCases } from "./flows.js";

export const cases: ValidationCase[] = [...collisionCases, ...flowCases, ...equilibriumCases];
