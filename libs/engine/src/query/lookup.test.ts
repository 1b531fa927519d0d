import { expect, test } from 'vitest';
import { Schema } from '../schema/schema.js';
import { layoutsOf } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';
import { fuzzyEdits } from '../testing/term-matchers.js';
import { fieldsOfExpression } from './lookup.js';
import { resolveQuery } from './resolve-query.js';

const seed = testSeed();
const random = new Random(seed);
const schema = new Schema({
  fields: { label: { type: 'text' }, comment: { type: 'text' }, kind: { type: 'keyword' }, refs: { type: 'long' } },
});
// Fewer than 50 words, so that a fuzzy token stands for all that are close.
const WORDS = random.list(40, 40, () => random.list(3, 6, () => random.pick([...'abc'])).join(''));
const words = (most) => random.list(1, most, () => random.pick(WORDS));
const documents = random.list(200, 200, () => ({
  label: words(3),
  comment: words(8),
  kind: random.pick(['City', 'Person']),
  refs: random.integer(0, 99),
}));

/** Each document's score for a term, or undefined. Deleted documents count in the statistics. */
function bm25(field, term, docFreq) {
  const lengthOf = (document) => document[field].length;
  const average = documents.reduce((sum, document) => sum + lengthOf(document), 0) / documents.length;
  const idf = Math.log(1 + (documents.length - docFreq + 0.5) / (docFreq + 0.5));
  return (document) => {
    const freq = document[field].filter((word) => word === term).length;
    return freq > 0 ? (idf * freq) / (freq + 1.2 * (0.25 + (0.75 * lengthOf(document)) / average)) : undefined;
  };
}

const sumOf = (scores) =>
  scores.some((score) => score !== undefined) ? scores.reduce((a, b) => a + (b ?? 0), 0) : undefined;
const times = (factor, score) => (factor === 0 || score === undefined ? undefined : factor * score);

function tokenScorer(token, { field, exact }, { exactBoost, prefixBoost, fuzzyBoost, maxEdits }) {
  const docFreq = (term) => documents.filter((document) => document[field].includes(term)).length;
  const itself = bm25(field, token, docFreq(token));
  if (exact) return (document) => times(exactBoost, itself(document));
  const close = [...new Set(WORDS)].filter(
    (word) => word.startsWith(token.slice(0, 2)) && distance(word, token) <= maxEdits,
  );
  const commonest = Math.max(...close.map(docFreq));
  const fuzzy = close.map((word) => [
    1 - distance(word, token) / Math.min(word.length, token.length),
    bm25(field, word, commonest),
  ]);
  return (document) =>
    sumOf([
      times(exactBoost, itself(document)),
      times(prefixBoost, document[field].some((word) => word.startsWith(token)) ? 1 : undefined),
      ...fuzzy.map(([likeness, score]) => times(fuzzyBoost * likeness, score(document))),
    ]);
}

const distance = (a, b) => fuzzyEdits({ term: b }, a) ?? Infinity;

test.each(layoutsOf(schema, documents, random))(
  `a lookup scores by its rules, in $name (seed ${seed})`,
  async (layout) => {
    for (let round = 0; round < 20; round++) {
      const tokens = words(2).map((word) => word.slice(0, random.integer(3, 6)));
      const fields = ['label', 'comment'].map((field) => ({
        field,
        boost: random.pick([0.2, 1, 3]),
        exact: random.chance(0.2),
        required: random.chance(0.3),
        allowPartialMatch: random.chance(0.5),
      }));
      const lookup = {
        type: 'lookup',
        text: tokens.join(' '),
        fields,
        ranges: random.chance(0.3) ? [{ field: 'refs', gte: 50 }] : [],
        exactBoost: 10,
        prefixBoost: random.pick([0, 7]),
        fuzzyBoost: random.pick([0, 1]),
        maxEdits: random.integer(1, 2),
        boostExpression: random.pick([undefined, 'sqrt(refs + 1)']),
        minScore: random.pick([0, 5.4321]),
      };

      const scorers = fields.map((field) => tokens.map((token) => tokenScorer(token, field, lookup)));
      const expected = layout.live.flatMap((document) => {
        const scores = fields.map(({ boost, allowPartialMatch }, index) => {
          const own = scorers[index].map((scorer) => scorer(document));
          return allowPartialMatch || !own.includes(undefined) ? times(boost, sumOf(own)) : undefined;
        });
        if (fields.some(({ required }, index) => required && scores[index] === undefined)) return [];
        if (lookup.ranges.length > 0 && document.refs < 50) return [];
        const score = times(
          lookup.boostExpression ? Math.sqrt(document.refs + 1) : 1,
          sumOf([...scores, ...lookup.ranges.map(() => 1)]),
        );
        return score >= lookup.minScore ? [[document.id, expect.closeTo(score, 2)]] : [];
      });
      const found = await layout.scores(resolveQuery(lookup, { schema }));
      expect(
        [...found].sort((a, b) => a[0] - b[0]),
        JSON.stringify(lookup),
      ).toEqual(expected);
    }
  },
);

test('a field takes its own text, keeps case only if it is exact, and takes no part without a text', () => {
  const termsOf = (field, text) =>
    JSON.stringify(resolveQuery({ type: 'lookup', text, fields: [field] }, { schema })).match(/(?<="term":")[^"]*/g);
  expect(termsOf({ field: 'kind', text: 'Big City', exact: true }, 'x')).toEqual(['Big City']);
  expect(termsOf({ field: 'kind', exact: true, tokenize: true }, 'Big City')).toEqual(['Big', 'City']);
  expect(termsOf({ field: 'kind' }, 'Big City')).toEqual(['big city', 'big city']);
  expect(termsOf({ field: 'label' }, 'Big-City')).toEqual(['big', 'big', 'city', 'city']);
  expect(termsOf({ field: 'label', required: true }, '')).toBeNull();
});

test.each(layoutsOf(schema, documents, random))(
  `a whole value matches only where the tokens do not, in $name (seed ${seed})`,
  async (layout) => {
    const scores = (text, wholeField) =>
      layout.scores(
        resolveQuery({ type: 'lookup', text, fields: [{ field: 'label', exact: true, wholeField }] }, { schema }),
      );
    const cities = layout.live.filter(({ kind }) => kind === 'City').map(({ id }) => id);
    expect(new Set((await scores('City', 'kind')).keys())).toEqual(new Set(cities));

    const [word] = layout.live[0].label;
    const [byTokens, byEither] = [await scores(word), await scores(word, 'comment')];
    for (const [id, score] of byTokens) expect(byEither.get(id)).toBe(score);
    const holders = layout.live.filter(({ label, comment }) => [...label, ...comment].includes(word));
    expect(byEither.size).toBe(holders.length);
  },
);

test('an expression names its fields, and may use virtual ones', () => {
  expect(fieldsOfExpression('sqrt(refs + 1) * max(rank, refs)')).toEqual(['refs', 'rank']);
  expect(() => fieldsOfExpression('_score')).toThrow('cannot use _score');
  const lookup = { type: 'lookup', text: 'a', fields: [{ field: 'label' }], boostExpression: 'refs + rank' };
  expect(() => resolveQuery(lookup, { schema })).toThrow('At query.boostExpression: Invalid reference "rank"');
  const virtualFields = { rank: '0' };
  expect(resolveQuery({ ...lookup, virtualFields }, { schema })).toMatchObject({ virtualFields });
});

test("a field's own text is held to the limit on length", () => {
  const lookup = { type: 'lookup', fields: [{ field: 'label', text: 'a'.repeat(11) }] };
  expect(() => resolveQuery(lookup, { schema, maxBytes: 10 })).toThrow('longer than the limit of 10 bytes');
});
