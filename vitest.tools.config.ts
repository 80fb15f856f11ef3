import { defineConfig } from 'vitest/config';

// Needs the compilers and peer simulators that .ci/run installs.
export default defineConfig({
  test: {
    include: ['{app,sim-core,plant-models,scenarios}/**/*.tools.test.ts'],
    // Packing rebuilds dist/, which the other files run.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
