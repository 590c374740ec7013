import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const LONGEST = /(validate|every-model|playground|engines|package|run|theory|coulomb|docs)\.test/;

/** The longest files start first, so that neither worker waits for the other at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => Number(!LONGEST.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
  },
});
