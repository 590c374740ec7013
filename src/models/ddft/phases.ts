// Vapour and liquid in the uniform fluid: critical point, spinodal and binodal.
import { Bulk } from "./bulk.js";

export interface Coexistence {
  /** The binodal: equal chemical potential and pressure. */
  vapourDensity: number;
  liquidDensity: number;
  chemicalPotential: number;
  pressure: number;
  /** Between these ∂μ/∂ρ is negative. */
  vapourSpinodal: number;
  liquidSpinodal: number;
}

export interface PhaseDiagram {
  /** Undefined if the fluid has no transition. */
  critical: { temperature: number; density: number } | undefined;
  /** One for each temperature asked for; undefined from the critical one up. */
  coexistence: (Coexistence | undefined)[];
}

const LEAST_DENSITY = 1e-150;
const MOST_DENSITY = 1e60;
const SCAN_RATIO = 1.05;

/** The root of a rising function, or the nearer end. */
function bisect(rising: (x: number) => number, low: number, high: number): number {
  for (;;) {
    const middle = low > 0 && high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    if (!(middle > low && middle < high)) return middle;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
}

export class Phases {
  /** Its `thermalEnergy` is k_BT_c. */
  readonly critical: { thermalEnergy: number; density: number } | undefined;
  private readonly top: number;

  constructor(private readonly bulk: Bulk) {
    this.top = Math.min(bulk.greatest * (1 - 1e-12), MOST_DENSITY);
    this.critical = this.findCriticalPoint();
  }

  coexistence(thermalEnergy = this.bulk.parameters.thermalEnergy): Coexistence | undefined {
    const bulk = new Bulk({ ...this.bulk.parameters, thermalEnergy });
    const spinodal = this.spinodal(bulk);
    if (!spinodal) return undefined;
    const [vapourSpinodal, liquidSpinodal] = spinodal;
    const vapour = (potential: number): number => densityAt(bulk, potential, LEAST_DENSITY, vapourSpinodal);
    const liquid = (potential: number): number => densityAt(bulk, potential, liquidSpinodal, this.top);
    const chemicalPotential = bisect(
      (potential) => bulk.pressure(liquid(potential)) - bulk.pressure(vapour(potential)),
      bulk.chemicalPotential(liquidSpinodal),
      bulk.chemicalPotential(vapourSpinodal),
    );
    const [vapourDensity, liquidDensity] = [vapour(chemicalPotential), liquid(chemicalPotential)];
    const pressure = bulk.pressure(vapourDensity);
    return { vapourDensity, liquidDensity, chemicalPotential, pressure, vapourSpinodal, liquidSpinodal };
  }

  /** The stable or metastable density with a chemical potential; undefined if that phase has none. */
  density(potential: number, phase: "vapour" | "liquid"): number | undefined {
    const { bulk, top } = this;
    const [vapourEnd, liquidStart] = this.spinodal(bulk) ?? [this.firstUnstable(), LEAST_DENSITY];
    const [low, high] = phase === "liquid" && liquidStart > vapourEnd ? [liquidStart, top] : [LEAST_DENSITY, vapourEnd];
    const bracketed = bulk.chemicalPotential(low) <= potential && potential <= bulk.chemicalPotential(high);
    return bracketed ? densityAt(bulk, potential, low, high) : undefined;
  }

  /** Where a fluid with no liquid to stop it collapses; else the top of the range. */
  private firstUnstable(): number {
    const { bulk, top } = this;
    return bulk.stiffness(top) < 0 ? bisect((density) => -bulk.stiffness(density), LEAST_DENSITY, top) : top;
  }

  private spinodal(bulk: Bulk): [number, number] | undefined {
    const { critical } = this;
    if (!critical || bulk.parameters.thermalEnergy >= critical.thermalEnergy) return undefined;
    return [
      bisect((density) => -bulk.stiffness(density), LEAST_DENSITY, critical.density),
      bisect((density) => bulk.stiffness(density), critical.density, this.top),
    ];
  }

  /** The top of the curve of k_BT on which ∂μ/∂ρ = 0. */
  private findCriticalPoint(): Phases["critical"] {
    const { bulk } = this;
    const { thermalEnergy, integral } = bulk.parameters;
    if (integral === 0) return undefined;
    const curve = (density: number): number =>
      (-thermalEnergy * bulk.interactionStiffness(density)(integral)) / bulk.localStiffness(density);
    let [peak, height] = [this.top, 0];
    for (let density = this.top; density > 1e-6 * Math.min(this.top, 1 / Math.abs(integral)); density /= SCAN_RATIO)
      if (curve(density) > height) [peak, height] = [density, curve(density)];
    if (peak === this.top) return undefined;
    const fall = (density: number): number => curve(density * (1 - 1e-5)) - curve(density * (1 + 1e-5));
    const density = bisect(fall, peak / SCAN_RATIO, peak * SCAN_RATIO);
    return { thermalEnergy: curve(density), density };
  }
}

function densityAt(bulk: Bulk, potential: number, low: number, high: number): number {
  return bisect((density) => bulk.chemicalPotential(density) - potential, low, high);
}
