import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
const BUNDLE = join(ROOT, 'dist/skerry.js');

const modified = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lastBuild(): number {
  const workspaces = ['libs', 'services', 'apps'].flatMap((parent) =>
    readdirSync(join(ROOT, parent)).map((name) => join(ROOT, parent, name)),
  );
  const outputs = ['dist/.tsbuildinfo', 'dist/index.html', 'build/kernels.wasm'];
  return Math.max(...workspaces.flatMap((folder) => outputs.map((output) => modified(join(folder, output)))));
}

/** The bundle that users run, unless a workspace has since been built by itself. The bundle starts in half the time. */
export const MAIN = modified(BUNDLE) >= lastBuild() ? BUNDLE : join(ROOT, 'apps/cli/dist/main.js');
