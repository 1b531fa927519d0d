// A keyword is indexed as it was written, but nobody types capitals and accents to get a suggestion.
import { classesAround, classOf, codePointsOf } from '../automaton/alphabet.js';
import type { Automaton } from '../automaton/automaton.js';
import { TableBuilder } from '../automaton/table-builder.js';

/** Latin, Greek, Cyrillic, Armenian and Georgian letters all come before this. */
const END_OF_ALPHABETS = 0x2000;

let plainLetters: Map<string, string> | undefined;

/** Each letter that has a plainer form, with that form. One character stays one, so offsets hold. */
function letterTable(): Map<string, string> {
  if (plainLetters) return plainLetters;
  plainLetters = new Map();
  for (let point = 0; point < END_OF_ALPHABETS; point++) {
    const letter = String.fromCharCode(point);
    const bare = letter.normalize('NFD').replace(/(?<=.)[\u0300-\u036f]+/, '');
    const plain = bare.toUpperCase().toLowerCase();
    if (plain.length === 1 && plain !== letter) plainLetters.set(letter, plain);
  }
  plainLetters.set('ẞ', 'ß');
  return plainLetters;
}

/** Without capitals and accents, and of the same length. */
export function loosen(text: string): string {
  const table = letterTable();
  return text.replace(/[^ -@a-z]/g, (letter) => table.get(letter) ?? letter);
}

/** Makes an automaton over the letters of a loosened text accept whatever loosens to one of its terms. */
export function acceptLoosely({ classStarts, transitions, accepts }: Automaton, text: string): Automaton {
  const variants = [...letterTable()].filter(([, plain]) => text.includes(plain)).map(([letter]) => letter);
  const newStarts = classesAround(codePointsOf(text + variants.join('')));
  const oldClasses = newStarts.map((start) => {
    const letter = String.fromCodePoint(start);
    return classOf(classStarts, variants.includes(letter) ? loosen(letter).charCodeAt(0) : start);
  });
  const table = new TableBuilder(newStarts);
  accepts.forEach((accepted, state) => {
    table.addState(accepted, state);
    oldClasses.forEach((old, index) => table.set(index, transitions[state * classStarts.length + old]));
  });
  return table.finish();
}
