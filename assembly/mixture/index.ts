export { advanceSpecies } from "./advance";
export { cellCoefficients } from "./cells";
export { applyCounts, expectedCounts, langevinCounts } from "./chemistry";
export { addMigration, conduction, lorentzForce, potentialGradient } from "./electric";
export { diffusiveFluxes } from "./faces";
export { buoyancy, weightedSum } from "./pointwise";
export { fillSide } from "./sides";
export { upwindFluxes } from "./upwind/faces";
export { fitProfiles, interpolateNodes } from "./upwind/profiles";
