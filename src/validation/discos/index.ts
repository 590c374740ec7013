import type { ValidationCase } from "../case.js";
import { conductivityCases } from "./conductivity.js";
import { meshCases } from "./mesh.js";
import { mobilityCases } from "./mobility.js";
import { structureCases } from "./structure.js";

export const cases: ValidationCase[] = [...meshCases, ...mobilityCases, ...conductivityCases, ...structureCases];
