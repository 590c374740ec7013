// npm run build [-- FAMILY...]: everything that is out of date, or only the named kernel families.
import { buildKernels } from "./kernels.js";
import { buildPackage, buildWorker } from "./package.js";

const families = process.argv.slice(2);
try {
  await buildWorker();
  await buildKernels(families);
  if (families.length === 0) await buildPackage();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
