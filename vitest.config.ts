import { defineConfig } from 'vitest/config';

// Needs nothing but Node. Tests that need a window or other tools have their own configurations.
export default defineConfig({
  test: {
    include: ['{app,sim-core,plant-models,scenarios}/**/*.test.{ts,tsx}'],
    exclude: ['**/*.app.test.ts', '**/*.tools.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
