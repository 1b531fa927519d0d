import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';
import { LongTestsFirst } from './tools/long-tests-first.js';

const testsEnding = (suffix) => [`{libs,services,apps}/*/src/**/*${suffix}`, `{e2e,bench}/**/*${suffix}`];

// In each project and not above them, where it would run twice.
const globalSetup = 'tools/test-servers/global-setup.ts';

export default defineConfig({
  test: {
    // Workspaces reach each other through their built output, as they do when installed.
    server: { deps: { external: [/\/dist\//] } },
    setupFiles: 'tools/seed-fast-check.js',
    // Many tests spend their time waiting for a server, so one more than the cores keeps them all busy.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongTestsFirst },
    // Loading the modules anew for each file would be a third of all the work. So a test must undo what it sets.
    isolate: false,
    // A limit against hangs only: no test judges speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 90_000 } },
    projects: [
      {
        extends: true,
        test: {
          name: 'default',
          globalSetup,
          include: testsEnding('.test.ts'),
          exclude: [...configDefaults.exclude, '**/*.ci.test.ts'],
        },
      },
      // These need what .ci/run installs: Java, Lucene, Debian's dictionaries and the reference data.
      {
        extends: true,
        test: {
          name: 'ci',
          globalSetup,
          include: testsEnding('.ci.test.ts'),
          // Some are a minute's work, and share the cores with others that are.
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
