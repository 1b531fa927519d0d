import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{libs,services,apps}/*/src/**/*.test.ts', '{e2e,bench}/**/*.test.ts'],
    // Workspaces reach each other through their built output, as they do when installed.
    server: { deps: { external: [/\/dist\//] } },
    // A limit against hangs only: no test judges speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
