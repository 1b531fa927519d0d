import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import {
  FOLDER_SETTINGS,
  MARKUP_SETTINGS,
  reasonOf,
  REINDXR_SETTINGS,
  resolvePath,
  UserError,
} from '@skerry/service/startup';
import type { Command } from 'commander';
import { examples } from '../examples.js';
import { userDirectory } from '../installation.js';
import { resolveFolders } from '../serve/folders.js';
import type { ReindxrRun } from './run-reindxr.js';
import { SERVICE_GROUPS, StandInCommand } from './stand-in-command.js';

const OWNER_ONLY = 0o700;

const VARIABLES = `
Without folders, and for start and stop, these variables name the directories, which are made when missing:
  DATA_DIR   the documents (default: ~/.reindxr/data)
  INDEX_DIR  the index (default: ~/.reindxr/index)
  LOGS_DIR   reindxr.log (default: ~/.reindxr/logs)
  PIDS_DIR   reindxr.pid (default: ~/.reindxr/pids)`;

async function directory(name: 'data' | 'index' | 'logs' | 'pids'): Promise<string> {
  const variable = `${name.toUpperCase()}_DIR`;
  const path = resolvePath(userDirectory(), process.env[variable] || `~/.reindxr/${name}`);
  await mkdir(path, { recursive: true, mode: name === 'data' ? undefined : OWNER_ONLY }).catch((error: unknown) => {
    throw new UserError(`Cannot make the directory ${path} (${variable}): ${reasonOf(error)}.`);
  });
  return path;
}

async function prepare(command: StandInCommand, [data, index, port]: readonly string[]): Promise<ReindxrRun> {
  if (index === '') throw new UserError('The name of the index folder is empty.');
  if (port !== undefined && !/^\d+$/.test(port)) throw new UserError(`serverPort must be a number, not "${port}".`);
  const given = await command.settings({ port });
  const folders = await resolveFolders([data ?? (await directory('data'))], userDirectory());
  // In a folder of its own, it leaves reindxr's index as it is, for whoever wants to go back.
  const own = given.data ?? join(resolvePath(userDirectory(), index ?? (await directory('index'))), 'skerry');
  return { settings: { ...given, reindxrIndex: undefined, data: own }, folders };
}

async function run(command: StandInCommand): Promise<void> {
  const { args } = command;
  if (args.length !== 1) {
    const { runReindxr } = await import('./run-reindxr.js');
    return runReindxr(await prepare(command, args));
  }
  const { startReindxr, stopReindxr } = await import('./reindxr-control.js');
  if (args[0] === 'stop') return stopReindxr(await directory('pids'));
  if (args[0] !== 'start') command.error('error: give the index folder after the data folder, or "start" or "stop"');
  await startReindxr({ ...(await prepare(command, [])), pids: await directory('pids') }, await directory('logs'));
}

export function addReindxr(compat: Command): void {
  const { include, exclude } = FOLDER_SETTINGS;
  const command = new StandInCommand('reindxr', {
    defaults: { noDefaultExcludes: 'true' },
    groups: {
      'Answers:': { ...REINDXR_SETTINGS, ...MARKUP_SETTINGS },
      'Folders:': { include, exclude },
      ...SERVICE_GROUPS,
    },
  });
  command
    .copyInheritedSettings(compat)
    .summary('search a folder of documents, with snippets and highlights')
    .description(
      'Keeps an index in step with a folder, and answers /search, /snippets and /hl. ' +
        '"start" runs it in the background, and "stop" ends that.',
    )
    .usage('[dataFolder indexFolder [serverPort] | start | stop] [options]')
    .argument('[dataFolder]', 'the documents')
    .argument('[indexFolder]', 'where the index is kept, in the folder "skerry"')
    .argument('[serverPort]', 'the same as --port')
    .addHelpText('after', VARIABLES)
    .addHelpText(
      'after',
      examples('skerry compat reindxr ~/Documents ~/index 8123', 'DATA_DIR=~/Documents skerry compat reindxr start'),
    )
    .action(() => run(command));
  compat.addCommand(command);
}
