// The public entry `fluctus/fhdex`: FHDeX's inputs files as scenarios.
export { convertFhdex, type FhdexConversion, type FhdexOptions } from "./convert.js";
