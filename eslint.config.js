import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LIBRARIES = ['engine', 'store', 'queue', 'extract', 'api', 'service', 'client', 'compat'];
const SERVICES = ['ingest', 'indexer', 'searcher'];

/** The workspaces that each folder may import. docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  'libs/engine': [],
  'libs/store': ['engine'],
  'libs/queue': [],
  'libs/extract': [],
  'libs/api': [],
  'libs/service': ['api'],
  'libs/client': ['api'],
  'libs/compat': LIBRARIES,
  'services/ingest': LIBRARIES,
  'services/indexer': LIBRARIES,
  'services/searcher': LIBRARIES,
  'apps/cli': [...LIBRARIES, ...SERVICES],
  'apps/web': ['client'],
};

/** Packages that one folder hides from all the others. */
const OWNED_PACKAGES = { 'libs/queue': ['bullmq', 'ioredis'], 'libs/store': ['@aws-sdk/*'] };

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];

function importRules([folder, allowed]) {
  const patterns = [
    {
      group: ['@skerry/*', ...allowed.map((name) => `!@skerry/${name}`)],
      message: `${folder} may import only these workspaces: ${allowed.join(', ') || 'none'}.`,
    },
    {
      regex: `^(\\.\\./)+((libs|services|apps)/|(${[...LIBRARIES, ...SERVICES, 'cli', 'web'].join('|')})/(src|dist)/)`,
      message: 'Import another workspace by its name, not by its path.',
    },
    ...Object.entries(OWNED_PACKAGES)
      .filter(([owner]) => owner !== folder)
      .map(([owner, group]) => ({ group, message: `Only ${owner} knows this package.` })),
  ];
  if (folder === 'libs/engine') patterns.push({ group: ['@nestjs/*'], message: 'The engine is a library by itself.' });
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['**/dist', 'libs/engine/build', 'interface', '.nx']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-restricted-properties': [
        'error',
        {
          object: 'vi',
          property: 'mock',
          message: 'Test files share loaded modules, so it would hold only by chance.',
        },
      ],
    },
  },
  {
    files: ['{libs,services,apps}/*/src/**/*.{ts,tsx}', 'bench/src/**/*.ts'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  {
    files: ['apps/web/src/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Identifier, JSXIdentifier)[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML)$/]',
          message: "The page shows users' text, which must never be read as markup.",
        },
      ],
    },
  },
  {
    // AssemblyScript's integer literals are exact to 64 bits.
    files: ['libs/engine/assembly/**'],
    rules: { 'no-loss-of-precision': 'off' },
  },
  Object.entries(MAY_IMPORT).map(importRules),
);
