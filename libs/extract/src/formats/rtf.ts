import type { Content } from '../extraction.js';
import { loadCodePages } from '../text/charsets.js';
import { joinLines } from '../text/text-builder.js';
import { type RtfToken, rtfTokens } from './rtf-tokens.js';

/** Where a group's text goes. An aside is anchored inside a sentence, so its text follows the body. */
type Destination = 'body' | 'aside' | 'title' | 'author' | 'fonts' | 'none';

const DESTINATIONS = tableOf<Destination>([
  ['aside', 'header headerl headerr headerf footer footerl footerr footerf footnote annotation shptxt dptxbxtext'],
  ['title', 'title'],
  ['author', 'author'],
  ['fonts', 'fonttbl'],
  ['none', 'colortbl stylesheet info pict nonshppict objdata fldinst sp shprslt listtext pntext xe tc NeXTGraphic'],
]);
/** Marked `\*` as safe to skip, but holding text that is shown. */
const ENTERED = new Set(['shpinst', 'do', 'ud']);

const CHARACTERS = tableOf([
  ['\n', 'par line sect page column row nestrow'],
  ['\t', 'tab cell nestcell'],
  [' ', '~ emspace enspace qmspace'],
  ['-', '_'],
  ['—', 'emdash'],
  ['–', 'endash'],
  ['•', 'bullet'],
  ['‘', 'lquote'],
  ['’', 'rquote'],
  ['“', 'ldblquote'],
  ['”', 'rdblquote'],
]);

/** The code page of each `\fcharset`. A font with any other uses the document's. */
const FONT_CODE_PAGES = new Map([
  [0, 1252],
  [77, 10000],
  [128, 932],
  [129, 949],
  [134, 936],
  [136, 950],
  [161, 1253],
  [162, 1254],
  [163, 1258],
  [177, 1255],
  [178, 1256],
  [186, 1257],
  [204, 1251],
  [222, 874],
  [238, 1250],
  [254, 437],
  [255, 850],
]);
const DOCUMENT_CODE_PAGES = new Map(Object.entries({ mac: 10000, pc: 437, pca: 850 }));

/** What a group inherits from the one around it. */
interface Group {
  destination: Destination;
  font?: number;
  /** How many bytes follow each `\u`, for readers that lack Unicode. */
  fallbackLength: number;
  deleted: boolean;
  /** Inside a group that is skipped with all that it holds. */
  skipped: boolean;
  /** Inside `\upr`, whose text stands twice: in a code page, and then under `\ud` in Unicode. */
  awaitsUnicode: boolean;
}

export async function readRtf(bytes: Buffer): Promise<Content> {
  const reader = new RtfReader(await loadCodePages());
  for (const token of rtfTokens(bytes.toString('latin1'))) reader.take(token);
  return reader.finish();
}

class RtfReader {
  private readonly texts: Record<Destination, string> = {
    body: '',
    aside: '',
    title: '',
    author: '',
    fonts: '',
    none: '',
  };
  private readonly outer: Group[] = [];
  private group: Group = {
    destination: 'body',
    fallbackLength: 1,
    deleted: false,
    skipped: false,
    awaitsUnicode: false,
  };
  private readonly fontCodePages = new Map<number | undefined, number | undefined>();
  private defaultFont?: number;
  private codePage = 1252;
  /** Bytes not yet decoded. Those of one character may come as several tokens. */
  private pending = '';
  private fallbackLeft = 0;
  private afterStar = false;

  constructor(private readonly decode: (bytes: Buffer, codePage: number) => string) {}

  take(token: RtfToken): void {
    if (token.kind === 'bytes') {
      if (this.isShown()) this.pending += token.bytes.slice(this.fallbackLeft);
      this.fallbackLeft = Math.max(0, this.fallbackLeft - token.bytes.length);
      return;
    }
    // A fallback may be a named character. White space is kept, in case the writer gave no fallback.
    if (this.fallbackLeft > 0 && token.kind === 'word' && CHARACTERS.get(token.word)?.trim()) {
      this.fallbackLeft--;
      return;
    }
    this.flush();
    this.fallbackLeft = 0;
    if (token.kind === 'word') {
      if (!this.group.skipped) this.word(token.word, token.parameter);
    } else if (token.kind === 'open') {
      this.outer.push({ ...this.group });
    } else {
      this.group = this.outer.pop() ?? this.group;
    }
  }

  finish(): Content {
    this.flush();
    const { body, aside, title, author } = this.texts;
    return { text: joinLines([body, aside]), title, author };
  }

  private word(word: string, parameter?: number): void {
    const destination = DESTINATIONS.get(word);
    if (this.afterStar && !destination && !ENTERED.has(word)) this.group.skipped = true;
    this.afterStar = word === '*';

    if (destination) {
      this.group.destination = destination;
      // Of the groups that are not shown, only the document's properties have parts that we want.
      if (destination === 'none' && word !== 'info') this.group.skipped = true;
      if (destination === 'aside') this.texts.aside += '\n';
    } else if (CHARACTERS.has(word)) {
      this.write(CHARACTERS.get(word) ?? '');
    } else if (word === 'u') {
      this.write(String.fromCharCode(parameter ?? 0));
      this.fallbackLeft = this.group.fallbackLength;
    } else {
      this.set(word, parameter);
    }
  }

  private set(word: string, parameter?: number): void {
    const { group } = this;
    if (word === 'f') group.font = parameter;
    else if (word === 'uc') group.fallbackLength = Math.max(0, parameter ?? 1);
    else if (word === 'deleted') group.deleted = parameter !== 0;
    else if (word === 'plain') Object.assign(group, { font: undefined, deleted: false });
    else if (word === 'upr' || word === 'ud') group.awaitsUnicode = word === 'upr';
    else if (word === 'deff') this.defaultFont = parameter;
    else if (word === 'fcharset') this.fontCodePages.set(group.font, FONT_CODE_PAGES.get(parameter ?? 0));
    else if (word === 'cpg') this.fontCodePages.set(group.font, parameter);
    else if (word === 'ansicpg') this.codePage = parameter || this.codePage;
    else this.codePage = DOCUMENT_CODE_PAGES.get(word) ?? this.codePage;
  }

  private isShown(): boolean {
    return !this.group.skipped && !this.group.deleted && !this.group.awaitsUnicode;
  }

  private write(text: string): void {
    if (this.isShown()) this.texts[this.group.destination] += text;
  }

  private flush(): void {
    if (!this.pending) return;
    const { destination, font = this.defaultFont } = this.group;
    const inFont = destination === 'body' || destination === 'aside';
    const codePage = (inFont ? this.fontCodePages.get(font) : undefined) ?? this.codePage;
    this.write(this.decode(Buffer.from(this.pending, 'latin1'), codePage));
    this.pending = '';
  }
}

/** Maps each of the space-separated words to the value before them. */
function tableOf<Value extends string>(rows: [Value, string][]): Map<string, Value> {
  return new Map(rows.flatMap(([value, words]) => words.split(' ').map((word) => [word, value] as const)));
}
