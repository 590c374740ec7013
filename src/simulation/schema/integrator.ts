// The choice of integrator in `[scheme]`.
import { NOISE_WEIGHT_NAMES, takesNoiseWeights, type IntegratorChoice } from "../../numerics/integrators/stages.js";
import { InputError } from "../../runtime/errors.js";
import { choice } from "./values.js";

export const noiseWeightsKey = choice(NOISE_WEIGHT_NAMES)
  .default("second-order")
  .describe('How the stages of "runge-kutta-3" share the noise of a step. "trapezoidal" may have "independent".');

export function requireNoiseWeightsFit(scheme: IntegratorChoice): void {
  if (!takesNoiseWeights(scheme))
    throw new InputError(
      `scheme.noiseWeights = "${scheme.noiseWeights}" does not go with "${scheme.integrator}"; remove it.`,
    );
}
