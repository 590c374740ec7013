import { quote, suggest } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { coulombCases } from "./coulomb-cases.js";
import { ddftCases } from "./ddft-cases.js";
import type { BenchmarkCase } from "./harness.js";
import { ionCases } from "./ion-cases.js";
import { kernelCases } from "./kernel-cases.js";
import { latticeCases } from "./lattice-cases.js";
import { modelCases } from "./model-cases.js";
import { slabCases } from "./slab-cases.js";
import { stokesCases } from "./stokes-cases.js";

export const benchmarkCases: readonly BenchmarkCase[] = [
  ...modelCases,
  ...ddftCases,
  ...latticeCases,
  ...ionCases,
  ...kernelCases,
  ...coulombCases,
  ...slabCases,
  ...stokesCases,
];

/** All the cases, or those that a name picks: "fft" stands for every "fft-…". */
export function selectCases(name: string | undefined): BenchmarkCase[] {
  const picked = benchmarkCases.filter((each) => name === undefined || `${each.name}-`.startsWith(`${name}-`));
  if (picked.length > 0) return picked;
  const known = benchmarkCases.map((each) => each.name);
  throw new InputError(`There is no benchmark ${quote(name)}. ${suggest(String(name), known)}`);
}
