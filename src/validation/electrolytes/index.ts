import type { ValidationCase } from "../case.js";
import { chargedCases } from "./charged.js";
import { conservationCases } from "./conservation.js";
import { electroneutralCases } from "./electroneutral.js";
import { gradientCases } from "./gradients.js";

export const cases: ValidationCase[] = [
  ...chargedCases,
  ...electroneutralCases,
  ...gradientCases,
  ...conservationCases,
];
