import { CLIENT_SETTINGS, resolveSettings } from '@skerry/service/startup';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { examples } from '../examples.js';
import { addSettings, configOption, sourcesOf } from '../setting-options.js';
import { forgetFolder, listFolders } from './folders.js';
import { importFile, type ImportOptions } from './import.js';
import type { Invocation } from './invocation.js';
import { listJobs, retryJobs } from './jobs.js';
import { search, type SearchOptions } from './search.js';
import { status } from './status.js';
import { queryOf } from './typed-query.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function clientCommand(program: Command, name: string, { takesIndex = true } = {}): Command {
  const { index, json, ...server } = CLIENT_SETTINGS;
  const command = program.command(name);
  addSettings(command, 'Options:', { ...(takesIndex && { index }), json });
  addSettings(command, 'Which server:', server);
  return command.addOption(configOption().helpGroup('Which server:'));
}

async function invocationOf(command: Command): Promise<Invocation> {
  const sources = sourcesOf(command);
  return { ...(await resolveSettings(CLIENT_SETTINGS, sources)), flags: sources.flags };
}

export function addSearch(program: Command): void {
  clientCommand(program, 'search')
    .summary('print the best matches for a query')
    .description('Prints the best matches for a query, from the index "files" unless --index names another.')
    .argument('<query...>', 'words, or Lucene syntax')
    .option('-n, --limit <n>', 'how many matches to print', wholeNumber, 10)
    .option('--sort <fields>', 'order by these and not by score; a minus reverses, as in -modified,id')
    .addOption(
      new Option('--syntax <name>', 'how to read the query; without it, what lucene refuses is read as simple').choices(
        ['lucene', 'simple'],
      ),
    )
    .addHelpText(
      'after',
      examples(
        'skerry search finch beak',
        'skerry search "natural selection" -darwin extension:pdf',
        'skerry search invoice --sort -modified -n 3',
        "skerry search 'title:origin~1 year:[1850 TO 1900]' --index books --json",
      ),
    )
    .action(async (words: string[], options: SearchOptions, command: Command) =>
      search(queryOf(words), options, await invocationOf(command)),
    );
}

export function addImport(program: Command): void {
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
      importFile(file, options, await invocationOf(command)),
    );
}

export function addStatus(program: Command): void {
  clientCommand(program, 'status')
    .summary('show the indexes, and what could not be indexed')
    .description('Shows each index, or the one that --index names, and what could not be indexed.')
    .addHelpText('after', examples('skerry status', 'skerry status --index files --url http://127.0.0.1:9000'))
    .action(async (_options: unknown, command: Command) => status(await invocationOf(command)));
}

export function addFolders(program: Command): void {
  clientCommand(program, 'folders', { takesIndex: false })
    .summary('show the folders, and confirm that an absent one is gone')
    .description(
      'Shows the folders, and those whose files are kept since they may be unmounted. In a cluster, ask the ingest.',
    )
    .option('--forget <path>', 'confirm that an absent folder is empty or gone, and remove its files from the index')
    .addHelpText('after', examples('skerry folders', 'skerry folders --forget /mnt/archive'))
    .action(async ({ forget }: { forget?: string }, command: Command) => {
      const invocation = await invocationOf(command);
      await (forget === undefined ? listFolders(invocation) : forgetFolder(forget, invocation));
    });
}

export function addJobs(program: Command): void {
  clientCommand(program, 'jobs', { takesIndex: false })
    .summary('show the queue, and try failed jobs again')
    .description('Shows how many jobs wait and run, and why each failed one failed. In a cluster, ask an ingest.')
    .option('--retry', 'queue the failed jobs again now')
    .addHelpText('after', examples('skerry jobs', 'skerry jobs --retry --url http://127.0.0.1:9000'))
    .action(async ({ retry }: { retry?: true }, command: Command) =>
      (retry ? retryJobs : listJobs)(await invocationOf(command)),
    );
}
