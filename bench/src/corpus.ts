// The reference corpus: three dictionaries and the Linux documentation, as JSON Lines.
import { createReadStream, createWriteStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { gunzipSync } from 'node:zlib';
import { filesMatching, type Packages } from './debian.js';
import { Random } from './random.js';

const DICTIONARIES = ['gcide', 'wn', 'foldoc'];
const DICTD_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SHORTEST_SECTION = 80;
/** A prime, so that each pass pairs the texts differently. */
const PAIRING_STRIDE = 7919;

interface Text {
  readonly source: string;
  readonly title: string;
  readonly body: string;
}

const dictionaryFile = (name: string, suffix: string): string => `/usr/share/dictd/${name}.${suffix}`;

function linuxFolders(): string[] {
  const releases = filesMatching('/usr/share/doc', /^linux-doc-\d/);
  return releases.map((release) => join(release, 'html/_sources')).filter((folder) => existsSync(folder));
}

export const CORPUS_PACKAGES: Packages = {
  ...Object.fromEntries(DICTIONARIES.map((name) => [`dict-${name}`, () => existsSync(dictionaryFile(name, 'index'))])),
  'linux-doc': () => linuxFolders().length > 0,
};

const dictdNumber = (digits: string): number =>
  [...digits].reduce((n, digit) => n * 64 + DICTD_DIGITS.indexOf(digit), 0);
const squeeze = (text: string): string => text.replace(/\s+/g, ' ').trim();

function* dictionaryEntries(source: string): Generator<Text> {
  const text = gunzipSync(readFileSync(dictionaryFile(source, 'dict.dz')));
  const seen = new Set<string>();
  for (const line of readFileSync(dictionaryFile(source, 'index'), 'utf8').split('\n')) {
    const [title = '', offset = '', size] = line.split('\t');
    // Entries named 00… describe the dictionary itself, and several headwords can share one entry.
    if (!size || title.startsWith('00') || seen.has(offset)) continue;
    seen.add(offset);
    const start = dictdNumber(offset);
    yield { source, title, body: squeeze(text.toString('utf8', start, start + dictdNumber(size))) };
  }
}

function* linuxSections(folder: string): Generator<Text> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  for (const path of paths.filter((name) => name.endsWith('.txt') && !name.startsWith('translations'))) {
    for (const section of readFileSync(join(folder, path), 'utf8').split(/\n(?=\S.*\n(?:={4,}|-{4,}|~{4,})\n)/)) {
      const [heading = ''] = section.split('\n', 1);
      const body = squeeze(section.replace(/[=~+-]{4,}/g, ' '));
      if (body.length >= SHORTEST_SECTION) yield { source: 'linux', title: squeeze(heading), body };
    }
  }
}

const middleOf = (body: string): number => body.indexOf(' ', body.length >> 1) + 1;

/** Each pass after the first joins halves of two real texts, so a larger corpus has real words and no exact copies. */
function* corpusLines(texts: readonly Text[], passes: number): Generator<string> {
  for (let pass = 0; pass < passes; pass++) {
    for (const [i, { source, title, body: own }] of texts.entries()) {
      const other = (texts[(i + pass * PAIRING_STRIDE) % texts.length] as Text).body;
      const body = pass === 0 ? own : own.slice(0, middleOf(own)) + other.slice(middleOf(other));
      yield `${JSON.stringify({ id: `d${pass * texts.length + i}`, source, title, body, length: body.length })}\n`;
    }
  }
}

/** Writes about 302,000 documents and 110 MB, times `scale`. */
export async function writeCorpus(path: string, scale: number): Promise<void> {
  const sources = [...DICTIONARIES.map(dictionaryEntries), ...linuxFolders().slice(0, 1).map(linuxSections)];
  const texts = sources.flatMap((source) => [...source]);
  // Alphabetical order would cluster every word's documents and flatter skipping.
  new Random(1).shuffle(texts);
  await pipeline(corpusLines(texts, scale), createWriteStream(path, { highWaterMark: 1 << 20, flush: true }));
}

export async function countDocuments(corpus: string): Promise<number> {
  let count = 0;
  for await (const line of createInterface(createReadStream(corpus))) if (line.trim() !== '') count++;
  return count;
}
