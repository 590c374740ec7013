export { fieldNoise, transformWords } from "./field-noise";
export { poissonAttempt } from "./poisson";
export { continuous, poisson, rawWords } from "./sequence";
