import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../random.js';

const FILES_PER_FOLDER = 50;
const FOLDERS_PER_FOLDER = 40;
const EXTENSIONS = ['txt', 'md', 'js', 'html'];
const COMMON_WORDS =
  `the of and to in is that for it with as was on be by this from which have are not but they their would
about there when other people first water through before number report meeting letter house between during thought`.split(
    /\s+/,
  );
const SYLLABLES = 'ter ing con pro ment al ly re in tion ex able ness com per wor sta ish ful dis'.split(' ');

/** From 20 to 300 words, a third of them made up: some 170,000 distinct ones, of which the short are common. */
function textOf(random: Random): string {
  const rare = (): string => Array.from({ length: 2 + random.below(3) }, () => random.pick(SYLLABLES)).join('');
  const word = (): string => (random.below(3) === 0 ? rare() : random.pick(COMMON_WORDS));
  return Array.from({ length: 20 + random.below(281) }, (_, n) => word() + (n % 12 === 11 ? '.\n' : ' ')).join('');
}

/** Gives how many bytes it wrote. */
export function writeSmallFiles(root: string, count: number): number {
  const random = new Random(1);
  let bytes = 0;
  for (let file = 0; file < count; file++) {
    const number = Math.floor(file / FILES_PER_FOLDER);
    const folder = join(root, `group${Math.floor(number / FOLDERS_PER_FOLDER)}`, `folder${number}`);
    if (file % FILES_PER_FOLDER === 0) mkdirSync(folder, { recursive: true });
    const extension = random.pick(EXTENSIONS);
    const text = extension === 'html' ? `<!doctype html><p>${textOf(random)}` : textOf(random);
    writeFileSync(join(folder, `note${file}.${extension}`), text);
    bytes += text.length;
  }
  return bytes;
}

/** The least that any check for changes must do. */
export function plainWalk(folder: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (statSync(path).isDirectory()) plainWalk(path);
  }
}
