export { fieldNoise } from "./field-noise";
