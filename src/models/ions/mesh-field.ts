// The field of the charges on the mesh: ρ = S q,  −ε∇²φ = ρ,  E = −∇φ at the cells' centres (equations 51 and 52).
import { Boundary, MIRROR, type Sides, type WallKind } from "../../grid/boundary.js";
import { Field } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import { ModeTransform, type WallKinds } from "../../grid/modes.js";
import { Coupling, nodesLength, POINT_BYTES } from "./coupling.js";
import { KERNELS, windowNamed, type IonDomain } from "./kernels.js";
import type { Scenario } from "./schema.js";
import { symbolsOf, type Symbols } from "./symbols.js";
import type { Walls } from "./walls.js";

/** A derivative along one axis in the modes, and the way back from them. */
interface Derivative {
  partners: Int32Array;
  factors: Float64Array;
  transform: ModeTransform;
}

const OTHER_KIND: Record<WallKind, WallKind> = { value: "gradient", gradient: "value" };

export function meshFieldMemory({ scheme }: Scenario, grid: Grid, count: number): number {
  const fields = scheme.poisson === "second-order" ? 1 : 2;
  return (
    8 * (fields * grid.paddedLength + nodesLength(grid, KERNELS[scheme.chargeKernel].support)) + POINT_BYTES * count
  );
}

/** The radians a cell of a slot's wave. On a periodic axis, those of the sines are negative. */
function angleOf(cells: number, kinds: Sides<WallKind> | undefined, slot: number): number {
  if (!kinds) return (2 * Math.PI * (2 * slot > cells ? slot - cells : slot)) / cells;
  return (Math.PI * (slot + kinds.filter((kind) => kind === "value").length / 2)) / cells;
}

export class MeshField {
  private readonly potential: Field;
  private readonly coupling: Coupling;
  private readonly kinds: WallKinds;
  /** Of the potential at each wall. */
  private readonly signs: number[];
  private readonly transform: ModeTransform;
  private readonly symbols: Symbols;
  private readonly squares: Float64Array[];
  private readonly boundary: Boundary;
  /** Absent at second order, where a stencil saves two transforms. */
  private readonly modal: { component: Field; derivatives: Derivative[] } | undefined;

  constructor(
    private readonly domain: IonDomain,
    private readonly scenario: Scenario,
    walls: Walls | undefined,
    private readonly charges: Float64Array,
  ) {
    const { grid, workspace, kernels, layout } = domain;
    const { chargeKernel, poisson } = scenario.scheme;
    const window = windowNamed(domain, chargeKernel);
    this.potential = new Field(domain);
    this.coupling = new Coupling(
      domain,
      window,
      staggeredOn(),
      layout.count,
      workspace.float64(nodesLength(grid, window.support)),
    );
    this.kinds = grid.axes.map((axis) => (axis === walls?.axis ? walls.kinds : undefined));
    this.signs = walls?.kinds.map((kind) => MIRROR[kind]) ?? [];
    this.transform = new ModeTransform(domain, staggeredOn(), this.kinds);
    this.symbols = symbolsOf(poisson, kernels.formula);
    this.squares = grid.cells.map((cells, axis) => {
      const square = (slot: number): number => this.symbols.square(angleOf(cells, this.kinds[axis], slot));
      return workspace.float64(
        Array.from({ length: cells }, (_, slot) => square(slot) / (grid.spacing[axis] * grid.spacing[axis])),
      );
    });
    this.boundary = new Boundary(this.potential, (_, side) => ({ kind: walls?.kinds[side] ?? "value" }));
    if (poisson !== "second-order")
      this.modal = { component: new Field(domain), derivatives: grid.axes.map((axis) => this.derivativeAlong(axis)) };
  }

  /** The potential, between walls that are grounded or uncharged. It holds until the next call. */
  potentialOf(positions: Float64Array): Field {
    this.solveModes(positions);
    this.transform.inverse(this.potential);
    return this.potential;
  }

  /** Overwrites each component of the field at the ions. */
  fieldAt(positions: Float64Array, components: readonly Float64Array[]): void {
    const { coupling, modal, potential } = this;
    const { grid, kernels } = this.domain;
    if (modal) this.solveModes(positions);
    else this.boundary.fillGhosts(this.potentialOf(positions), 0);
    for (const axis of grid.axes) {
      const signs = this.kinds[axis] ? this.signs.map((sign) => -sign) : this.signs;
      if (!modal) {
        coupling.interpolate(potential, components[axis], signs, axis);
        continue;
      }
      const { transform, ...tables } = modal.derivatives[axis];
      const fields = { field: potential.start, result: modal.component.start };
      kernels.discos.differentiateModes(grid.rows(0.7), { mesh: grid.mesh, axis, ...fields, ...tables });
      transform.inverse(modal.component);
      coupling.interpolate(modal.component, components[axis], signs);
    }
  }

  private solveModes(positions: Float64Array): void {
    const { coupling, potential, transform, squares } = this;
    const { grid, kernels } = this.domain;
    coupling.setPoints(positions);
    coupling.spread(this.charges, potential, 1 / grid.cellVolume, this.signs);
    transform.forward(potential);
    kernels.discos.solvePoissonModes(grid.rows(1), {
      mesh: grid.mesh,
      field: potential.start,
      squares,
      spacing: this.symbols.compact ? grid.spacing[0] : 0,
      scale: 1 / (transform.scale * this.scenario.fluid.permittivity),
    });
  }

  /** −∂ takes a cosine to the sine of the same angle, and a sine to minus the cosine. */
  private derivativeAlong(axis: number): Derivative {
    const { grid, workspace } = this.domain;
    const [cells, kinds] = [grid.cells[axis], this.kinds[axis]];
    const turned = kinds && ([OTHER_KIND[kinds[0]], OTHER_KIND[kinds[1]]] as const);
    const sign = kinds?.[0] === "gradient" ? 1 : -1;
    const [partners, factors] = [workspace.int32(cells), workspace.float64(cells)];
    for (let slot = 0; slot < cells; slot++) {
      const partner = !kinds ? cells - slot : kinds[0] === kinds[1] ? slot + sign : slot;
      // A wave that is constant or alternates has no partner, and no slope at the centres.
      if (partner < 0 || partner >= cells || (!kinds && partner === slot)) continue;
      partners[slot] = partner;
      factors[slot] = (sign * this.symbols.gradient(angleOf(cells, turned, slot))) / grid.spacing[axis];
    }
    const transform = kinds
      ? new ModeTransform(this.domain, staggeredOn(), this.kinds.with(axis, turned))
      : this.transform;
    return { partners, factors, transform };
  }
}
