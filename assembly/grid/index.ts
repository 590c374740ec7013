export { solveChannel } from "./channel";
export { solveHelmholtzModes, solveStokesModes } from "./diagonal";
export { divideByMean, multiplyByMean } from "./face-mean";
export { combineLayers, wrapGhosts } from "./ghosts";
export { hashPlanes, largestMagnitudes } from "./inspect";
export { gatherEntries, scatterEntries } from "./wall-entries";
