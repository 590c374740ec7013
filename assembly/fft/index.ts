export { flagNonFinite } from "./finite";
export { rootsOfUnity } from "./roots";
export { sweepLongLine, sweepSheets } from "./sweeps";
