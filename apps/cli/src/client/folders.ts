import type { AbsentFolder, FoldersStatus } from '@skerry/api';
import { type ClientSettings, resolvePath } from '@skerry/service/startup';
import { commandName, userDirectory } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable, printableJson } from '../terminal/printable.js';
import { counted, shellWord } from '../terminal/wording.js';
import { Connection } from './connection.js';

/** `skerry folders`. */
export async function listFolders(settings: ClientSettings): Promise<void> {
  const { value, json } = await new Connection(settings).call<FoldersStatus>('GET', '/v1/folders');
  if (settings.json) return console.log(printableJson(json));
  const { yellow } = colorsFor(process.stdout);
  console.log(`Following ${counted(value.folders.length, 'folder')}.`);
  for (const folder of value.folders) console.log(`  ${printable(folder)}`);
  for (const { path, files } of value.absent) {
    console.log(
      yellow(`${printable(path)} is missing, empty or unmounted. The index keeps its ${counted(files, 'file')}.`),
    );
    console.log(`  If they really are gone: ${commandName()} folders --forget ${printable(shellWord(path))}`);
  }
}

/** `skerry folders --forget`. */
export async function forgetFolder(folder: string, settings: ClientSettings): Promise<void> {
  const body = { type: 'application/json', content: JSON.stringify({ path: resolvePath(userDirectory(), folder) }) };
  const { value, json } = await new Connection(settings).call<AbsentFolder>('POST', '/v1/folders/forget', body);
  const summary = `Removing ${counted(value.files, 'file')} of ${printable(value.path)} from the index.`;
  console.log(settings.json ? printableJson(json) : summary);
}
