import { CLIENT_SETTINGS, resolveSettings } from '@skerry/service/startup';
import { Command, InvalidArgumentError } from 'commander';
import { addCheck } from './check/command.js';
import { forgetFolder, listFolders } from './client/folders.js';
import { importFile, type ImportOptions } from './client/import.js';
import { listJobs, retryJobs } from './client/jobs.js';
import { search } from './client/search.js';
import { status } from './client/status.js';
import { addCompat } from './compat/commands.js';
import { examples } from './examples.js';
import { ExitCode } from './exit-code.js';
import { version } from './installation.js';
import { addClusterServices, addServe } from './server-commands.js';
import { addSettings, configOption, sourcesOf } from './setting-options.js';

const HELP_HINT = 'Add --help to see how it is used.';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function clientCommand(program: Command, name: string): Command {
  const command = program.command(name).addOption(configOption());
  addSettings(command, 'Options:', CLIENT_SETTINGS);
  return command;
}

const clientSettings = (command: Command) => resolveSettings(CLIENT_SETTINGS, sourcesOf(command));

function addSearch(program: Command): void {
  clientCommand(program, 'search')
    .summary('print the best matches for a query')
    .description('Prints the best matches for a query, from the index "files" unless --index names another.')
    .argument('<query...>', 'words, or Lucene syntax')
    .showHelpAfterError(`A query goes after -- if any of its words starts with a minus. ${HELP_HINT}`)
    .option('-n, --limit <n>', 'how many matches to print', wholeNumber, 10)
    .addHelpText(
      'after',
      examples(
        'skerry search finch beak',
        `skerry search '"natural selection" -darwin extension:pdf'`,
        "skerry search 'title:origin~1 year:[1850 TO 1900]' --index books --json",
      ),
    )
    .action(async (words: string[], { limit }: { limit: number }, command: Command) =>
      search(words.join(' '), limit, await clientSettings(command)),
    );
}

function addImport(program: Command): void {
  clientCommand(program, 'import')
    .summary('add the documents of a JSON, JSON Lines or CSV file')
    .description('Adds or replaces documents by "id". The index is named after the file unless --index names one.')
    .argument('<file>', 'JSON, JSON Lines or CSV, which may be gzipped; - reads standard input')
    .option('--charset <name>', "the file's encoding if it is not Unicode, such as windows-1252")
    .option(
      '--delimiter <sign>',
      'what parts the cells of CSV, such as semicolon or tab (default: judged from the file)',
    )
    .option('--decimal <point|comma>', 'the decimal mark of CSV, where 1.234 could be either')
    .option('--dates <dmy|mdy|ymd>', 'the order in dates of CSV, where 03/04/2025 could be either')
    .option('--header <line>', 'the line of CSV that names the columns (default: judged from the file)')
    .addHelpText(
      'after',
      examples(
        'skerry import books.jsonl',
        'skerry import sales.csv.gz --dates dmy',
        'cat dump.json | skerry import - --index books',
      ),
    )
    .action(async (file: string, options: ImportOptions, command: Command) =>
      importFile(file, options, await clientSettings(command)),
    );
}

function addStatus(program: Command): void {
  clientCommand(program, 'status')
    .summary('show the indexes, and what could not be indexed')
    .description('Shows each index, or the one that --index names, and what could not be indexed.')
    .addHelpText('after', examples('skerry status', 'skerry status --index files --url http://127.0.0.1:9000'))
    .action(async (_options: unknown, command: Command) => status(await clientSettings(command)));
}

function addFolders(program: Command): void {
  clientCommand(program, 'folders')
    .summary('show the folders, and confirm that an absent one is gone')
    .description(
      'Shows the folders, and those whose files are kept since they may be unmounted. In a cluster, ask the ingest.',
    )
    .option('--forget <path>', 'confirm that an absent folder is empty or gone, and remove its files from the index')
    .addHelpText('after', examples('skerry folders', 'skerry folders --forget /mnt/archive'))
    .action(async ({ forget }: { forget?: string }, command: Command) => {
      const settings = await clientSettings(command);
      await (forget === undefined ? listFolders(settings) : forgetFolder(forget, settings));
    });
}

function addJobs(program: Command): void {
  clientCommand(program, 'jobs')
    .summary('show the queue, and try failed jobs again')
    .description('Shows how many jobs wait and run, and why each failed one failed. In a cluster, ask an ingest.')
    .option('--retry', 'queue the failed jobs again now')
    .addHelpText('after', examples('skerry jobs', 'skerry jobs --retry --url http://127.0.0.1:9000'))
    .action(async ({ retry }: { retry?: true }, command: Command) =>
      (retry ? retryJobs : listJobs)(await clientSettings(command)),
    );
}

export function createProgram(): Command {
  const program = new Command('skerry')
    .description('Full-text search for folders and documents.')
    .version(version())
    .showHelpAfterError(HELP_HINT)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.usage))
    .addHelpText(
      'after',
      examples('skerry serve ~/Documents', 'skerry search tax return 2024', 'skerry import books.jsonl'),
    );
  for (const add of [
    addServe,
    addSearch,
    addImport,
    addStatus,
    addFolders,
    addJobs,
    addCheck,
    addClusterServices,
    addCompat,
  ])
    add(program);
  return program;
}
