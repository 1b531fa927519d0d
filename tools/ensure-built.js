// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
// It runs before any dependency is installed, so it uses only Node itself.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
/** Folders at the top of a workspace that hold no source. */
const GENERATED = new Set(['node_modules', 'dist', 'build']);

const { workspaces } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

function subfolders(parent) {
  if (!existsSync(parent)) return [];
  const entries = readdirSync(parent, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => join(parent, entry.name));
}

const projects = workspaces
  .flatMap((pattern) => (pattern.endsWith('/*') ? subfolders(join(ROOT, pattern.slice(0, -2))) : join(ROOT, pattern)))
  .filter((folder) => existsSync(join(folder, 'package.json')));

function* sourceFiles(folder, leftOut = GENERATED) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (leftOut.has(entry.name) || entry.name.endsWith('.test.ts')) continue;
    if (entry.isDirectory()) yield* sourceFiles(join(folder, entry.name), new Set());
    else yield join(folder, entry.name);
  }
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * Runs an npm command, unless it last succeeded on the same inputs and its outputs are still there.
 * `isDone` says that npm has just done this step by itself, so that it only has to be recorded.
 */
function runIfStale({ step, doing, command, inputs, outputs, isDone = false }) {
  const stamp = join(ROOT, 'node_modules', `.skerry-${step}`);
  const current = fingerprint(inputs);
  if (isDone && outputs.every(existsSync)) writeFileSync(stamp, current);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === current) return;

  console.error(`${doing}…`);
  const result = spawnSync(command, { cwd: ROOT, shell: true, encoding: 'utf8', maxBuffer: Infinity });
  if (result.status !== 0) {
    console.error(`${result.stdout}${result.stderr}\n"${command}" failed: its output is above.`);
    process.exit(1);
  }
  writeFileSync(stamp, current);
}

const lockFile = join(ROOT, 'package-lock.json');
runIfStale({
  step: 'install',
  doing: 'Installing dependencies',
  command: 'npm ci --include=dev --ignore-scripts --no-audit --no-fund',
  inputs: [lockFile],
  outputs: [join(ROOT, 'node_modules/nx')],
  // npm runs `prepare` at the end of its own install, in a clone or for a git URL.
  isDone: process.env.npm_lifecycle_event === 'prepare' && ['ci', 'install'].includes(process.env.npm_command),
});
runIfStale({
  step: 'build',
  doing: 'Building skerry',
  command: 'npm run build',
  inputs: [
    lockFile,
    join(ROOT, 'tsconfig.base.json'),
    ...[...projects, join(ROOT, 'tools/package')].flatMap((folder) => [...sourceFiles(folder)]),
  ],
  outputs: [...projects.map((folder) => join(folder, 'dist')), join(ROOT, 'dist/skerry.js')],
});
