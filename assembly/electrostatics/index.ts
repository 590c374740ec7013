export { meshErrorSquared, rippleSquared } from "./estimate";
export { applyInfluence, optimalInfluence } from "./influence";
export { addNearField, sumPairs } from "./near-field";
export { deliver, energyOf } from "./results";
export { tabulateScreening } from "./screening";
