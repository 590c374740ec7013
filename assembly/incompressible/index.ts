export { addAdvection, sumMomentum } from "./momentum";
export { advanceSolute } from "./solute";
