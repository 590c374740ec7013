// Builds whatever is out of date. `npm run build -- --kernels` stops before the bundle.
import { buildKernels } from "./kernels.js";
import { buildPackage } from "./package.js";
import { buildPlayground } from "./playground.js";
import { buildPoolWorker, buildSimulationWorker } from "./workers.js";

try {
  await buildPoolWorker();
  await buildKernels();
  if (!process.argv.includes("--kernels")) {
    await buildSimulationWorker();
    await buildPackage();
    await buildPlayground();
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
