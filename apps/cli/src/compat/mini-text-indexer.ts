import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { FOLDER_SETTINGS, MINI_TEXT_INDEXER_SETTINGS } from '@skerry/service/startup';
import { type Command, Option } from 'commander';
import { examples } from '../examples.js';
import { userDirectory } from '../installation.js';
import { runStandIn } from './run-stand-in.js';
import { SERVICE_GROUPS, StandInCommand } from './stand-in-command.js';

/** Mini Text Indexer leaves nothing on disk. */
function temporaryData(): string {
  const path = mkdtempSync(join(tmpdir(), 'skerry-mini-text-indexer-'));
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
  // A closed terminal would end the process with no `exit` event. The status is the one that a shell would show.
  process.once('SIGHUP', () => process.exit(128 + constants.signals.SIGHUP));
  return path;
}

async function run({ ip, loglevel }: { ip?: string; loglevel?: string }, command: StandInCommand): Promise<void> {
  // To Go, no address is every address.
  const given = await command.settings({ host: ip === '' ? '0.0.0.0' : ip, logLevel: loglevel });
  const { miniTextIndexerRoutes, planRoots, readConfig } = await import('@skerry/compat/mini-text-indexer');
  const config = await readConfig(join(userDirectory(), 'config.json'));
  const { roots, warnings } = await planRoots(config, userDirectory());
  await runStandIn({
    name: 'Mini Text Indexer',
    settings: {
      ...given,
      miniTextIndexerIndex: undefined,
      pattern: config.textPatterns,
      data: given.data ?? temporaryData(),
    },
    folders: [...new Set(roots.map(({ path }) => path))],
    folderPlans: roots,
    example: '/search?term=part',
    addRoutes(app, context) {
      for (const warning of [...config.warnings, ...warnings]) context.log.warn(warning);
      return miniTextIndexerRoutes(roots)(app, context);
    },
  });
}

export function addMiniTextIndexer(compat: Command): void {
  const { include, exclude } = FOLDER_SETTINGS;
  const command = new StandInCommand('mini-text-indexer', {
    defaults: { port: '8999', noDefaultExcludes: 'true' },
    groups: { 'Answers:': MINI_TEXT_INDEXER_SETTINGS, 'Folders:': { include, exclude }, ...SERVICE_GROUPS },
    configFlag: '--settings',
    singleDash: true,
  });
  command
    .copyInheritedSettings(compat)
    .summary('keep the matches of regular expressions, as ./config.json says')
    .description(
      'Scans the paths of ./config.json, follows their changes, and answers /search, /getterm and /version. ' +
        'A flag may have one dash or two. The index is temporary unless --data names a place for it.',
    )
    .option('--ip <address>', 'the same as --host')
    .addOption(new Option('--loglevel <level>', 'the same as --log-level').choices(['debug', 'info']))
    .addHelpText('after', examples('skerry compat mini-text-indexer -port 9000 --exclude node_modules'))
    .action(run);
  compat.addCommand(command);
}
