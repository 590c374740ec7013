export { advanceCollocated, storeCornerStress, storePrimitives } from "./stage";
