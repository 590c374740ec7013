import type { ValidationCase } from "../case.js";
import { chemistryCases } from "./chemistry.js";
import { diffusionCases } from "./diffusion.js";
import { gradientCases } from "./gradients.js";

export const cases: ValidationCase[] = [...diffusionCases, ...chemistryCases, ...gradientCases];
