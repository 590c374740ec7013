import type { ValidationCase } from "../case.js";
import { passCases } from "./passes.js";
import { spectrumCases } from "./spectra.js";

export const cases: ValidationCase[] = [...passCases, ...spectrumCases];
