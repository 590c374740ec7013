// Charges between two walls by direct sums, with pair energy q q′/r inside. It shares no code with the product.
// The charges and their nearer images take Parry's two-dimensional Ewald sum. The images beyond are summed wave by wave.
// The plane average comes from Gauss's law, and the walls' patterns from a linear solve for each wave.
const REACH = 5.6;

/** exp(x²) erfc(x), for x ≥ 0. */
function scaledErfc(x) {
  if (x < 2) {
    let sum = 1;
    for (let n = 1, term = 1; term > 1e-17 * sum; n++) sum += term *= (2 * x * x) / (2 * n + 1);
    return Math.exp(x * x) - (2 / Math.sqrt(Math.PI)) * x * sum;
  }
  let fraction = x;
  for (let n = x < 3 ? 50 : 24; n > 0; n--) fraction = x + n / 2 / fraction;
  return 1 / (Math.sqrt(Math.PI) * fraction);
}
const erfc = (x) => (x < 0 ? 2 - erfc(-x) : scaledErfc(x) * Math.exp(-x * x));

/** erf(ar)/r and its derivative over r. */
function cloud(a, r) {
  if (a * r > 6.5 || a === Infinity) return [1 / r, -1 / r ** 3];
  const [x, peak] = [a * r, (2 * a) / Math.sqrt(Math.PI)];
  if (x < 1e-2)
    return [peak * (1 - x ** 2 / 3 + x ** 4 / 10 - x ** 6 / 42), peak * a * a * (-2 / 3 + 0.4 * x ** 2 - x ** 4 / 7)];
  const value = (1 - erfc(x)) / r;
  return [value, (peak * Math.exp(-x * x) - value) / (r * r)];
}

/** The points (i a, j b) within the radius; with `half`, one of each opposite pair. */
function lattice(a, b, radius, half) {
  const points = [];
  for (let i = half ? 0 : -Math.ceil(radius / a); i * a <= radius; i++) {
    for (let j = half && i === 0 ? 1 : -Math.ceil(radius / b); j * b <= radius; j++) {
      if (Math.hypot(i * a, j * b) <= radius) points.push([i * a, j * b, Math.hypot(i * a, j * b)]);
    }
  }
  return points;
}

/** A wall is { ratio: ε_outside/ε, charge } or { potential }, and may have `waves`: [mx, my, amplitude, phase] of a cosine. */
export function directSlab({ box, positions, charges, chargeWidth = 0, walls = [{}, {}] }) {
  const [[Lx, Ly, H], count] = [box, charges.length];
  const [area, beta] = [Lx * Ly, 1 / (2 * chargeWidth)];
  const metal = walls.map((wall) => wall.potential !== undefined);
  const [below, above] = walls.map(({ ratio = 1 }, side) => (metal[side] ? -1 : (1 - ratio) / (1 + ratio)));
  const round = below * above;
  const alpha = Math.min(beta, 2.2 / Math.sqrt(area));
  const range = REACH / alpha;
  const cells = lattice(Lx, Ly, range + Math.hypot(Lx, Ly) / 2, false);
  const waves = lattice((2 * Math.PI) / Lx, (2 * Math.PI) / Ly, 2 * REACH * alpha, true);
  const [potentials, gradients] = [new Array(count).fill(0), new Array(3 * count).fill(0)];
  const add = (i, q, value, x, y, z) => {
    potentials[i] += q * value;
    gradients[3 * i] += q * x;
    gradients[3 * i + 1] += q * y;
    gradients[3 * i + 2] += q * z;
  };

  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      if (charges[j] === 0) continue;
      const [dx, dy] = [0, 1].map((axis) =>
        ((d) => d - box[axis] * Math.round(d / box[axis]))(positions[3 * i + axis] - positions[3 * j + axis]),
      );
      const [z, source] = [positions[3 * i + 2], positions[3 * j + 2]];
      // For each wave, the potential and its slope along z, before the phase.
      const [values, slopes] = [waves.map(() => 0), waves.map(() => 0)];
      const addNear = (strength, dz, side) => {
        for (const [x, y] of cells) {
          const r = Math.sqrt((dx + x) ** 2 + (dy + y) ** 2 + dz * dz);
          if (r > range) continue;
          const [whole, far] = [i === j && side === 0 && r === 0 ? [0, 0] : cloud(beta, r), cloud(alpha, r)];
          const pull = whole[1] - far[1];
          add(i, strength * charges[j], whole[0] - far[0], pull * (dx + x), pull * (dy + y), pull * dz);
        }
        waves.forEach(([, , k], w) => {
          const [up, down] = [1, -1].map((sign) => {
            const x = k / (2 * alpha) + sign * alpha * dz;
            return x > 0 ? scaledErfc(x) * Math.exp(sign * k * dz - x * x) : erfc(x) * Math.exp(sign * k * dz);
          });
          values[w] += (strength * (up + down)) / (2 * k);
          slopes[w] += (strength * (up - down)) / 2;
        });
        // The plane average, less an image's uniform field.
        const erf = 1 - erfc(alpha * dz) + side;
        const mean = dz * erf + Math.exp(-((alpha * dz) ** 2)) / (alpha * Math.sqrt(Math.PI));
        add(i, (-2 * Math.PI * strength * charges[j]) / area, mean, 0, 0, erf);
      };
      addNear(1, z - source, 0);
      for (const [firstStrength, firstImage, side] of [
        [below, -source, -1],
        [round, source - 2 * H, -1],
        [above, 2 * H - source, 1],
        [round, source + 2 * H, 1],
      ]) {
        let [strength, image] = [firstStrength, firstImage];
        for (; strength !== 0 && Math.abs(z - image) < range; image += 2 * side * H, strength *= round)
          addNear(strength, z - image, side);
        waves.forEach(([, , k], w) => {
          const series = (strength * Math.exp(-k * Math.abs(z - image))) / (1 - round * Math.exp(-2 * k * H));
          values[w] += series / k;
          slopes[w] += side * series;
        });
      }
      waves.forEach(([kx, ky], w) => {
        const [cos, sin] = [Math.cos(kx * dx + ky * dy), Math.sin(kx * dx + ky * dy)];
        add(
          i,
          (4 * Math.PI * charges[j]) / area,
          cos * values[w],
          -kx * sin * values[w],
          -ky * sin * values[w],
          cos * slopes[w],
        );
      });
    }
  }

  // The energy is ½ Σ qφ for what the charges cause, and Σ qφ for what the walls do.
  const heights = charges.map((_, i) => positions[3 * i + 2]);
  const sheets = (z) => charges.reduce((sum, q, j) => sum - (2 * Math.PI * q * Math.abs(z - heights[j])) / area, 0);
  const outward = (2 * Math.PI * charges.reduce((sum, q) => sum + q, 0)) / area;
  const solve = ([a, b, e], [c, d, f]) => [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)];
  const conditions = walls.map(({ potential, charge = 0 }, side) =>
    metal[side]
      ? [side * H, 1, potential - sheets(side * H)]
      : [1, 0, (2 * side - 1) * (4 * Math.PI * charge + outward)],
  );
  if (!metal.includes(true)) conditions[1] = [H, 2, -sheets(0) - sheets(H)];
  const [slope, offset] = solve(...conditions);
  heights.forEach((z, i) => add(i, 1, offset + slope * z, 0, 0, slope));
  let energy = potentials.reduce((sum, phi, i) => sum + (charges[i] * phi) / 2, 0);
  walls.forEach(({ potential, charge = 0 }, side) => {
    const induced = ((2 * side - 1) * slope - outward) / (4 * Math.PI);
    energy +=
      (area / 2) * (metal[side] ? -induced * potential : charge * (sheets(side * H) + offset + slope * side * H));
  });

  // Each wave is a exp(−kz) + b exp(−k(H − z)). No two may have the same wavevector.
  walls.forEach((wall, owner) => {
    for (const [mx, my, amplitude, phase] of wall.waves ?? []) {
      const [kx, ky] = [(2 * Math.PI * mx) / Lx, (2 * Math.PI * my) / Ly];
      const k = Math.hypot(kx, ky);
      const e = Math.exp(-k * H);
      const [a, b] = solve(
        ...walls.map(({ ratio = 1 }, side) => {
          const [own, other] = metal[side] ? [1, e] : [k * (ratio + 1), k * (ratio - 1) * e];
          const given = side === owner ? amplitude * (metal[side] ? 1 : 4 * Math.PI) : 0;
          return side === 0 ? [own, other, given] : [other, own, given];
        }),
      );
      const [own, other] = owner === 0 ? [a, b * e] : [b, a * e];
      energy += (area / 4) * amplitude * (metal[owner] ? (-k * (own - other)) / (4 * Math.PI) : own + other);
      heights.forEach((z, i) => {
        const angle = kx * positions[3 * i] + ky * positions[3 * i + 1] + phase;
        const [down, up] = [a * Math.exp(-k * z), b * Math.exp(-k * (H - z))];
        const [value, turn] = [(down + up) * Math.cos(angle), -(down + up) * Math.sin(angle)];
        add(i, 1, value, kx * turn, ky * turn, k * (up - down) * Math.cos(angle));
        energy += charges[i] * value;
      });
    }
  });
  return { energy, potentials, forces: gradients.map((gradient, n) => -charges[Math.floor(n / 3)] * gradient) };
}
