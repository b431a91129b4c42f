import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['editors/vscode/test/*.test.ts'],
    testTimeout: 180_000,
    // The first run installs code-server.
    hookTimeout: 1_200_000,
  },
});
