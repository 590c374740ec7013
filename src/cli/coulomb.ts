// fluctus coulomb
import { createCoulomb, type CoulombSpec } from "../particles/electrostatics/index.js";
import { CHARGE_UNITS } from "../physics/units.js";
import { requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { loadCharges, type ChargeFileOptions } from "./charge-file.js";

interface CoulombOptions extends ChargeFileOptions, Pick<CoulombSpec, "method" | "chargeWidth"> {
  dielectric: number;
  tolerance: number;
  threads?: number;
  json?: boolean;
}

/** In elementary charges: no model's charges are all smaller, and any ion's in coulombs is. */
const LEAST_CHARGE = 1e-12;

export async function coulombCommand(file: string, options: CoulombOptions): Promise<void> {
  const { dielectric, tolerance, method, chargeWidth, threads } = options;
  if (!(dielectric > 0)) throw new InputError(`--dielectric is ${dielectric}; it must be positive.`);
  const { box, kinds, ids, positions, charges, excludedPairs, units: usual } = loadCharges(file, options);
  const name = requireChoice(
    "--units",
    options.units ?? usual,
    Object.keys(CHARGE_UNITS) as (keyof typeof CHARGE_UNITS)[],
  );
  const { coupling, ...units } = CHARGE_UNITS[name];
  const netCharge = charges.reduce((sum, charge) => sum + charge, 0);
  const largest = charges.reduce((most, charge) => Math.max(most, Math.abs(charge)), 0);
  if (options.units === undefined && units.charge === "e" && largest > 0 && largest < LEAST_CHARGE) {
    throw new InputError(
      `The largest charge in ${file} is ${largest}, which looks like coulombs. Give --units si if lengths are in metres, or charges in e with --charge.`,
    );
  }
  if (Math.abs(netCharge) > 1e-6 * largest) {
    console.error(`warning: The net charge is ${Number(netCharge.toPrecision(6))}; a uniform background cancels it.`);
  }
  const permittivity = dielectric / (4 * Math.PI * coupling);
  const coulomb = await createCoulomb(
    { box, permittivity, tolerance, method, chargeWidth, excludedPairs },
    { threads },
  );
  try {
    const { energy, forces, potentials } = coulomb.solve({ positions, charges });
    if (options.json) {
      const summary = {
        count: charges.length,
        units: { name, ...units },
        netCharge,
        tolerance,
        parameters: coulomb.parameters,
      };
      const arrays = { ids: ids && [...ids], forces: [...forces], potentials: [...potentials] };
      return console.log(JSON.stringify({ energy, ...summary, ...arrays }));
    }
    const digits = 2 + Math.ceil(-Math.log10(tolerance));
    const rows = kinds.map((kind, i) => {
      const numbers = [...forces.subarray(3 * i, 3 * i + 3), potentials[i]];
      return `${ids?.[i] ?? i} ${kind} ${numbers.map((value) => value.toExponential(digits - 1).padStart(digits + 6)).join(" ")}`;
    });
    const head = [
      `# Energy ${energy.toPrecision(digits)} ${units.energy}, of ${charges.length} charges in ${name} units`,
      `# particle, kind, force (${units.energy} per ${units.length}), potential (${units.energy} per ${units.charge})`,
    ];
    console.log([...head, ...rows].join("\n"));
  } finally {
    coulomb.dispose();
  }
}
