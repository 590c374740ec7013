export { arrangeParticles, placeParticles, sortByKey } from "./cells";
export { gather, locatePoints, spread, wrapRows } from "./gridding";
export { windowResponse } from "./response";
export { cos, erf, exp, log } from "../formula/functions";
