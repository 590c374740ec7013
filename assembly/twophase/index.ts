export { collideD2Q9, collideD3Q19, collideD3Q7 } from "./collide";
export { equilibratePhases, measureFlow } from "./fields";
export { sumPhase } from "./interface";
