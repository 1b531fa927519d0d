// Saxon is an optional peer. The package xslt3 is its compiler, and brings saxon-js, which runs what was compiled.
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isWithin } from '../../confinement.js';

type Access = (target: unknown, ...more: unknown[]) => unknown;

interface Platform {
  readFile: Access;
  resourcePromise: Access;
  makeHttpRequest: Access;
  writeFileSync: Access;
  writeFileAsync: Access;
}

/** The part of saxon-js that is used here. It has no typings. */
export interface Saxon {
  readonly XError: new (message: string, code: string) => Error;
  getPlatform(): Platform;
  transform(options: object, mode: 'sync'): { principalResult: string | null };
}

const packages = createRequire(import.meta.url);

/** The path of the compiler's command, if it is installed. */
export function findCompiler(): string | undefined {
  try {
    return packages.resolve('xslt3/xslt3.js');
  } catch {
    return undefined;
  }
}

/** `target` is a path or a URL. */
function isFileIn(folder: string, target: string): boolean {
  const isPath = !/^[a-z][\w+.-]+:/i.test(target);
  if (!isPath && !/^file:\/(\/\/)?[^/]/.test(target)) return false;
  return isWithin(isPath ? resolve(target) : fileURLToPath(target), folder);
}

/**
 * Saxon, cut off from the network and the disk for the rest of this process. Only while compiling may it read the
 * folder of `files.template`, for what that includes, and write `files.output`.
 */
export function confinedSaxon(files?: { readonly template: string; readonly output: string }): Saxon {
  const saxon = createRequire(findCompiler()!)('saxon-js') as Saxon;
  const platform = saxon.getPlatform();
  function confine(name: keyof Platform, folder?: string): void {
    const access = platform[name].bind(platform);
    platform[name] = (given, ...more) => {
      const { file, location, href } = Object(given) as Record<string, unknown>;
      const target = String(file ?? location ?? href ?? given);
      if (folder !== undefined && isFileIn(folder, target)) return access(given, ...more);
      throw new saxon.XError(`A template may not read or write ${target}`, 'FODC0002');
    };
  }
  for (const name of ['readFile', 'resourcePromise'] as const) confine(name, files && dirname(files.template));
  for (const name of ['writeFileSync', 'writeFileAsync'] as const) confine(name, files && dirname(files.output));
  confine('makeHttpRequest');
  return saxon;
}
