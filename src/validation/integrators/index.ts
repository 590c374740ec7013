import type { ValidationCase } from "../case.js";
import { burgersCases } from "./burgers.js";
import { equationCases } from "./equations.js";
import { flowCases } from "./flow.js";

export const cases: ValidationCase[] = [...equationCases, ...burgersCases, ...flowCases];
