export { combine, dotBlocks } from "./vectors";
