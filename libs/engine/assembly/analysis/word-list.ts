// Hands words to TypeScript many at a time. With a vocabulary it numbers them, and leaves out those not wanted.
import { ByteList, setInt } from '../byte-list';
import { TermTable } from '../inversion/term-table';
import { nextWord, startWords, wordEnd, wordStart } from './tokenizer';
import { utf16Length } from './utf8';

/** One entry of the list. src/analysis/words.ts reads it. */
@unmanaged
class ListedWord {
  /** In UTF-16 units from the start of the text. */
  start: i32;
  end: i32;
  position: i32;
  /** Where the word's lower-cased bytes end. They start where those of the entry before end. */
  bytesEnd: usize;
  /** Its number in the vocabulary. */
  id: i32;
}

@unmanaged
class Vocabulary {
  words: TermTable = new TermTable();
  /** For each word, the last asker that did not want it. Askers are numbered from 1. */
  refusals: ByteList = new ByteList();

  @inline static at(pointer: usize): Vocabulary {
    return changetype<Vocabulary>(pointer);
  }
}

export function newVocabulary(): usize {
  return changetype<usize>(new Vocabulary());
}

export function freeVocabulary(pointer: usize): void {
  Vocabulary.at(pointer).words.free();
  Vocabulary.at(pointer).refusals.free();
  heap.free(pointer);
}

export function vocabularyBytes(pointer: usize): f64 {
  return <f64>Vocabulary.at(pointer).words.bytesUsed;
}

export function refuseWord(pointer: usize, id: i32, asker: i32): void {
  setInt(Vocabulary.at(pointer).refusals.data, id, asker);
}

/**
 * Lists the words of well-formed UTF-8 that start before `stop`, and gives their number. One more entry follows them,
 * with the `start` and `position` from which to go on. Unless `known` is 0, it skips those that `asker` has refused.
 */
export function listWords(
  text: usize,
  stop: usize,
  end: usize,
  known: usize,
  asker: i32,
  bytes: usize,
  list: usize,
): i32 {
  const vocabulary = Vocabulary.at(known);
  let entry = changetype<ListedWord>(list);
  let count = 0;
  let position = 0;
  let offset = 0;
  let counted = text;
  let resume = stop;
  startWords(text, end);
  for (let length = nextWord(bytes); length > 0 && wordStart < stop; length = nextWord(bytes), position++) {
    resume = max(stop, wordEnd);
    if (known !== 0) {
      const id = vocabulary.words.idOf(bytes, length);
      if (id === vocabulary.refusals.intCount) vocabulary.refusals.pushInt(0);
      if (vocabulary.refusals.intAt(id) === asker) continue;
      entry.id = id;
    }
    entry.start = offset += utf16Length(counted, wordStart);
    entry.end = offset += utf16Length(wordStart, wordEnd);
    entry.position = position;
    entry.bytesEnd = bytes += length;
    entry = changetype<ListedWord>(list + ++count * offsetof<ListedWord>());
    counted = wordEnd;
  }
  entry.start = offset + utf16Length(counted, resume);
  entry.position = position;
  return count;
}
