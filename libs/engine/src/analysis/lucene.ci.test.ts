import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runLucene } from '../testing/run-lucene.js';
import { analyzerNamed } from './analyzers.js';

const LUCENE_TOKENS = new URL('testing/LuceneTokens.java', import.meta.url);
const SEED = Number(process.env.SEED ?? Date.now() % 1e9);

function expectAgreement(name, texts) {
  expect(texts.length).toBeGreaterThan(100);
  const expected = runLucene(LUCENE_TOKENS, { analyzer: name, texts });
  const differences = texts.flatMap((text, i) => {
    const tokens = analyzerNamed(name).tokens(text);
    const skerry = tokens.map(({ term, position, start, end }) => `${term} ${position} ${start} ${end}\t`).join('');
    return skerry === expected[i] ? [] : { text, skerry, lucene: expected[i] };
  });
  expect(differences.slice(0, 5)).toEqual([]);
}

/** Strings of the pieces, now and then with one repeated to about the length at which words are cut. */
function randomStrings(pieces, numRuns) {
  const piece = fc.constantFrom(...pieces);
  const stretch = fc.tuple(piece, fc.integer({ min: 120, max: 270 })).map(([text, times]) => text.repeat(times));
  const part = fc.oneof({ arbitrary: piece, weight: 100 }, { arbitrary: stretch, weight: 1 });
  return fc.sample(fc.string({ unit: part, minLength: 1, maxLength: 14, size: 'max' }), { seed: SEED, numRuns });
}

describe(`standard agrees with Lucene (SEED=${SEED})`, () => {
  it('on every character of Unicode 9, beside each class of neighbour', () => {
    // Regular expressions in JavaScript do not know when a character was added.
    const script = String.raw`chr =~ /\p{In=9.0}/ && chr !~ /\p{Co}|\p{Cs}/ && print "$_ " for 0 .. 0x10ffff`;
    const characters = execFileSync('perl', ['-e', script], { encoding: 'utf8', maxBuffer: Infinity })
      .trim()
      .split(' ')
      .map((code) => String.fromCodePoint(code));
    const contexts = "X XX aXa 1X1 アX אXא กX ☝X X🏽 X' aX";
    expectAgreement(
      'standard',
      characters.map((character) => contexts.replaceAll('X', () => character)),
    );
  });

  it('on the translations of the Linux documentation', () => {
    const release = readdirSync('/usr/share/doc').find((name) => /^linux-doc-\d/.test(name));
    const folder = join('/usr/share/doc', release, 'html/_sources/translations');
    const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.txt'));
    expectAgreement(
      'standard',
      paths.map((path) => readFileSync(join(folder, path), 'utf8')),
    );
  });

  it.each([
    ['ASCII', [...'aZ09_.,:;\'" -#*@[`{/\n', 'Sixteen_letters_']],
    ['words', [...'aÉİΣ1٣_‿.,:’\'" אבアー한漢々ひก\u0e31\u0301\u00ad\u200d\u{10400}', '\ud800', '\udc00']],
    ['emoji', [...'a1#* ©★☝😀Ⓜ🏽🇧🇷\u0301\u20e3\ufe0e\ufe0f\ufe0f\u200d\u200d\u{e0067}\u{e007f}']],
    ['tagged emoji', [...'☝😀🏽\ufe0f\u200d\u{e0067}\u{e007f}']],
  ])('on random strings of %s', (_, pieces) => {
    // Lucene loses every token of a text that ends with half of a surrogate pair.
    const texts = randomStrings(pieces, 50_000).map((text) => text.replace(/\ud800$/, '$& '));
    expectAgreement('standard', texts);
  });
});

describe(`english agrees with Lucene (SEED=${SEED})`, () => {
  it("on a dictionary's vocabulary", () => {
    const text = gunzipSync(readFileSync('/usr/share/dictd/foldoc.dict.dz')).toString();
    expectAgreement('english', [...new Set(text.split(/\s+/))]);
  });

  it('on random strings of letters and suffixes', () => {
    const suffixes = "s 's ’S ies sses eed ed ing at bl iz ll ion ational tional bli logi icate ful ness ement ous";
    const texts = randomStrings([...'aeiouyybltswé1 \u{10400}', ...suffixes.split(' ')], 50_000);
    // The one known difference: Lucene reads the "yy" of "byyed", which no English word has, as a double consonant.
    expectAgreement(
      'english',
      texts.filter((text) => !/yy(ed|ing)/.test(text)),
    );
  });
});
