import { opendir, realpath } from 'node:fs/promises';
import { reasonOf, resolvePath, UserError } from '@skerry/service/startup';

async function checkFolder(path: string): Promise<string> {
  try {
    await (await opendir(path)).close();
    return await realpath(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new UserError(`The folder ${path} does not exist.`);
    if (code === 'ENOTDIR') throw new UserError(`${path} is not a folder. Name the folder that holds it.`);
    throw new UserError(`Cannot read the folder ${path}: ${reasonOf(error)}.`);
  }
}

/** The real paths of the folders, each once and in order, so that one set is the same however it was typed. */
export async function resolveFolders(typed: readonly string[], cwd: string): Promise<string[]> {
  const folders = new Set<string>();
  for (const folder of typed) {
    // An unset shell variable must not turn into "everything here".
    if (folder === '') throw new UserError('The name of a folder is empty.');
    folders.add(await checkFolder(resolvePath(cwd, folder)));
  }
  return [...folders].sort();
}
