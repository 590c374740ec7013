export { countValues } from "./histogram";
export { solveLyapunov } from "./lyapunov";
export { columnMoments, layerMoments, layerProducts } from "./moments";
export { accumulateProducts, averageShells, weighModes } from "./spectra";
