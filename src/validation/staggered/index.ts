import type { ValidationCase } from "../case.js";
import { backgroundFlowCases } from "./background-flow.js";
import { covarianceCases } from "./covariance.js";
import { flowCases } from "./flows.js";
import { giantFluctuationCases } from "./giant-fluctuations.js";
import { isothermalCases } from "./isothermal.js";
import { operatorCases } from "./operators.js";

export const cases: ValidationCase[] = [
  ...operatorCases,
  ...covarianceCases,
  ...backgroundFlowCases,
  ...giantFluctuationCases,
  ...flowCases,
  ...isothermalCases,
];
