export { collideD2Q9, collideD3Q19, collideD3Q27 } from "./collide";
export { equilibrateFluid, measureFluid } from "./fluid";
export { driveLinks, followLinks, moveArrays, restSolids } from "./streaming";
