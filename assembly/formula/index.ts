export { evaluate, findNonFinite } from "./evaluate";
export { cos, exp, log, sin } from "./functions";
