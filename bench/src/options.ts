import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { USUAL_METHOD } from './best-times.js';

export interface Options {
  readonly corpus?: string;
  readonly queries?: readonly string[];
  readonly scale: number;
  readonly seed: number;
  readonly warmUpMs: number;
  readonly only?: 'skerry' | 'lucene';
  readonly updated?: boolean;
  readonly libraries?: boolean;
  readonly features?: boolean;
  readonly json?: boolean;
}

export function wholeNumber(text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 9999999.');
}

export function existingFile(path: string): string {
  // npm runs a script in the project's root, wherever the command was typed.
  const file = resolve(process.env.INIT_CWD ?? '', path);
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  throw new InvalidArgumentError(`There is no file ${file}.`);
}

/** Prints help or a mistake and exits, or gives the options. */
export function parseOptions(): Options {
  return new Command('npm run bench --')
    .description("Times skerry's engine and Lucene, one after the other, on the same documents and queries.")
    .option(
      '--corpus <file>',
      'JSON Lines of {id, source, title, body, length}; default: built from Debian packages',
      existingFile,
    )
    .option(
      '--queries <file>',
      'lines of KIND, a tab and QUERY; may be repeated; default: 720 drawn from the corpus',
      (path, earlier: string[] = []) => [...earlier, existingFile(path)],
    )
    .addOption(
      new Option('--scale <n>', 'build a corpus n times as large')
        .argParser(wholeNumber)
        .default(1)
        .conflicts('corpus'),
    )
    .addOption(new Option('--seed <n>', 'draw other queries').argParser(wholeNumber).default(1).conflicts('queries'))
    .addOption(new Option('--only <side>', 'run one side, with no check of its answers').choices(['skerry', 'lucene']))
    .option('--warm-up-ms <n>', 'how long each side searches before it is timed', wholeNumber, USUAL_METHOD.warmUpMs)
    .option('--updated', 'search ten unmerged segments, after every tenth document has been replaced')
    .addOption(new Option('--libraries', 'also time MiniSearch and Orama').conflicts(['only', 'updated']))
    .option('--features', 'also time sorts, facets, groups, geo queries and highlights, on indexes of their own')
    .option('--json', 'end with the figures as one line of JSON')
    .parse()
    .opts<Options>();
}
