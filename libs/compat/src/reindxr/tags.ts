import type { Query } from '@skerry/engine';
import { clausesOn } from '@skerry/engine/internal';
import { markUp, type Span } from '../markup.js';
import { CONTENTS } from './fields.js';

export interface Tag extends Span {
  /** Numbers the query's distinct words, phrases and patterns. */
  readonly clause: number;
}

export interface TaggedText {
  readonly text: string;
  /** They ascend, and do not overlap. */
  readonly tags: readonly Tag[];
}

export interface TagStyle {
  readonly className: string;
  readonly raw: boolean;
}

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Makes a tag of each marked word, and one tag of the words of a phrase that stand next to each other. */
export function tagsOf(text: string, marks: readonly Tag[], query: Query): Tag[] {
  const lengths = clausesOn(query, CONTENTS).map((clause) => (clause.kind === 'phrase' ? clause.words.length : 1));
  const tags: Tag[] = [];
  let words = 0;
  for (const { start, end, clause } of marks) {
    const last = tags.at(-1);
    words = last?.clause === clause && words < (lengths[clause] ?? 1) ? words + 1 : 1;
    if (last && words > 1 && !WORD_CHARACTER.test(text.slice(last.end, start)))
      tags[tags.length - 1] = { ...last, end };
    else tags.push({ start, end, clause });
  }
  return tags;
}

export function htmlOf({ text, tags }: TaggedText, { className, raw }: TagStyle): string {
  return markUp(text, tags, ({ clause }) => [`<span class="${className}${clause}">`, '</span>'], { raw });
}
