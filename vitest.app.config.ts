import { defineConfig } from 'vitest/config';

// Drives the Electron window and the browser route with Playwright.
export default defineConfig({
  test: {
    include: ['app/**/*.app.test.ts'],
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
