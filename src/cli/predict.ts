// fluctus predict
import { models } from "../models/registry.js";
import { formatPrediction } from "../report/prediction.js";
import { predictionOf } from "../simulation/create.js";
import { withScenarioFile, type Overrides } from "./scenario-file.js";

interface PredictOptions extends Overrides {
  bound?: number;
  highestWavenumber?: number;
  threads?: number;
  json?: boolean;
}

export async function predictCommand(file: string, options: PredictOptions): Promise<void> {
  const { bound, highestWavenumber, threads, json } = options;
  const prediction = await withScenarioFile(file, options, (scenario, files) =>
    predictionOf(models, scenario, { bound, highestWavenumber, threads, files }),
  );
  console.log(json ? JSON.stringify(prediction, null, 2) : formatPrediction(prediction));
}
