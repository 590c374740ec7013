import { algebraFamily, type AlgebraKernels } from "../../build/kernels/algebra.js";
import { fftFamily, type FftKernels } from "../../build/kernels/fft.js";
import { formulaFamily, type FormulaKernels } from "../../build/kernels/formula.js";
import { gridFamily, type GridKernels } from "../../build/kernels/grid.js";
import { randomFamily, type RandomKernels } from "../../build/kernels/random.js";
import type { Workspace } from "../runtime/workspace.js";
import type { Grid } from "./grid.js";

export interface DomainKernels {
  algebra: AlgebraKernels;
  fft: FftKernels;
  formula: FormulaKernels;
  grid: GridKernels;
  random: RandomKernels;
}

/** A grid with the memory and kernels that its fields use. */
export interface Domain {
  grid: Grid;
  workspace: Workspace;
  kernels: DomainKernels;
}

export async function loadDomainKernels(workspace: Workspace): Promise<DomainKernels> {
  return {
    algebra: await workspace.load(algebraFamily),
    fft: await workspace.load(fftFamily),
    formula: await workspace.load(formulaFamily),
    grid: await workspace.load(gridFamily),
    random: await workspace.load(randomFamily),
  };
}
