export { compose, faceDensities, perFaceDensity, volumeFluxes } from "./composition";
export { addUniform, removeDrift } from "./drift";
export { fickianFlux } from "./fick";
export { narrow, scaleModes, widen } from "./normals";
