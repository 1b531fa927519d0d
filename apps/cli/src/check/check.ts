import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EngineError } from '@skerry/engine';
import { type DirectoryLock, lockDirectory } from '@skerry/engine/internal';
import { UserError } from '@skerry/service/startup';
import { checkStore, FolderStore, openObjectStore } from '@skerry/store';
import { ExitCode } from '../exit-code.js';
import { DOCS_FOLDER, userDirectory } from '../installation.js';
import { defaultDataDirectory } from '../serve/data-directory.js';
import { resolveFolders } from '../serve/folders.js';
import { printable, printableJson } from '../terminal/printable.js';
import { outcomeOf, reportLines } from './report-lines.js';

export interface CheckRequest {
  readonly folders: readonly string[];
  readonly data?: string;
  readonly store?: string;
  readonly index?: string;
  readonly json: boolean;
  readonly repair: boolean;
}

const EXIT_CODES = { sound: 0, repaired: 0, damaged: ExitCode.damaged, lost: ExitCode.repairedWithLoss };

export async function check(request: CheckRequest): Promise<void> {
  const { store: url, index, repair } = request;
  const data = url === undefined ? await dataDirectoryOf(request) : undefined;
  const objects = data ? new FolderStore(join(data, 'store')) : await openObjectStore(url!, { mustExist: true });
  const lock = repair && data ? await lockOutServers(data) : undefined;
  const directory = await mkdtemp(join(tmpdir(), 'skerry-check-'));
  try {
    const report = await checkStore(objects, { directory, index, repair });
    const outcome = outcomeOf(report);
    const lines = request.json
      ? [printableJson(JSON.stringify({ outcome, ...report }))]
      : reportLines(report, repair).map(printable);
    console.log(lines.join('\n'));
    process.exitCode = EXIT_CODES[outcome];
  } finally {
    await rm(directory, { recursive: true, force: true });
    await lock?.release();
  }
}

/** The one that `skerry serve` would take, given the same. */
async function dataDirectoryOf({ data, folders }: CheckRequest): Promise<string> {
  const path =
    data ?? defaultDataDirectory(await resolveFolders(folders.length > 0 ? folders : [DOCS_FOLDER], userDirectory()));
  if (existsSync(join(path, 'store'))) return path;
  const advice = 'Give the folders or the --data that "skerry serve" is given, or a --store.';
  throw new UserError(`There is no store in ${path}. ${advice}`);
}

async function lockOutServers(data: string): Promise<DirectoryLock> {
  try {
    return await lockDirectory(data);
  } catch (error) {
    if (!(error instanceof EngineError && error.code === 'index-locked')) throw error;
    throw new UserError(`The data directory ${data} is in use by another skerry. Stop that one before a repair.`);
  }
}
