import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const PACKAGE_FILE = join(ROOT, 'package.json');

export const DOCS_FOLDER = join(ROOT, 'docs');

export function version(): string {
  return (JSON.parse(readFileSync(PACKAGE_FILE, 'utf8')) as { version: string }).version;
}

/** npm's variables are inherited by every descendant, so only these show that npm ran this very command. */
function isRunByOwnScript(): boolean {
  const { npm_package_json: packageFile, npm_lifecycle_event: script } = process.env;
  return packageFile === PACKAGE_FILE && (script === 'start' || script === 'skerry');
}

/** The folder in which the user typed the command. npm runs a script in the package's root instead. */
export function userDirectory(): string {
  return (isRunByOwnScript() && process.env.INIT_CWD) || process.cwd();
}

/** What this user would type to run another command. */
export function commandName(): string {
  return isRunByOwnScript() || process.env.npm_command === 'exec' ? 'npx skerry' : 'skerry';
}
