// Joins the built workspaces into dist/, which the package holds and the command runs. npm would not install the
// workspaces with the package, and Node loads a few large files much sooner than a thousand small ones.
// What package.json has under "dependencies" stays outside. Any other package that the code imports is bundled.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { licences } from './licences.js';
import { DIST, isThirdParty, ROOT } from './paths.js';
import { referencedFiles, shortName } from './referenced-files.js';

const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(
  readFileSync(join(ROOT, 'package.json'), 'utf8'),
);
const installed = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });

/** After the last of our modules in it, so that a stack trace says something. */
function chunkName({ moduleIds }) {
  const name = moduleIds.map(shortName).findLast(Boolean) ?? 'packages';
  return `${name.replace(/(\/index)?\.js$/, '').replaceAll('/', '-')}.[hash].js`;
}

function onLog(level, log, report) {
  // Nest tries to load several packages that it can do without.
  if (log.code === 'UNRESOLVED_IMPORT' && !isThirdParty(log.id)) report('error', log);
  else if (log.code !== 'PLUGIN_TIMINGS' && !(log.id && isThirdParty(log.id))) report(level, log);
}

rmSync(DIST, { recursive: true, force: true });
await build([
  {
    cwd: ROOT,
    input: { skerry: 'apps/cli/dist/main.js', engine: 'libs/engine/dist/index.js' },
    platform: 'node',
    external: installed.map((name) => new RegExp(`^${name}(/|$)`)),
    plugins: [referencedFiles(), licences()],
    onLog,
    output: { dir: DIST, chunkFileNames: chunkName, comments: false },
  },
  // By itself, so that it shares no file with code that needs Node.
  { cwd: ROOT, input: { client: 'libs/client/dist/index.js' }, platform: 'neutral', output: { dir: DIST } },
]);
chmodSync(join(DIST, 'skerry.js'), 0o755);
