import { expect, it } from 'vitest';
import { analyze } from '../analyze.js';

it('pairs neighbouring characters, and leaves other words and lone characters', () => {
  const tokens = analyze('東京タワー ＡＢ 山', { analyzer: { tokenizer: 'standard', filters: ['cjkBigram'] } });
  expect(tokens.map(({ term, position, start, end }) => `${term} ${position} ${start}-${end}`)).toEqual([
    '東京 0 0-2',
    '京タ 1 1-3',
    'タワ 2 2-4',
    'ワー 3 3-5',
    'AB 4 6-8',
    '山 5 9-10',
  ]);
});
