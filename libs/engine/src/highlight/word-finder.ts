// Highlighting looks for a few words among many. Each thread numbers the words that it has met and remembers their
// terms, so a word seldom has to become a string or be stemmed, and the kernel skips those that a query has refused.
import type { Token, WordAnalysis } from '../analysis/analyzer.js';
import { WordReader } from '../analysis/words.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';

/** Past this much of the kernels' memory, which is some 65,000 words, the vocabulary starts afresh. */
const MAX_VOCABULARY_BYTES = 4 << 20;
/** More than fit in that, plus a window. Arrays of this length are made once, so that they never turn sparse. */
const MAX_WORDS = 80_000;

type WordMap = (word: string) => string | undefined;

class Vocabulary {
  readonly pointer = kernels.newVocabulary();
  /** Askers are numbered from 1. */
  lastAsker = 0;
  private readonly results = new WeakMap<object, (string | null | undefined)[]>();

  /** What a function gives for each word's number: `null` for no term, and `undefined` while it is not known. */
  resultsOf(key: object): (string | null | undefined)[] {
    let results = this.results.get(key);
    if (!results) this.results.set(key, (results = new Array<undefined>(MAX_WORDS)));
    return results;
  }
}

let current: Vocabulary | undefined;

function vocabularyWithRoom(): Vocabulary {
  if (current && kernels.vocabularyBytes(current.pointer) < MAX_VOCABULARY_BYTES && current.lastAsker < 2 ** 30) {
    return current;
  }
  if (current) kernels.freeVocabulary(current.pointer);
  current = new Vocabulary();
  heap.refresh();
  return current;
}

/** Finds the words of texts that one query wants. */
export class WordFinder<Meaning> {
  private vocabulary: Vocabulary | undefined;
  private asker = 0;

  /** `meaningOf` gives `undefined` for a word that is not wanted. It must be pure, and split no text. */
  constructor(
    private readonly analysis: WordAnalysis,
    private readonly stem: WordMap | undefined,
    private readonly meaningOf: (term: string, stem: string) => Meaning | undefined,
  ) {}

  /** Gives the number of all the text's words, or `undefined` once `visit` has given false. A token has its stem. */
  find(text: string, visit: (token: Token, meaning: Meaning) => boolean): number | undefined {
    const reader = new WordReader(text, this.analysis.rules);
    for (let vocabulary = this.join(); reader.readWindow(vocabulary.pointer, this.asker); vocabulary = this.join()) {
      // `visit` may split text itself, so the window is read to its end first.
      for (const { token, meaning } of this.wantedIn(reader, vocabulary)) if (!visit(token, meaning)) return undefined;
    }
    return reader.wordsPassed;
  }

  private join(): Vocabulary {
    const vocabulary = vocabularyWithRoom();
    if (vocabulary !== this.vocabulary) this.asker = ++vocabulary.lastAsker;
    return (this.vocabulary = vocabulary);
  }

  private wantedIn(reader: WordReader, vocabulary: Vocabulary): { token: Token; meaning: Meaning }[] {
    const { analysis, stem } = this;
    const terms = vocabulary.resultsOf(analysis);
    const stems = stem ? vocabulary.resultsOf(stem) : terms;
    const wanted = [];
    for (let i = 0; i < reader.count; i++) {
      const id = reader.idAt(i);
      if (terms[id] === undefined)
        terms[id] = analysis.map ? (analysis.map(reader.wordAt(i)) ?? null) : reader.wordAt(i);
      const term = terms[id];
      const stemmed = term && (stems[id] ??= stem?.(term));
      const meaning = stemmed ? this.meaningOf(term, stemmed) : undefined;
      if (stemmed && meaning !== undefined) wanted.push({ token: reader.tokenAt(i, stemmed), meaning });
      else kernels.refuseWord(vocabulary.pointer, id, this.asker);
    }
    return wanted;
  }
}
