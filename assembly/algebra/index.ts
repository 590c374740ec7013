export { accumulate, combine, dotBlocks, multiply } from "./vectors";
