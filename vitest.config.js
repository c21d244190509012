import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The conformance files are short to read and long to run. Started last, they would leave a core idle. */
class ConformanceFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => Number(!moduleId.includes('/conformance/'));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    // Loading the library once for each worker, not once for each file, saves most of the suite's start-up.
    isolate: false,
    sequence: { sequencer: ConformanceFirst },
  },
});
