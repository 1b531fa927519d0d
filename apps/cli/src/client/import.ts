import { open } from 'node:fs/promises';
import { parse } from 'node:path';
import type { Readable } from 'node:stream';
import type { CsvOptions } from '@skerry/api';
import type { BulkResponse } from '@skerry/client';
import { reasonOf, resolvePath, UserError } from '@skerry/service/startup';
import { ExitCode } from '../exit-code.js';
import { commandName, userDirectory } from '../installation.js';
import { isTerminal } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { type Progress, ProgressLine } from '../terminal/progress-line.js';
import { counted, grouped, shellWord } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';
import { type Invocation, nextCommand } from './invocation.js';

const LISTED_REJECTIONS = 20;
/** If every record fails, they most likely fail alike. */
const LISTED_IF_ALL_FAIL = 3;
const READ_BYTES = 256 * 1024;

const FORMATS = new Map<string, 'json' | 'json-lines' | 'csv'>([
  ['.json', 'json'],
  ['.jsonl', 'json-lines'],
  ['.ndjson', 'json-lines'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
  ['.tab', 'csv'],
  // Excel's "Unicode Text". The server sees for itself if such a file, or a pipe, holds JSON.
  ['.txt', 'csv'],
  ['.xls', 'csv'],
  ['.xlsx', 'csv'],
  ['.ods', 'csv'],
]);

/** As they were typed: the server checks them. */
export type ImportOptions = Partial<Record<'charset' | keyof CsvOptions, string>>;

interface Input {
  readonly content: Readable;
  readonly progress: () => Progress;
}

async function openInput(file: string): Promise<Input> {
  if (file === '-') return { content: process.stdin, progress: () => ({ text: 'Importing…' }) };
  const path = resolvePath(userDirectory(), file);
  const handle = await open(path).catch((error: unknown) => {
    throw new UserError(`Cannot read ${path}: ${reasonOf(error)}.`);
  });
  const stats = await handle.stat();
  if (stats.isDirectory()) {
    await handle.close();
    throw new UserError(`${path} is a folder. To search its files: ${commandName()} serve ${shellWord(file)}`);
  }
  const content = handle.createReadStream({ highWaterMark: READ_BYTES });
  const progress = (): Progress => {
    if (content.readableEnded) return { text: 'Waiting for the last documents to be indexed…', share: 1 };
    // A pipe has no size.
    if (stats.size === 0) return { text: 'Importing…' };
    const share = content.bytesRead / stats.size;
    return { text: `Importing: ${Math.floor(share * 100)}%`, share };
  };
  return { content, progress };
}

function report(
  { accepted, rejected, rejectedOmitted = 0, notices = [] }: BulkResponse,
  file: string,
  index: string,
  invocation: Invocation,
): void {
  const rejectedCount = rejected.length + rejectedOmitted;
  const listed = accepted > 0 ? LISTED_REJECTIONS : LISTED_IF_ALL_FAIL;
  for (const notice of notices) console.error(printable(`${file}: ${notice}`));
  for (const { line, detail } of rejected.slice(0, listed)) {
    console.error(printable(`${file}, line ${line}: ${detail}`));
  }
  if (rejectedCount > listed) console.error(`… and ${grouped(rejectedCount - listed)} more.`);
  const rejections = rejectedCount > 0 ? `, and rejected ${grouped(rejectedCount)}` : '';
  console.log(printable(`Imported ${counted(accepted, 'document')} into the index "${index}"${rejections}.`));
  if (accepted > 0 && isTerminal(process.stdout)) {
    console.log(`To search it: ${nextCommand(invocation, 'search', 'some words', '--index', index)}`);
  }
}

/** `skerry import`. It ends once the documents are searchable. */
export async function importFile(file: string, options: ImportOptions, invocation: Invocation): Promise<void> {
  if (file === '-' && !invocation.index) throw new UserError('Name the index for standard input with --index.');
  const { dir, name, ext } = parse(file.replace(/\.gz$/i, ''));
  const index = invocation.index ?? name;
  const format = file === '-' ? 'csv' : FORMATS.get(ext.toLowerCase());

  const { content, progress } = await openInput(file);
  const upload = connect(invocation)
    .index(index)
    .import(content, { ...(options as CsvOptions), format, wait: true });
  const response = await new ProgressLine(process.stderr).during(upload, progress);

  if (invocation.json) printJson(response);
  else report(response, file === '-' ? 'Input' : file, index, invocation);
  if (format === undefined && response.accepted === 0) {
    const serve = `${commandName()} serve ${printable(shellWord(dir || '.'))}`;
    console.error(`Only JSON, JSON Lines and CSV can be imported. To search other files, serve their folder: ${serve}`);
  }
  if (response.rejected.length > 0) process.exitCode = ExitCode.rejectedRecords;
}
