import { CLIENT_SETTINGS, resolveSettings, SERVER_SETTINGS } from '@skerry/service/startup';
import type { Command } from 'commander';
import { examples } from '../examples.js';
import { addSettings, configOption, sourcesOf } from '../setting-options.js';

const CHECK_SETTINGS = {
  data: { ...SERVER_SETTINGS.data, help: 'the data directory of "skerry serve"' },
  store: { ...SERVER_SETTINGS.store, help: 'or a store, at s3://bucket/prefix or file:///folder' },
  index: { ...CLIENT_SETTINGS.index, help: 'check only this index' },
  json: { ...CLIENT_SETTINGS.json, help: 'print the report as JSON' },
};

const EXIT_CODES = `
Exit codes:
  0  sound, or repaired with nothing lost
  1  the check could not be made
  4  damaged
  5  repaired, and something was lost`;

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .summary('verify a store, and repair it on request')
    .description('Reads every object that the indexes need, and names what is damaged. Servers may run meanwhile.')
    .argument('[folder...]', 'the folders that "skerry serve" is given, if it has no --data')
    .addOption(configOption())
    .option('--repair', 'go back to a sound generation, or else leave out what is damaged; stop the servers first');
  addSettings(command, 'Options:', CHECK_SETTINGS);
  command
    .addHelpText('after', EXIT_CODES)
    .addHelpText(
      'after',
      examples(
        'skerry check ~/Documents',
        'skerry check --data ./index --repair',
        'skerry check --store s3://search/production',
      ),
    )
    .action(async (folders: string[], { repair = false }: { repair?: boolean }) => {
      const settings = await resolveSettings(CHECK_SETTINGS, sourcesOf(command));
      const { check } = await import('./check.js');
      await check({ ...settings, folders, repair });
    });
}
