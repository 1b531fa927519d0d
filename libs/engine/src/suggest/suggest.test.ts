import { describe, expect, test } from 'vitest';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { segmentBytes } from '../segment/testing/build-segment.js';
import { layoutsOf, searcherOver } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';
import { fuzzyEdits } from '../testing/term-matchers.js';
import { SearchPool } from '../threads/search-pool.js';

const seed = testSeed();
const schema = new Schema({
  fields: {
    title: { type: 'text' },
    name: { type: 'keyword' },
    prose: { type: 'text', analyzer: 'english' },
    shelf: { type: 'keyword' },
    sales: { type: 'long' },
  },
});
const distance = (a, b) => fuzzyEdits({ term: b }, a) ?? Infinity;

describe(`random documents (seed ${seed})`, () => {
  const random = new Random(seed);
  const word = () => random.list(2, 5, () => random.pick([...'abcd'])).join('');
  const documents = random.list(400, 400, () => {
    const values = random.list(0, 2, () =>
      random
        .list(1, 3, word)
        .join(' ')
        .replace(/^a/, random.pick([...'aA'])),
    );
    return {
      title: values,
      name: values,
      prose: values.map((value) => `${value}${random.pick(['', 's'])}`),
      shelf: `s${random.integer(0, 2)}`,
      sales: random.integer(0, 60),
    };
  });
  const layouts = layoutsOf(schema, documents, random);
  const randomRequest = () => ({
    limit: random.integer(1, 6),
    filter: random.pick([undefined, { type: 'fuzzy', field: 'shelf', term: 's1', maxEdits: 0 }]),
  });
  const wordsIn = (values) => values.flatMap((value) => value.toLowerCase().split(' '));
  const byText = (a, b) => (a < b ? -1 : Number(a > b));

  function startsLike(text, typed, isFinished, isFuzzy) {
    const starts = isFinished ? [text] : [...text].map((_, at) => text.slice(0, at + 1));
    const edits = isFuzzy && typed.length >= 3 ? 1 : 0;
    return starts.some((start) => start[0] === typed[0] && distance(start, typed) <= edits);
  }

  function matches(value, { field, text, match, operator }) {
    if (field === 'name' && match !== 'infix') return startsLike(value.toLowerCase(), text, false, match === 'fuzzy');
    const typed = text.trim().split(' ');
    const fits = (one, index) => (candidate) =>
      startsLike(candidate, one, index < typed.length - 1 || text.endsWith(' '), match === 'fuzzy');
    const own = wordsIn([value]);
    if (match !== 'infix') return typed.every((one, index) => index < own.length && fits(one, index)(own[index]));
    return typed[operator === 'or' ? 'some' : 'every']((one, index) => own.some(fits(one, index)));
  }

  describe.each(layouts)('in $name', ({ searcher, live }) => {
    const allowed = (filter) => live.filter(({ shelf }) => !filter || shelf === 's1');
    const countWords = (holders) => {
      const counts = new Map();
      for (const { title } of holders)
        for (const each of new Set(wordsIn(title))) counts.set(each, (counts.get(each) ?? 0) + 1);
      return [...counts].sort((a, b) => b[1] - a[1] || byText(a[0], b[0]));
    };

    test('values are the heaviest that match', async () => {
      for (let round = 0; round < 60; round++) {
        const request = {
          ...randomRequest(),
          type: 'values',
          field: random.pick(['title', 'name']),
          text: `${word()} ${word()}`.slice(0, random.integer(1, 6)),
          match: random.pick(['prefix', 'fuzzy', 'infix']),
          operator: random.pick(['and', 'or']),
          exactFirst: random.chance(0.5),
          weight: 'sales - 30',
        };
        const isLater = ([value]) =>
          request.match === 'fuzzy' && request.exactFirst && !matches(value, { ...request, match: 'prefix' });
        const expected = allowed(request.filter)
          .toSorted((a, b) => b.sales - a.sales)
          .flatMap(({ id, title, sales }) => title.toSorted().map((value) => [value, sales - 30, String(id)]))
          .filter(([value]) => matches(value, request))
          .filter(([value], index, all) => all.findIndex(([other]) => other === value) === index)
          .sort((a, b) => isLater(a) - isLater(b));
        const { suggestions } = await searcher.suggest(request);
        const found = suggestions.map(({ text, weight, source }) => [text, weight, source.id]);
        expect(found, JSON.stringify(request)).toEqual(expected.slice(0, request.limit));
      }
    });

    test('words are the commonest beside the earlier ones', async () => {
      for (let round = 0; round < 30; round++) {
        const [earlier, prefix] = [random.pick([undefined, word().slice(0, 2)]), word().slice(0, random.integer(1, 3))];
        const head = earlier ? `${earlier} ` : '';
        const request = { ...randomRequest(), type: 'words', field: 'title', text: head + prefix };
        const expected = countWords(
          allowed(request.filter).filter(({ title }) => !earlier || wordsIn(title).includes(earlier)),
        )
          .filter(([each]) => each.startsWith(prefix))
          .map(([each, count]) => [head + each, count]);
        const { suggestions } = await searcher.suggest(request);
        expect(
          suggestions.map(({ text, weight }) => [text, weight]),
          JSON.stringify(request),
        ).toEqual(expected.slice(0, request.limit));
      }
    });

    test('a missing word becomes the closest, then the commonest', async () => {
      for (let round = 0; round < 30; round++) {
        const request = {
          ...randomRequest(),
          type: 'spelling',
          field: 'title',
          text: `${word()}${random.pick(['a', 'bc'])}`,
        };
        const counts = countWords(allowed(request.filter));
        const edits = Math.min(...counts.map(([each]) => distance(each, request.text)));
        const isClose = edits > 0 && edits <= (request.text.length < 6 ? 1 : 2);
        const expected = counts.filter(([each]) => isClose && distance(each, request.text) === edits);
        const { suggestions } = await searcher.suggest(request);
        expect(
          suggestions.map(({ text, weight }) => [text, weight]),
          JSON.stringify(request),
        ).toEqual(expected.slice(0, request.limit));
      }
    });
  });

  test('several searchers spell stems as one does', async () => {
    for (let round = 0; round < 20; round++) {
      const [type, text] = random.pick([
        ['words', word().slice(0, 2)],
        ['spelling', `${word()}x ${word()}`],
      ]);
      const request = { ...randomRequest(), type, field: 'prose', text };
      expect(await layouts[2].searcher.suggest(request)).toEqual(await layouts[1].searcher.suggest(request));
    }
  });
});

describe('a few documents', () => {
  const titles = ['Love Lost', 'Lost <in> love', 'Zürich 𝒜 ÖST', 'The Universities of Norway'];
  const { searcher } = searcherOver(
    schema,
    titles.map((title, sales) => ({ title, name: title, prose: title, sales })),
  );
  const highlights = async (request) =>
    (await searcher.suggest(request)).suggestions.map(({ highlight }) =>
      highlight.replace(/<mark>(.*?)<\/mark>/g, '[$1]'),
    );

  test.each([
    ['title', 'infix', 'lo', ['[Lo]st &lt;in&gt; [lo]ve', '[Lo]ve [Lo]st']],
    ['name', 'infix', 'ost zu', ['[Zü]rich 𝒜 [ÖST]']],
    ['title', 'fuzzy', 'lvoe l', ['[Love] [L]ost']],
    ['name', 'fuzzy', 'lvoe', ['[Love] Lost']],
    ['name', 'prefix', 'ZURICH 𝒜 o', ['[Zürich 𝒜 Ö]ST']],
    ['prose', 'prefix', 'university in no', ['The [Universities] of [No]rway']],
    ['prose', 'prefix', 'universities of', ['The [Universities] [of] Norway']],
    ['prose', 'infix', 'universities an', []],
    ['title', 'prefix', '!', []],
    ['title', 'prefix', '', titles.toReversed().map((title) => title.replace('<in>', '&lt;in&gt;'))],
  ])('%s by %s: %j', async (field, match, text, expected) => {
    expect(await highlights({ type: 'values', field, match, text, weight: 'sales' })).toEqual(expected);
  });

  test.each([
    ['words', 'prose', 'Norway uni', ['[Norway uni]versities']],
    ['words', 'name', 'zu', ['[Zü]rich 𝒜 ÖST']],
    ['words', 'title', 'love ', []],
    ['spelling', 'prose', 'univresity of Norway', ['[universities] of Norway']],
    [
      'spelling',
      'title',
      'title:lvoe AND "lots in"~2 shelf:lvoe lvoe* lvoe2',
      ['title:[love] AND &quot;[lost] in&quot;~2 shelf:lvoe lvoe* lvoe2'],
    ],
    ['spelling', 'title', 'love xxxxxx', []],
  ])('%s of %s: %j', async (type, field, text, expected) =>
    expect(await highlights({ type, field, text })).toEqual(expected),
  );

  test.each([
    [{ type: 'value' }, 'The types are values, words, spelling.'],
    [{ field: 'sales' }, 'needs a text or keyword field'],
    [{ weight: 'title' }, 'Invalid reference "title"'],
    [{ limit: 0 }, '"limit"'],
    [{ text: 'x'.repeat(1025) }, '1024 characters'],
    [{ filter: { type: 'term' } }, 'needs "field"'],
  ])('refusal %#', async (change, message) => {
    await expect(searcher.suggest({ type: 'values', field: 'title', text: 'a', ...change })).rejects.toThrow(message);
  });
});

test('a search thread suggests', async () => {
  const bytes = segmentBytes([prepareDocument(schema, { id: 1, title: 'Love Lost' })]);
  await using pool = new SearchPool({ threads: 1 });
  await using searcher = await pool.open({ schema, segments: [{ source: { bytes } }] });
  const { suggestions } = await searcher.suggest({ type: 'spelling', field: 'title', text: 'lvoe' });
  expect(suggestions).toEqual([{ text: 'love', weight: 1, matches: [[0, 4]], highlight: '<mark>love</mark>' }]);
});
