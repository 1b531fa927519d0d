import { expect, it } from 'vitest';
import { analyze } from '../analyze.js';

it.each([
  ['english', 'dogs queries horses toes glass virus is running', 'dog query horse toes glass virus is running'],
  ['spanish', 'las casitas luces franceses camión', 'las casit luz frances camion'],
  ['german', 'häuser kindern tages straße kleinsten', 'haus kind tag strass klein'],
  ['bulgarian', 'градът градове книгата книги', 'град град книг книг'],
])('stems %s lightly', (language, text, stems) => {
  const analyzer = { tokenizer: 'whitespace', filters: [{ type: 'lightStem', language }] } as const;
  expect(analyze(text, { analyzer }).map(({ term }) => term)).toEqual(stems.split(' '));
});
