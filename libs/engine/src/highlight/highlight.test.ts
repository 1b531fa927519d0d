import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzerNamed } from '../analysis/analyzers.js';
import { highlight } from './highlight.js';

const standard = analyzerNamed('standard');
const english = analyzerNamed('english');

const field = 'body';
const term = (text) => ({ type: 'term', field, term: text });
const phrase = (text, more = {}) => ({ type: 'phrase', field, terms: text.split(' '), ...more });
const anyOf = (...should) => ({ type: 'boolean', should });
const filler = (words) => 'lorem '.repeat(words);

/** Snippets with brackets for marks. */
function show(query, values, { analyzer = standard, ...options } = {}) {
  const snippets = highlight(query, field, analyzer, [values].flat(), options);
  return snippets.map((html) => html.replaceAll('<mark>', '[').replaceAll('</mark>', ']'));
}

describe('what is marked', () => {
  it.each([
    [term('cat'), 'The [Cat] cats act, cut [cat]'],
    [{ type: 'prefix', field, prefix: 'cat' }, 'The [Cat] [cats] act, cut [cat]'],
    [{ type: 'wildcard', field, pattern: 'c?t' }, 'The [Cat] cats act, [cut] [cat]'],
    [{ type: 'regexp', field, pattern: '[ac]+ts?' }, 'The [Cat] [cats] [act], cut [cat]'],
    [{ type: 'fuzzy', field, term: 'cat', maxEdits: 1 }, 'The [Cat] [cats] [act], [cut] [cat]'],
    [{ type: 'termRange', field, gt: 'cat', lte: 'cut' }, 'The Cat [cats] act, [cut] cat'],
    [phrase('cut cat'), 'The Cat cats act, [cut] [cat]'],
    [phrase('act cat', { slop: 1 }), 'The Cat cats [act], cut [cat]'],
    [phrase('cats cat', { slop: 2 }), 'The [Cat] [cats] act, cut [cat]'],
    [anyOf(phrase('the cat'), term('cat')), '[The] [Cat] cats act, cut [cat]'],
    [
      { type: 'boolean', must: [term('act')], filter: [term('cut')], mustNot: [term('cat')] },
      'The Cat cats [act], [cut] cat',
    ],
    [
      { type: 'disjunctionMax', queries: [{ type: 'constantScore', query: term('the') }] },
      '[The] Cat cats act, cut cat',
    ],
  ])('%j', (query, expected) => {
    expect(show(query, 'The Cat cats act, cut cat')).toEqual([expected]);
  });

  it.each([
    term('dog'),
    { ...term('cat'), field: 'title' },
    { type: 'all' },
    phrase('cat the'),
    { type: 'boolean', must: [{ type: 'all' }], mustNot: [anyOf(term('cat'))] },
  ])('nothing for %j', (query) => {
    expect(show(query, 'the cat')).toEqual([]);
  });

  it('stems, and phrases with a gap for a stop word', () => {
    expect(show(term('run'), "Running runner's runs", { analyzer: english })).toEqual([
      '[Running] runner&#39;s [runs]',
    ]);
    const query = phrase('king hill', { positions: [0, 3] });
    expect(show(query, 'king hill, kings of the hills', { analyzer: english })).toEqual([
      'king hill, [kings] of the [hills]',
    ]);
  });

  it('a phrase across values only if its slop spans the gap', () => {
    expect(show(phrase('a b', { slop: 100 }), ['a x', 'b'])).toEqual([]);
    expect(show(phrase('a b', { slop: 101 }), ['a x', 'b'])).toEqual(['[a] x', '[b]']);
  });

  it('whole values of a keyword field', () => {
    const values = ['New York', 'new york', 'New <Jersey>', 'York', ''];
    expect(highlight(anyOf(term('York'), term('')), field, undefined, values)).toEqual(['<mark>York</mark>']);
    expect(highlight({ type: 'prefix', field, prefix: 'New ' }, field, undefined, values)).toEqual([
      '<mark>New York</mark>',
      '<mark>New &lt;Jersey&gt;</mark>',
    ]);
  });
});

describe('the form of a snippet', () => {
  it('escapes the text and tidies white space and control characters', () => {
    expect(highlight(term('mark'), field, standard, ['\n <mark>"a"\r\n\t&\x1b[0m</mark><mark>\n'])).toEqual([
      '&lt;<mark>mark</mark>&gt;&quot;a&quot; &amp; [0m&lt;/<mark>mark</mark>&gt;&lt;<mark>mark</mark>&gt;',
    ]);
  });

  it('has an ellipsis only where text was cut', () => {
    const options = { snippetLength: 20 };
    expect(show(term('cat'), `${filler(9)}cat ${filler(9)}`, options)).toEqual(['… lorem [cat] lorem …']);
    expect(show(term('cat'), `cat ${filler(9)}`, options)).toEqual(['[cat] lorem lorem …']);
    expect(show(term('cat'), `${filler(9)}cat\n`, options)).toEqual(['… lorem lorem [cat]']);
  });

  it('cuts text without spaces between words, and joins marks that touch', () => {
    const text = `${'𠀀'.repeat(50)}東京${'𠀀'.repeat(50)}`;
    expect(show(phrase('東 京'), text, { snippetLength: 9 })).toEqual(['… 𠀀[東京]𠀀𠀀 …']);
    expect(show(term('cat'), 'alpha/beta/cat/gamma/delta', { snippetLength: 18 })).toEqual(['… beta/[cat]/gamma …']);
  });

  it('shows the words of a phrase that is wider than a snippet', () => {
    const snippets = show(phrase('a b', { slop: 50 }), `a ${filler(40)}b`, { snippetLength: 8 });
    expect(snippets).toEqual(['[a] lorem …', '… lorem [b]']);
  });

  it('is made of whole words in order, none shown twice, with just the matches marked', () => {
    const separator = fc.constantFrom(' ', '\n\n', '/', ' - ');
    const words = fc.array(fc.tuple(fc.constantFrom('x', 'yy', 'z𐐨𐐨', 'é'.repeat(30)), separator), { size: 'medium' });
    fc.assert(
      fc.property(words, fc.integer({ min: 1, max: 90 }), (parts, snippetLength) => {
        const text = parts.map(([word, after], i) => `${word}_${i}_${after}`).join('');
        const expected = parts.map(([word], i) => (word === 'x' ? `[x_${i}_]` : `${word}_${i}_`));
        const snippets = show({ type: 'prefix', field, prefix: 'x' }, text, { snippetLength, maxSnippets: 1000 });
        const shown = snippets.map((snippet) => snippet.match(/[^\s/…-]+/g));
        for (const run of shown) expect(expected.slice(expected.indexOf(run[0])).slice(0, run.length)).toEqual(run);
        expect(new Set(shown.flat()).size).toBe(shown.flat().length);
        expect(shown.flat()).toEqual(expect.arrayContaining(expected.filter((word) => word.startsWith('['))));
      }),
    );
  });

  it.each([{ maxSnippets: 0 }, { snippetLength: 1.5 }])('refuses %j', (options) => {
    expect(() => show(term('a'), 'a', options)).toThrow(`${Object.keys(options)[0]} must be a whole number`);
  });
});

describe('the choice of passages', () => {
  const query = anyOf(term('a'), term('b'));

  it('puts distinct matches first, then more matches, then earlier ones', () => {
    const text = ['b', 'a', 'a a a', 'a b'].join(` ${filler(3)}`);
    expect(show(query, text, { snippetLength: 5 })).toEqual(['… [a] [b]', '… [a] [a] [a] …', '[b] …']);
  });

  it('counts a repeated clause once', () => {
    const repeated = anyOf(term('a'), { ...term('a'), boost: 2 }, term('b'));
    expect(show(repeated, ['a', 'b b'])).toEqual(['[b] [b]', '[a]']);
  });

  it('finds the best passage at the end of megabytes of lesser ones', () => {
    const text = `${`a ${filler(5)}`.repeat(100_000)}a b`;
    expect(show(query, text, { snippetLength: 10, maxSnippets: 1 })).toEqual(['… lorem [a] [b]']);
  });

  it('keeps an early best passage through thousands of later matches', () => {
    const snippets = show(query, `b a ${`${filler(3)}a `.repeat(20_000)}`, { snippetLength: 4, maxSnippets: 2 });
    expect(snippets).toEqual(['[b] [a] …', '… [a] …']);
  });

  it('marks every word of a text that is all matches', () => {
    expect(show(term('a'), 'a '.repeat(1_000_000), { snippetLength: 5, maxSnippets: 2 })).toEqual([
      '[a] [a] [a] …',
      '… [a] [a] [a] …',
    ]);
  });
});
