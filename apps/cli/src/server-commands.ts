import {
  FOLDER_SETTINGS,
  LIMIT_SETTINGS,
  SERVER_SETTINGS,
  STAND_IN_SETTINGS,
  TUNING_SETTINGS,
} from '@skerry/service/startup';
import type { Command } from 'commander';
import { examples } from './examples.js';
import type { Role } from './serve/role.js';
import { addSettings, configOption, sourcesOf } from './setting-options.js';

const SHARED = '--store s3://bucket/prefix --redis redis://127.0.0.1:6379';

/** Every server takes every setting, so that one config file can serve a whole cluster. */
function serverCommand(program: Command, role: Role): Command {
  const command = program
    .command(role)
    .addOption(configOption())
    .addHelpText('after', '\nEach flag is also a variable: --api-key is SKERRY_API_KEY.')
    .action(async () => {
      const { serve } = await import('./serve/serve.js');
      await serve(role, command.args, sourcesOf(command));
    });
  addSettings(command, 'Server:', SERVER_SETTINGS);
  addSettings(command, 'Folders:', FOLDER_SETTINGS);
  addSettings(command, 'Tuning:', TUNING_SETTINGS);
  addSettings(command, 'Limits:', LIMIT_SETTINGS);
  addSettings(command, 'Routes of other servers:', STAND_IN_SETTINGS);
  return command;
}

export function addServe(program: Command): void {
  serverCommand(program, 'serve')
    .summary('index folders, keep up with their changes, and answer searches')
    .description('Runs all of skerry in one process, and keeps the index "files" in step with the folders.')
    .argument('[folder...]', "folders to search (default: skerry's own manual)")
    .addHelpText('after', examples('skerry serve ~/Documents', 'skerry serve notes papers --port 9000 --data ./index'));
}

export function addClusterServices(program: Command): void {
  serverCommand(program, 'ingest')
    .summary("take a cluster's writes, and watch its folders")
    .description('Takes documents and watches folders, appends the changes to the log, and queues jobs for indexers.')
    .argument('[folder...]', 'folders to keep the index "files" in step with')
    .addHelpText('after', examples(`skerry ingest ~/Documents ${SHARED}`));
  serverCommand(program, 'indexer')
    .summary("build and merge a cluster's segments")
    .description('Takes jobs from the queue, builds, commits and merges segments, and deletes what nothing needs.')
    .addHelpText('after', examples(`skerry indexer --port 8124 ${SHARED}`));
  serverCommand(program, 'searcher')
    .summary("answer a cluster's searches")
    .description('Keeps a copy of the indexes on its own disk, follows their commits, and answers searches.')
    .addHelpText('after', examples(`skerry searcher --port 8125 ${SHARED}`));
}
