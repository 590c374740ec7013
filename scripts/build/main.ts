// Builds whatever is out of date. `npm run build -- --kernels` stops before the bundle.
import { buildKernels } from "./kernels.js";
import { buildPackage, buildWorker } from "./package.js";

try {
  await buildWorker();
  await buildKernels();
  if (!process.argv.includes("--kernels")) await buildPackage();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
