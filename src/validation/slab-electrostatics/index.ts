import { bvpCase } from "./bvp.js";
import { dynamicsCases } from "./dynamics.js";
import { imageSumCases } from "./image-sums.js";
import { splittingCases } from "./splitting.js";

export const cases = [bvpCase, ...imageSumCases, ...splittingCases, ...dynamicsCases];
