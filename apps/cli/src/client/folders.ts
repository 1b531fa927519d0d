import { type ClientSettings, resolvePath } from '@skerry/service/startup';
import { commandName, userDirectory } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, shellWord } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';

/** `skerry folders`. */
export async function listFolders(settings: ClientSettings): Promise<void> {
  const status = await connect(settings).folders();
  if (settings.json) return printJson(status);
  const { yellow } = colorsFor(process.stdout);
  console.log(`Following ${counted(status.folders.length, 'folder')}.`);
  for (const folder of status.folders) console.log(`  ${printable(folder)}`);
  for (const { path, files } of status.absent) {
    console.log(
      yellow(`${printable(path)} is missing, empty or unmounted. The index keeps its ${counted(files, 'file')}.`),
    );
    console.log(`  If they really are gone: ${commandName()} folders --forget ${printable(shellWord(path))}`);
  }
}

/** `skerry folders --forget`. */
export async function forgetFolder(folder: string, settings: ClientSettings): Promise<void> {
  const forgotten = await connect(settings).forgetFolder(resolvePath(userDirectory(), folder));
  if (settings.json) return printJson(forgotten);
  console.log(`Removing ${counted(forgotten.files, 'file')} of ${printable(forgotten.path)} from the index.`);
}
