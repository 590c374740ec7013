export { thermodynamics } from "./primitives";
export { advanceStaggered } from "./staggered/sweep";
export { mixtureTransport } from "./transport";
export { fillWallState, moveWall } from "./walls";
