export { advanceDensities, advanceMomentum, storeIsotropicStress } from "./stage";
