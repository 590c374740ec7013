import { thermalise } from "../../grid/noise.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { initialiseMassFraction } from "../../simulation/schema/solute.js";
import type { IncompressibleModel } from "./model.js";
import { STREAMS } from "./parameters.js";
import type { Solute } from "./solute.js";

type Label = Omit<NoiseLabel, "stream">;

export function initialiseSolute({ domain, scenario, files }: IncompressibleModel, solute: Solute, label: Label): void {
  const { massFraction, parameters } = solute;
  const { noise } = scenario;
  initialiseMassFraction(scenario, files, massFraction, solute.boundary);
  const variance = (noise.initial * parameters.molecularVolume) / domain.grid.cellVolume;
  if (variance > 0)
    thermalise(massFraction, { ...label, stream: STREAMS.initialSolute }, (c) => variance * Math.max(0, c * (1 - c)));
}
