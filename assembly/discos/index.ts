export { erf } from "../formula/functions";
export { addDryVelocity, chargeForces, displace, hinderAtWalls, interleave, straddle } from "./ions";
export { differentiateModes, solvePoissonModes } from "./poisson";
export { addRandomStress } from "./stress";
export { copyRows, reflectLayers } from "./transfer";
