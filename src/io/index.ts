// The public entry `fluctus/io`: file formats, as bytes or text in and out.
export type { NdArray, NdArrayInput } from "./array.js";
export { readClones, readVertex, type ClonesFile, type VertexFile } from "./blobs.js";
export { readLammpsData, type LammpsData, type LammpsOptions } from "./lammps.js";
export { readNpy, writeNpy } from "./npy.js";
export { readNpz, writeNpz } from "./npz.js";
export { formatScenario, parseScenario } from "./settings.js";
export { writeVti, type VtiArray, type VtiImage } from "./vtk.js";
export { readXyz, type XyzFrame } from "./xyz.js";
export { writeXyz, type XyzFrameInput } from "./xyz-writer.js";
