/** A passage in which each `[word]` is marked. `[word:1]` belongs to clause 1, and any other to a clause of its own. */
export function passageOf(marked: string, start = 0) {
  const marks = [];
  let text = '';
  for (const [, word, clause, plain] of marked.matchAll(/\[([^\]:]+)(?::(\d))?\]|([^[]+)/g)) {
    const at = start + text.length;
    if (word) marks.push({ start: at, end: at + word.length, term: word, clause: Number(clause ?? marks.length + 10) });
    text += word ?? plain;
  }
  return { value: 0, start, end: start + text.length, text, marks };
}

/** Runs as one text, with each match in brackets. */
export const shown = (runs) => runs.map(({ text, match }) => (match === undefined ? text : `[${text}]`)).join('');
