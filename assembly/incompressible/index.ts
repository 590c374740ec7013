export { correctMomentum, predictMomentum } from "./momentum";
export { advanceSolute } from "./solute";
