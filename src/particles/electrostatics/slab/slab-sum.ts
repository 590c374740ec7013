// One Ewald sum in a slab, with fixed parameters, on arrays in the shared memory: the near field of the charges and their
// images, their far field, and the field of the walls.
import type { NearField, Waves } from "../../../../build/kernels/electrostatics.js";
import { InputError } from "../../../runtime/errors.js";
import type { Workspace } from "../../../runtime/workspace.js";
import { CellList } from "../../cell-list.js";
import { effectiveCutoff, nearFieldCost, screeningTable, type ChargeArrays } from "../ewald-sum.js";
import { planeAverage, planFarField, type FarField } from "./far-field.js";
import { MOST_REFLECTIONS } from "./parameters.js";
import type { SlabParameters } from "./spec.js";
import type { SlabSystem } from "./system.js";
import { planWaves, uniformField } from "./walls.js";

export class SlabSum {
  private readonly list: CellList;
  private readonly far: FarField;
  private readonly near: NearField;
  private readonly waves: { pattern: Waves; energy: number };
  /** By slot. */
  private readonly sorted: Record<"potentials" | "gradients" | "fromWaves", Float64Array>;

  constructor(
    workspace: Workspace,
    private readonly system: SlabSystem,
    readonly parameters: SlabParameters,
  ) {
    const { kernels, problem, box, count } = system;
    if (parameters.reach > MOST_REFLECTIONS * box.cz) {
      throw new InputError(
        `parameters.reach is ${parameters.reach}, which spans too many images of the slab; lower it.`,
      );
    }
    this.list = new CellList(workspace, kernels.particles, box, count, effectiveCutoff(parameters));
    this.far = planFarField(workspace, system, parameters);
    this.waves = planWaves(workspace, kernels, problem, box);
    const { copies } = this.list;
    this.near = {
      alpha: parameters.splitting,
      beta: problem.beta < Infinity ? problem.beta : 0,
      table: screeningTable(workspace, kernels),
      copies,
      sums: workspace.float64(4 * copies * count),
      partnerStarts: 0,
      partners: 0,
      below: problem.walls.below.strength,
      above: problem.walls.above.strength,
    };
    const fromWaves = workspace.float64(this.waves.pattern.count > 0 ? count : 1);
    this.sorted = { potentials: workspace.float64(count), gradients: workspace.float64(3 * count), fromWaves };
  }

  /** The charges lie between the walls. Returns the energy, which is not finite if any result is not. */
  run(arrays: ChargeArrays, netCharge: number): number {
    const { system, list, far, near, sorted } = this;
    const { problem, box, count, spacing } = system;
    const { electrostatics } = system.kernels;
    const [{ cells }, { pattern }, { potentials, gradients }, { coupling }] = [list, this.waves, sorted, problem];
    const moment = electrostatics.chargeMoment(count, arrays.charges, arrays.positions.byteOffset + 16, 3);
    const average = planeAverage(system, this.parameters.reach, netCharge, moment);
    const { offset, slope, energy } = uniformField(problem, box, average);

    list.sort(arrays.positions, arrays.charges);
    far.gridding.setPoints(cells.particles, 4);
    far.gridding.spread(list.values, far.field);
    far.solve(average);
    far.gridding.gather(far.field, potentials, gradients);
    if (cells.cutoff > 0) {
      electrostatics.sumPairs(list.pairWork(nearFieldCost(cells.cutoff / spacing, false)), { cells, near });
    }
    electrostatics.addNearField({ count, cost: 10, scratchBytes: 64 }, { cells, near, potentials, gradients });
    electrostatics.addWallField(
      { count, cost: 4 + 10 * pattern.count, scratchBytes: 32 * (pattern.mostX + pattern.mostY + 1) },
      { cells, offset, slope, pattern, ...sorted },
    );
    const order = { slots: cells.slots, sortedPotentials: potentials, gradients };
    electrostatics.deliver({ count, cost: 6 }, { ...arrays, ...order, frame: box.frame, coupling, background: 0 });
    // By reciprocity, the patterns' energy in the charges' field equals that of the charges in the patterns' field.
    const inWaves = pattern.count > 0 ? electrostatics.chargeMoment(count, list.values, sorted.fromWaves, 1) : 0;
    const ofWalls = energy + this.waves.energy + (coupling * inWaves) / 2;
    return electrostatics.energyOf(count, arrays.charges, arrays.potentials, arrays.forces) + ofWalls;
  }
}
