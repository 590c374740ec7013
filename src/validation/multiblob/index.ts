import type { ValidationCase } from "../case.js";
import { bodyCases } from "./bodies.js";
import { shellCases } from "./shells.js";

export const cases: ValidationCase[] = [...shellCases, ...bodyCases];
