import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Needs nothing but Node. Tests that need a window or other tools have their own configurations.
export default defineConfig({
  // The library's examples import it by name, as a user's code does.
  resolve: { alias: { dyno08: fileURLToPath(new URL('app/library/index.ts', import.meta.url)) } },
  test: {
    include: ['{app,sim-core,plant-models,scenarios,docs}/**/*.test.{ts,tsx}'],
    exclude: ['**/*.app.test.ts', '**/*.tools.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
