export type { ColourMap } from "../report/colour-map.js";
export { drawColourBar } from "./colour-bar.js";
export { drawField, type FieldOptions } from "./field.js";
export { drawParticles, type ParticleOptions, type Particles } from "./particles.js";
