export { advance } from "./advance";
export { milsteinFluxes, rungeKuttaFluxes } from "./corrections";
export { chemicalPotentials, embed, energyDensities, respond, weighModes } from "./free-energy";
export { fillGhosts } from "./ghosts";
export { addSingles, randomFluxes } from "./random-flux";
export { factorLine, solveLine } from "./tridiagonal";
export { densityJumps, markSteepFaces } from "./upwind";
