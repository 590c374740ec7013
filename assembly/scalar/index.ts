export { burgersStage } from "./burgers";
export { multiplyModes } from "./modes";
export { addGradients, advanceScalar, randomFluxes } from "./stencils";
