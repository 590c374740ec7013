export { meshErrorSquared, rippleSquared } from "./estimate";
export { addFarImages } from "./far-images";
export { applyInfluence, optimalInfluence } from "./influence";
export { addNearField, sumPairs } from "./near-field";
export { deliver, energyOf } from "./results";
export { tabulateScreening } from "./screening";
export { addWallField, chargeMoment } from "./wall-field";
