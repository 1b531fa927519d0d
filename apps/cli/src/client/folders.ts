import { resolvePath } from '@skerry/service/startup';
import { userDirectory } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';
import { type Invocation, nextCommand } from './invocation.js';

/** `skerry folders`. */
export async function listFolders(invocation: Invocation): Promise<void> {
  const status = await connect(invocation).folders();
  if (invocation.json) return printJson(status);
  const { yellow } = colorsFor(process.stdout);
  console.log(`Following ${counted(status.folders.length, 'folder')}.`);
  for (const folder of status.folders) console.log(`  ${printable(folder)}`);
  for (const { path, files } of status.absent) {
    console.log(
      yellow(`${printable(path)} is missing, empty or unmounted. The index keeps its ${counted(files, 'file')}.`),
    );
    console.log(`  If they really are gone: ${nextCommand(invocation, 'folders', '--forget', path)}`);
  }
}

/** `skerry folders --forget`. */
export async function forgetFolder(folder: string, invocation: Invocation): Promise<void> {
  const forgotten = await connect(invocation).forgetFolder(resolvePath(userDirectory(), folder));
  if (invocation.json) return printJson(forgotten);
  console.log(`Removing ${counted(forgotten.files, 'file')} of ${printable(forgotten.path)} from the index.`);
}
