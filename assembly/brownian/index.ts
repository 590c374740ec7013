export { countLayers, countPairs, sumDisplacements, sumModes, tabulatePhases } from "./observables";
export { addPairForces, sumPairForces } from "./pair-forces";
export { proposeMoves } from "./two-noise";
