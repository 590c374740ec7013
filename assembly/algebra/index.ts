export { accumulate, combine, dotBlocks } from "./vectors";
