export { formulaFamily, type FormulaKernels } from "../../../build/kernels/formula.js";
export { parseFormula, usesComposition, type Formula } from "./parse.js";
export { evaluateFormula, type FormulaPlace, type FormulaTarget } from "./evaluate.js";
