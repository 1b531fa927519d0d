import { createRequire } from 'node:module';
import type * as Html from 'htmlparser2';
import { EditedText } from './edited-text.js';

/** Tags that can stand inside a word. Any other parts words. */
const INLINE_TAGS = new Set(
  `a abbr acronym b basefont bdi bdo big cite code del dfn em font i img input ins kbd label mark q s samp select small
   span strike strong sub sup textarea time tt u var wbr`.split(/\s+/),
);
const HIDDEN_TAGS = new Set(['script', 'style']);

const NO_BREAK_SPACE = 0xa0;
const ignore = (): void => undefined;

let parser: typeof Html | undefined;

/** Removes tags, comments, scripts and styles, and decodes entities. */
export function stripHtml(html: string): EditedText {
  parser ??= createRequire(import.meta.url)('htmlparser2') as typeof Html;
  const edited = new EditedText(html);
  let done = 0;
  let partsWords = false;
  let isHidden = false;

  function removeMarkupUpTo(start: number): void {
    if (start > done) edited.replace(done, start, partsWords ? '\n' : '');
    partsWords = false;
  }

  function onTag(start: number, end: number, opens: boolean): void {
    const name = html.slice(start, end).toLowerCase();
    partsWords ||= !INLINE_TAGS.has(name);
    if (HIDDEN_TAGS.has(name)) isHidden = opens;
  }

  const tokenizer = new parser.Tokenizer(
    { decodeEntities: true },
    {
      ontext(start, end) {
        if (isHidden) return;
        removeMarkupUpTo(start);
        done = end;
      },
      ontextentity(codePoint, end) {
        // A few entities stand for two characters, which come with the same end.
        const start = Math.max(done, html.lastIndexOf('&', end - 1));
        removeMarkupUpTo(start);
        edited.replace(start, end, codePoint === NO_BREAK_SPACE ? ' ' : String.fromCodePoint(codePoint));
        done = end;
      },
      oncdata(start, end, closerLength) {
        removeMarkupUpTo(start);
        done = end - closerLength;
      },
      onopentagname: (start, end) => onTag(start, end, true),
      onclosetag: (start, end) => onTag(start, end, false),
      onselfclosingtag: () => void (isHidden = false),
      onattribdata: ignore,
      onattribentity: ignore,
      onattribend: ignore,
      onattribname: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  removeMarkupUpTo(html.length);
  return edited;
}
