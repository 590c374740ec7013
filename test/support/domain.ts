import { loadDomainKernels } from "../../src/grid/domain.js";
import { Field } from "../../src/grid/field.js";
import { Grid, staggeredOn } from "../../src/grid/grid.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { entriesOf } from "./stencils.js";

/** Runs a test on a bare grid, whose axes are periodic unless `walls` names their two sides. */
export async function withDomain(runtime, { cells, spacing, walls = [] }, run) {
  const workspace = Workspace.open({ runtime });
  const size = cells.map((count, axis) => count * spacing[axis]);
  const grid = new Grid({ cells, size, periodic: cells.map((_, axis) => !walls[axis]) });
  const domain = { grid, workspace, kernels: await loadDomainKernels(workspace) };
  /** A field on the faces of some axes, from a function of the position. */
  const fieldOf = (faces, value) => {
    const field = new Field(domain, staggeredOn(...faces));
    const point = (at) => at.map((i, axis) => (i + (faces.includes(axis) ? 0 : 0.5)) * spacing[axis]);
    field.write(Float64Array.from(entriesOf(field.shape), (at) => value(point(at), at)));
    return field;
  };
  try {
    return run(domain, fieldOf);
  } finally {
    workspace.dispose();
  }
}

/** Rough, repeatable values between −1 and 1. */
export const rough =
  (salt) =>
  ([x, y = 0, z = 0]) =>
    Math.sin(1e3 * Math.sin(12.9 * x + 78.2 * y + 37.7 * z + salt));
