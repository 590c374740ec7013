export { solveLyapunov } from "./lyapunov";
export { columnMoments, layerMoments } from "./moments";
export { accumulateProducts, averageShells, weighModes } from "./spectra";
