// One step of the model ions, written from its equations: sums over all nodes and pairs, and dense elimination.
import { entriesOf } from "../../../src/validation/common.js";

const AXES = [0, 1, 2];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function peskin(distance) {
  const r = Math.abs(distance);
  if (r >= 2) return 0;
  return r < 1
    ? (3 - 2 * r + Math.sqrt(1 + 4 * r - 4 * r * r)) / 8
    : (5 - 2 * r - Math.sqrt(-7 + 12 * r - 4 * r * r)) / 8;
}

function eliminate(rows) {
  const n = rows.length;
  for (let i = 0; i < n; i++) {
    let best = i;
    for (let k = i; k < n; k++) if (Math.abs(rows[k][i]) > Math.abs(rows[best][i])) best = k;
    [rows[i], rows[best]] = [rows[best], rows[i]];
    for (let k = i + 1; k < n; k++) {
      const [row, pivot, factor] = [rows[k], rows[i], rows[k][i] / rows[i][i]];
      if (factor !== 0) for (let j = i; j <= n; j++) row[j] -= factor * pivot[j];
    }
  }
  const x = new Float64Array(n);
  for (let i = n - 1; i >= 0; i--) x[i] = (rows[i][n] - sum(x.map((value, j) => value * rows[i][j]))) / rows[i][i];
  return x;
}

export class Oracle {
  /** `table` holds the mesh's mean force at every tenth of a cell. */
  constructor(scenario, table) {
    const { grid, boundaries, species } = scenario;
    Object.assign(this, { scenario, table, cells: grid.cells, size: grid.size, h: grid.size[0] / grid.cells[0] });
    this.wall = AXES.findIndex((axis) => boundaries[`${"xyz"[axis]}Low`]);
    this.sides = this.wall < 0 ? [] : ["Low", "High"].map((side) => boundaries["xyz"[this.wall] + side]);
    this.signs = this.sides.map((side) => (side.potential === undefined ? 1 : -1));
    this.ions = species.flatMap((ion) => Array(ion.count).fill(ion));
    this.places = entriesOf(grid.cells);
  }

  /** Of the node at a place, in cells, with the point's periodic images or its mirror images. */
  weight(point, node, signs) {
    return AXES.reduce((weight, axis) => {
      const [u, n] = [point[axis] / this.h, this.cells[axis]];
      if (axis !== this.wall) return weight * peskin(u - node[axis] - n * Math.round((u - node[axis]) / n));
      return (
        weight *
        (peskin(u - node[axis]) + signs[0] * peskin(-u - node[axis]) + signs[1] * peskin(2 * n - u - node[axis]))
      );
    }, 1);
  }

  /** E on the cells, by plain Fourier sums over a box in which the slit is mirrored three times. */
  meshField(points) {
    const { places, h, wall, signs, scenario } = this;
    const { poisson } = scenario.scheme;
    const density = places.map((place) =>
      sum(
        points.map(
          (point, i) =>
            (this.ions[i].charge *
              this.weight(
                point,
                place.map((j) => j + 0.5),
                signs,
              )) /
            h ** 3,
        ),
      ),
    );
    const counts = this.cells.map((n, axis) => (axis === wall ? 4 * n : n));
    const field = AXES.map(() => places.map(() => 0));
    for (const mode of entriesOf(counts).slice(1)) {
      const angles = mode.map(
        (m, axis) => (2 * Math.PI * (2 * m > counts[axis] ? m - counts[axis] : m)) / counts[axis],
      );
      const [a, b, c] = angles.map((angle) => (poisson === "spectral" ? angle : 2 * Math.sin(angle / 2)) ** 2);
      const green =
        poisson === "fourth-order"
          ? (1 - (a + b + c) / 12) / (a + b + c - (a * b + b * c + a * c) / 6 + (a * b * c) / 30)
          : 1 / (a + b + c);
      const slopes = angles.map((angle) => {
        if (poisson === "spectral") return Math.abs(angle) > Math.PI - 1e-9 ? 0 : angle;
        return poisson === "second-order" ? Math.sin(angle) : (8 * Math.sin(angle) - Math.sin(2 * angle)) / 6;
      });
      const phases = places.map(
        (place) => angles[0] * (place[0] + 0.5) + angles[1] * (place[1] + 0.5) + angles[2] * (place[2] + 0.5),
      );
      let [real, imaginary] = [0, 0];
      places.forEach((place, cell) => {
        const [z, n, both] = [place[wall] + 0.5, this.cells[wall], signs[0] * signs[1]];
        const images = wall < 0 ? [[0, 1]] : [[0, 1], [-2 * z, signs[0]], [2 * n - 2 * z, signs[1]], [2 * n, both]]; // prettier-ignore
        for (const [shift, sign] of images) {
          const phase = phases[cell] + (angles[wall] ?? 0) * shift;
          real += sign * density[cell] * Math.cos(phase);
          imaginary += sign * density[cell] * Math.sin(phase);
        }
      });
      const scale = (green * h) / (scenario.fluid.permittivity * counts[0] * counts[1] * counts[2]);
      phases.forEach((phase, cell) => {
        const wave = scale * (real * Math.sin(phase) - imaginary * Math.cos(phase));
        for (const axis of AXES) field[axis][cell] += slopes[axis] * wave;
      });
    }
    return field;
  }

  /** What the walls' charges and potentials add at a height, by Gauss's law. */
  wallField(z) {
    const [[low, high], width, { permittivity }] = [this.sides, this.size[this.wall], this.scenario.fluid];
    if (low.potential !== undefined)
      return high.potential === undefined
        ? -high.surfaceCharge / permittivity
        : (low.potential - high.potential) / width;
    const enclosed = high.potential === undefined ? (-(low.surfaceCharge + high.surfaceCharge) * z) / width : 0;
    return (low.surfaceCharge + enclosed) / permittivity;
  }

  core(diameter, separation) {
    const { energy, exponent: p, innerCutoff } = this.scenario.steric;
    const r = Math.max(separation, innerCutoff);
    return r < 2 ** (1 / p) * diameter
      ? (4 * energy * (2 * p * (diameter / r) ** (2 * p) - p * (diameter / r) ** p)) / r
      : 0;
  }

  correction(r) {
    const [x, at] = [(10 * r) / this.h, Math.floor((10 * r) / this.h)];
    if (x >= 30) return 0;
    const mesh = this.table[at] + (x - at) * (this.table[at + 1] - this.table[at]);
    return (1 / r ** 2 - mesh / this.h ** 2) / (4 * Math.PI * this.scenario.fluid.permittivity);
  }

  forces(points) {
    const { wall, size, signs, ions, places } = this;
    const field = this.meshField(points);
    const shifts = entriesOf(AXES.map((axis) => (axis === wall ? 1 : 3))).map((shift) =>
      shift.map((m, axis) => (axis === wall ? 0 : m - 1)),
    );
    return points.map((point, i) => {
      const force = AXES.map((axis) => {
        const folds = axis === wall ? signs.map((sign) => -sign) : signs;
        const mesh = sum(
          places.map(
            (place, cell) =>
              field[axis][cell] *
              this.weight(
                point,
                place.map((j) => j + 0.5),
                folds,
              ),
          ),
        );
        return (
          ions[i].charge *
          (mesh + this.scenario.forces.electricField[axis] + (axis === wall ? this.wallField(point[axis]) : 0))
        );
      });
      points.forEach((other, j) => {
        const mirrored = signs.map((sign, side) => [
          other.with(wall, 2 * side * size[wall] - other[wall]),
          sign,
          i === j,
        ]);
        for (const [source, sign, repels] of [[other, 1, true], ...mirrored]) {
          for (const shift of shifts) {
            const d = AXES.map((axis) => point[axis] - source[axis] + shift[axis] * size[axis]);
            const r = Math.hypot(...d);
            if (r === 0) continue;
            const push =
              sign * ions[i].charge * ions[j].charge * this.correction(r) +
              (repels ? this.core((ions[i].diameter + ions[j].diameter) / 2, r) : 0);
            for (const axis of AXES) force[axis] += (push * d[axis]) / r;
          }
        }
      });
      return force;
    });
  }

  faceWeights(point, axis) {
    return this.places.map((place) =>
      this.weight(
        point,
        place.map((j, other) => j + (other === axis ? 0 : 0.5)),
        [-1, -1],
      ),
    );
  }

  /** −η L v + G p = f and D v = 0. In a periodic box, a drag on the mean flow makes it 0. */
  stokes(force) {
    const { places, cells, wall, h } = this;
    const n = places.length;
    const index = (place) =>
      sum(place.map((j, axis) => ((j + cells[axis]) % cells[axis]) * [1, cells[0], cells[0] * cells[1]][axis]));
    const rows = Array.from({ length: 4 * n }, () => new Float64Array(4 * n + 1));
    const viscous = this.scenario.fluid.viscosity / h ** 2;
    for (const [cell, place] of places.entries()) {
      const moved = (axis, step) => place.with(axis, place[axis] + step);
      for (const a of AXES) {
        const row = rows[a * n + cell];
        rows[3 * n + cell][a * n + cell] -= 1;
        rows[3 * n + cell][a * n + index(moved(a, 1))] += 1;
        if (a === wall && place[a] === 0) {
          row[a * n + cell] = 1;
          continue;
        }
        row[4 * n] = force[a][cell] - (wall < 0 ? sum(force[a]) / n : 0);
        if (wall < 0) for (let other = 0; other < n; other++) row[a * n + other] += viscous / n;
        row[3 * n + cell] += 1 / h;
        row[3 * n + index(moved(a, -1))] -= 1 / h;
        for (const [b, step] of AXES.flatMap((b) => [1, -1].map((step) => [b, step]))) {
          const beyond = b === wall && a !== wall && !(place[b] + step in Array(cells[b]).fill(0));
          row[a * n + cell] += beyond ? 2 * viscous : viscous;
          if (!beyond) row[a * n + index(moved(b, step))] -= viscous;
        }
      }
    }
    rows[3 * n].fill(0)[3 * n] = 1;
    const solution = eliminate(rows);
    return AXES.map((axis) => solution.subarray(axis * n, (axis + 1) * n));
  }

  /** ∇·Z on the faces of an axis. */
  stressDivergence(noise, a) {
    const { places, cells, wall, h } = this;
    return places.map((place) =>
      sum(
        AXES.map((b) => {
          const counts = cells.map((n, axis) => n + Number(axis === wall && a !== b && (axis === a || axis === b)));
          const at = (step) => {
            const [i, j, k] = place.with(b, (place[b] + step + counts[b]) % counts[b]);
            const onWall = b === wall && (place[b] + step) % cells[b] === 0;
            const normals = noise[`stress_${"xyz"[Math.min(a, b)]}${"xyz"[Math.max(a, b)]}`];
            return (a === b || onWall ? Math.SQRT2 : 1) * normals[i + counts[0] * (j + counts[1] * k)];
          };
          return (a === b ? at(0) - at(-1) : at(1) - at(0)) / h;
        }),
      ),
    );
  }

  dryMobility(ion, z, axis) {
    const { viscosity, temperature } = this.scenario.fluid;
    const wall = (x) => {
      if (x > 1) return (axis === this.wall ? 0.25 : 0.5) / x;
      return axis === this.wall
        ? 1 - (9 * x) / 8 + x ** 3 / 2 - x ** 5 / 8
        : 1 - (9 * x) / 16 + x ** 3 / 8 - x ** 5 / 16;
    };
    const sphere = (a) =>
      (this.wall < 0 ? 1 : wall(a / z) * wall(a / (this.size[this.wall] - z))) / (6 * Math.PI * viscosity * a);
    return sphere(temperature / (6 * Math.PI * viscosity * ion.diffusivity)) - sphere(1.255 * this.h);
  }

  step(points, noise) {
    const { h, wall, scenario } = this;
    const [{ viscosity, temperature }, dt, delta] = [scenario.fluid, scenario.time.step, 1e-4 * h];
    const forces = this.forces(points);
    const density = AXES.map((axis) => {
      const total = this.stressDivergence(noise, axis).map(
        (value) => value * Math.sqrt((2 * viscosity * temperature) / (dt * h ** 3)),
      );
      const spread = (point, load) =>
        this.faceWeights(point, axis).forEach((weight, cell) => (total[cell] += (weight * load) / h ** 3));
      points.forEach((point, i) => {
        const w = noise.difference.slice(3 * i, 3 * i + 3);
        spread(point, forces[i][axis]);
        for (const sign of [1, -1])
          spread(
            point.map((x, a) => x + (sign * delta * w[a]) / 2),
            (sign * temperature * w[axis]) / delta,
          );
      });
      return total;
    });
    const flow = this.stokes(density);
    const at = (point) =>
      AXES.map((axis) => sum(this.faceWeights(point, axis).map((weight, cell) => weight * flow[axis][cell])));
    return points.map((point, i) => {
      const wet = at(at(point).map((u, axis) => point[axis] + (dt * u) / 2));
      return AXES.map((axis) => {
        const mobility = (shift) => this.dryMobility(this.ions[i], point[wall] + shift, axis);
        const drift = axis === wall ? (temperature * (mobility(1e-5) - mobility(-1e-5))) / 2e-5 : 0;
        const random = Math.sqrt(2 * temperature * mobility(0) * dt) * noise.dry[3 * i + axis];
        return point[axis] + dt * (wet[axis] + mobility(0) * forces[i][axis] + drift) + random;
      });
    });
  }
}
