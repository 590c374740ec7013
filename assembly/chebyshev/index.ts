export { solveBvps } from "./bvp";
export { differentiateSeries, evaluateSeries, integrateValues, placeNodes } from "./series";
