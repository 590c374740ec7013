export { solveChannel } from "./channel";
export { solveHelmholtzModes, solveStokesModes } from "./diagonal";
export { combineLayers, wrapGhosts } from "./ghosts";
export { hashPlanes, largestMagnitudes } from "./inspect";
export { gatherEntries, scatterEntries } from "./wall-entries";
