import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // `npm run compare-builds` sets OTHER_BUILD.
    include: process.env.OTHER_BUILD ? ['test/compare-builds.ts'] : ['src/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // The default leaves one core free, which on two cores doubles the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // A cap for hangs, not a measure of speed: end-to-end tests share two cores in CI.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
