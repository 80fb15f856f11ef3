import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** These replace modules, which must not reach other files. */
const MOCKING = ['sim-core/mcu/avr/missing.test.ts', 'app/cli/open.test.ts'];

// Needs nothing but Node. Tests that need a window or other tools have their own configurations.
export default defineConfig({
  // The library's examples import it by name, as a user's code does.
  resolve: { alias: { dyno08: fileURLToPath(new URL('app/library/index.ts', import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['{app,sim-core,plant-models,scenarios,docs}/**/*.test.{ts,tsx}'],
          exclude: ['**/*.app.test.ts', '**/*.tools.test.ts', ...MOCKING],
          // Loading mathjs afresh for each file would take longer than the tests do.
          isolate: false,
        },
      },
      { extends: true, test: { name: 'mocking', include: MOCKING } },
    ],
  },
});
