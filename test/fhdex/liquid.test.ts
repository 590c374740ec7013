import fc from "fast-check";
import { expect, test } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { InputError } from "../../src/runtime/errors.js";
import { entriesOf, scenarioOf, simulationOf } from "./samples.js";

const MULTISPEC = `prob_lo = 1 -2
prob_hi = 9 10
n_cells = 4 8
cell_depth = 1e5
fixed_dt = 0.05
seed = 2
k_B = 1
T_init = 0.7
visc_coef = 0.9
nspecies = 3
molmass = 1 2 4
rhobar = 2 3 1.5
Dbar = 0.5 1 1.5
prob_type = 2
c_init_1 = 0.2 0.3 0.9
c_init_2 = 0.4 0.1 0.9
bc_vel_lo = -1 2
bc_vel_hi = -1 1
bc_mass_lo = -1 2
bc_mass_hi = -1 1
bc_Yk_y_lo = 0.2 0.3 0.5
bc_Yk_y_hi = 0 0 0
`;

const NAMELISTS = `A title, outside any group
&PROBIN_COMMON
  dim_in = 2, nspecies = 3   ! two on a line
  prob_hi(1:3) = 8. 12.d0 1d5
  N_CELLS = 4, 8
  fixed_dt = 5.d-2
  molmass(1:2) = 2*1.0
  molmass(3) = 2
  algorithm_type = 6
  rho0 = 1.3
  prob_type = 3
  smoothing_width = 0
  bc_lo(2) = 101; bc_hi(2) = 200
  wallspeed_lo(1,1:2) = 0. 0.25
  plot_base_name = "a/b!c"
/
&probin_multispecies
  Dbar(1:3) = 0.5; 1.0
              1.5
  c_init(1,1:2) = 0.2 0.2
  c_init(:,2) = 0.25 0.1
  c_init(2,1) = 0.1
  c_bc(2,1,:) = 0.3 0.3
  is_ideal_mixture = .true.
/
&probin_chemistry nreactions = 1
  stoichiometric_factors(1:3,1,1) = 1 1 0
  stoichiometric_factors(3,2,1) = 1
  rate_const(1) = 0.2  rate_multiplier = 2
  use_Poisson_rng = 0
&end
&probin_chemistry nreactions = 7 /
`;
const withIons = (text) =>
  `${NAMELISTS}&probin_charged\n use_charged_fluid = T\n dielectric_const = 3\n charge_per_mass(1:2) = 1 -1\n ${text}\n/`;

test("multispec's keys become a low-mach scenario", () => {
  const { scenario, warnings } = convertFhdex(
    `${MULTISPEC}is_ideal_mixture = 0\nH_diag = 1 2 3\nH_offdiag = 0.1 0.2 0.3\ninitial_variance_mom = -1`,
  );
  expect(warnings).toEqual([]);
  expect(scenario).toMatchObject({
    model: "low-mach",
    grid: { cells: [4, 8], size: [8, 12], depth: 1e5 },
    species: [
      { molecularMass: 1, density: 2 },
      { molecularMass: 2, density: 3 },
      { molecularMass: 4, density: 1.5 },
    ],
    diffusion: {
      coefficients: [[0.5], [1, 1.5]],
      excessHessian: [
        [1, 0.1, 0.2],
        [0.1, 2, 0.3],
        [0.2, 0.3, 3],
      ],
    },
    boundaries: { yLow: { velocity: "no-slip", massFractions: [0.2, 0.3, "rest"] }, yHigh: { velocity: "free-slip" } },
    noise: { initial: 1, initialMass: 0 },
    scheme: { driftCorrectionEvery: 0 },
  });
});

test("namelists become a mixture with reactions", () => {
  const { scenario, warnings } = convertFhdex(NAMELISTS);
  expect(warnings).toEqual([]);
  expect(scenario).toMatchObject({
    model: "mixture",
    units: "reduced",
    grid: { cells: [4, 8], size: [8, 12], depth: 1e5 },
    fluid: { density: 1.3 },
    species: [{ molecularMass: 1 }, { molecularMass: 1 }, { molecularMass: 2 }],
    diffusion: { coefficients: [[0.5], [1, 1.5]] },
    boundaries: { yLow: { velocity: [0.25, 0], massFractions: [0.3, 0.3, "rest"] }, yHigh: { velocity: "free-slip" } },
    reactions: [{ equation: "S0 + S1 -> S2", rate: 0.4 }],
    chemistry: { rateLaw: "number-density", sampling: "langevin", integerCorrection: true },
  });
});

test("a gradient of the potential is along the axis in multispec, and into the liquid in LowMachFHD", () => {
  const ions =
    "use_charged_fluid = 1\ndielectric_const = 3\ncharge_per_mass = 1 -1 0\nbc_es_lo = -1 2\nbc_es_hi = -1 2";
  const charges = ({ boundaries }) => [boundaries.yLow.surfaceCharge, boundaries.yHigh.surfaceCharge];
  expect(charges(scenarioOf(`${MULTISPEC}${ions}\npotential_lo = 0 2\npotential_hi = 0 5`))).toEqual([-6, 15]);
  expect(charges(scenarioOf(withIons("Epot_wall_bc_type(:,2) = 2 2  Epot_wall(1:2,2) = 2 5")))).toEqual([-6, -15]);
  expect(scenarioOf(withIons("Epot_wall(2,2) = 5")).boundaries.yHigh.potential).toBe(5);
});

const step = (distance) => (1 + Math.tanh(distance)) / 2;
const inNamelist = (text) => NAMELISTS.replace("smoothing_width = 0", text);

// Cell (i, j) has its centre at (2i + 1, 1.5j + 0.75) from the low corner.
test.each([
  ["a gradient", MULTISPEC, (x, y) => 0.2 + (0.2 * y) / 12],
  [
    "a bubble",
    `${MULTISPEC}prob_type = 1\nradius_cyl = 3`,
    (x, y) => 0.2 + 0.2 * step((Math.hypot(x - 4, y - 6) - 3) / 2),
  ],
  ["a stripe", `${MULTISPEC}prob_type = 4\nsmoothing_width = 0`, (x, y) => (y - 2 >= 3 && y - 2 < 9 ? 0.4 : 0.2)],
  ["a band", `${MULTISPEC}prob_type = 15`, (x, y) => 0.4 - 0.2 * step((y - 3) / 1.5) * step((9 - y) / 1.5)],
  ["layers", NAMELISTS, (x, y) => (y < 6 ? 0.2 : 0.1)],
  ["smooth layers", inNamelist("smoothing_width = 2"), (x, y) => 0.2 - 0.1 * step((y - 6) / 3)],
  [
    "wavy layers",
    inNamelist("prob_type = 10"),
    (x, y) => 0.2 - 0.1 * step((y - 6 + 1.2 * Math.sin((Math.PI * x) / 4)) / 1.5),
  ],
  ["a middle third", inNamelist("prob_type = 16"), (x, y) => 0.1 + 0.1 * step((y - 4) / 1.5) * step((8 - y) / 1.5)],
  ["a rippled row", inNamelist("smoothing_width = -2"), (x, y) => (y < 6 ? 0.2 : y > 7.5 ? 0.1 : 0.15)],
])("the initial state of %s", async (_, text, expected) => {
  const fraction = entriesOf((await simulationOf(text)).field("mass_fraction_0"));
  for (let i = 0; i < 4; i++)
    for (let j = 0; j < 8; j++) expect(fraction(i, j)).toBeCloseTo(expected(2 * i + 1, 1.5 * j + 0.75), 13);
});

test.each([
  [`${MULTISPEC}is_nonisothermal = 1`, /line 23: is_nonisothermal.*thermodiffusion/],
  [`${MULTISPEC}algorithm_type = 2`, /algorithm_type.*The choices are 0, 6/],
  [`${MULTISPEC}Dbar = 1 2`, /Dbar.*3 values/],
  [NAMELISTS.replace("use_Poisson_rng = 0", "use_Poisson_rng = 2"), /line 30: use_Poisson_rng/],
  [NAMELISTS.replace("algorithm_type = 6", ""), /reactions need the Boussinesq scheme/],
  [
    NAMELISTS.replace("c_init(2,1)", "c_init(3,1)"),
    /line 22: "c_init\(3,1\)" is no part of an array of shape \(2, 10\)/,
  ],
  [NAMELISTS.replace("8. 12.d0", "8,5 12,0"), /has 5 values for 3 places/],
  [NAMELISTS.replace("rho0 = 1.3", "rho0 1.3"), /is an = or a ! missing/],
  [NAMELISTS.replace('c"\n/', 'c"'), /line 2: the group &probin_common has no closing/],
  [withIons("electroneutral = T"), /Epot_wall_bc_type\(:,2\).*must be of type 2/],
])("refusal %#", (text, message) => {
  expect(() => convertFhdex(text)).toThrow(message);
});

test("warns of a wall that would leak in FHDeX, and of a misspelt name", () => {
  expect(convertFhdex(MULTISPEC.replace("bc_Yk_y_hi = 0 0 0", "")).warnings).toEqual([
    expect.stringMatching(/Here the wall is sealed/),
  ]);
  expect(convertFhdex(inNamelist("visc_coeff = 2")).warnings).toEqual([
    expect.stringMatching(/Did you mean visc_coef/),
  ]);
});

test("a damaged namelist gives a scenario or an InputError", () => {
  const pieces = fc.constantFrom(
    "",
    "(",
    ")",
    ":",
    ",",
    "=",
    "/",
    "&",
    "'",
    "*",
    "999999999*",
    "!",
    "\n",
    "-",
    "(0)",
    "__proto__ =",
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(NAMELISTS.length), fc.nat(6), pieces), { maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (damaged, [at, length, piece]) => damaged.slice(0, at) + piece + damaged.slice(at + length),
        NAMELISTS,
      );
      try {
        expect(convertFhdex(text).scenario.model).toMatch(/^(mixture|low-mach)$/);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 600, seed: 1 },
  );
});
