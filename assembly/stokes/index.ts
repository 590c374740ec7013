export { factorBlocks, solveBlocks } from "./blocks";
export { addBlockProducts, addRigidMotion, placeBlobs, sumLoads } from "./bodies";
export { addRotations } from "./rotation";
export { placeSpheres } from "./spheres";
export { sumVelocities } from "./translation";
