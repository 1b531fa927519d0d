import { nextWord, startWords, wordEnd, wordStart } from './tokenizer';
import { utf16Length } from './utf8';

/**
 * Lists the words of well-formed UTF-8, and gives their number. `words` gets them lower-cased, end to end. `spans` gets
 * three i32 for each: its start and end in the text in UTF-16 units, and its end in `words` in bytes.
 */
export function listWords(text: usize, end: usize, words: usize, spans: usize): i32 {
  let count = 0;
  let written = 0;
  let offset = 0;
  let counted = text;
  startWords(text, end);
  for (let length = nextWord(words); length > 0; length = nextWord(words + written)) {
    const span = spans + count++ * 12;
    store<i32>(span, (offset += utf16Length(counted, wordStart)));
    store<i32>(span, (offset += utf16Length(wordStart, wordEnd)), 4);
    store<i32>(span, (written += length), 8);
    counted = wordEnd;
  }
  return count;
}
