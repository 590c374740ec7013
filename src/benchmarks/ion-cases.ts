// Cases for the model ions: the electrolyte of Ladiges et al. (2021) at 0.1 M.
import { saltWater } from "../validation/discos/common.js";
import type { BenchmarkCase } from "./harness.js";
import { stepOf } from "./model-cases.js";

export const ionCases: BenchmarkCase[] = [
  { name: "ions", title: "A step of 3946 ions in a solvent on 32³", setUp: stepOf(saltWater(3946, 32, {}, 32e-9)) },
  { name: "ions-wet", title: "A step of 122 ions on 64³, 94% wet", setUp: stepOf(saltWater(122, 64)) },
  {
    name: "ions-slit",
    title: "A step of 31,568 ions on 64³ between walls",
    setUp: stepOf(saltWater(31568, 64, { boundaries: { y: {} } }, 64e-9)),
  },
];
