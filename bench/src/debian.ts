import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { BenchError } from './bench-error.js';

/** Debian packages by name, each with a check that what the benchmark needs of it is there. */
export type Packages = Readonly<Record<string, () => boolean>>;

export function filesMatching(folder: string, pattern: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

export function isOnPath(command: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, command)));
}

export function requirePackages(packages: Packages): void {
  const missing = Object.entries(packages).flatMap(([name, isInstalled]) => (isInstalled() ? [] : name));
  if (missing.length === 0) return;
  const command = `apt-get install --no-install-recommends ${missing.join(' ')}`;
  throw new BenchError(`The benchmark needs Debian packages that are missing. As root, run: ${command}`);
}
