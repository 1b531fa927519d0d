import { expect, it } from 'vitest';
import { createAnalyzer } from '../analysis/analyzers.js';
import { Random, testSeed } from '../testing/random.js';
import { WordFinder } from './word-finder.js';

const seed = testSeed();

it(`finds just the wanted words, as finders take turns and the vocabulary starts afresh (SEED=${seed})`, () => {
  const random = new Random(seed);
  const word = () => random.pick(['The', 'Running', 'É', '漢', '😀', 'カナ']) + random.integer(0, 1e6).toString(36);
  const finders = ['standard', 'english', 'unicode'].flatMap((name) =>
    ['a', 'b'].map((last) => {
      const analyzer = createAnalyzer(name);
      const wants = (term) => term.endsWith(last);
      return { analyzer, wants, finder: new WordFinder(analyzer.words, undefined, (term) => wants(term) || undefined) };
    }),
  );
  const common = Array.from({ length: 500 }, word);
  for (let round = 0; round < 18; round++) {
    const { analyzer, wants, finder } = finders[round % finders.length];
    const text = [...common, ...Array.from({ length: 5000 }, word), ...common].join(' ');
    const found = [];
    const count = finder.find(text, (token) => found.push(token) > 0);
    expect(found).toEqual(analyzer.tokens(text).filter(({ term }) => wants(term)));
    expect(count).toBe(analyzer.allTokens(text).length);
  }
});
