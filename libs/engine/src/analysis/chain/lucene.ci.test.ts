import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { testSeed } from '../../testing/random.js';
import { runLucene } from '../../testing/run-lucene.js';
import { analyze } from '../analyze.js';

const seed = testSeed(1);
const textsOf = (pieces) =>
  fc.sample(fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 12, size: 'max' }), {
    seed,
    numRuns: 400,
  });
const file = (...lines) => Buffer.from(lines.join('\n')).toString('hex');

const MIXED = textsOf([..." .,-'aB1é𐐀漢\t\u00a0\u2003", 'The', ' the ', 'Running', 'ponies', "'s", 'ß']);
const COMPOUNDS = textsOf([...'  --_aBC12é', 'wi', 'Fi', "'s"]);
const WORDS = textsOf(['a ', 'b ', 'c ', 'd ', 'ny ', 'new ', 'york ', 'new york ', 'big apple ', 'tv ']);
const LATIN = Array.from({ length: 0x2600 }, (_, i) => String.fromCharCode(0xc0 + i)).filter(
  (text) => text === text.normalize(),
);

const RULES = [
  ['ny', 'new york', 'big apple'],
  ['tv', 'telly'],
  { from: ['a b', 'c'], to: ['x y z'] },
  { from: ['a b d'], to: ['w'] },
];
const SYNONYMS = [
  'synonymGraph',
  { synonyms: file('ny, new york, big apple', 'tv, telly', 'a b, c => x y z', 'a b d => w') },
];

const tokenizer = (ours, theirs, texts = MIXED) => ({ ours: { tokenizer: ours }, tokenizer: theirs, texts });
const filters = (ours, theirs, texts = MIXED, more = {}) => ({
  ours: { tokenizer: 'whitespace', filters: ours },
  filters: theirs,
  texts,
  ...more,
});
const charFilter = (ours, theirs, texts, more = {}) => ({
  ours: { charFilters: [ours], tokenizer: 'whitespace' },
  charFilters: [theirs],
  texts,
  ...more,
});
const delimiter = (options, more) => {
  const flags = Object.fromEntries(Object.entries(options).map(([name, on]) => [name, Number(on)]));
  return filters([{ type: 'wordDelimiter', ...options }], [['wordDelimiterGraph', flags]], COMPOUNDS, more);
};

/** Lucene moves offsets forward so that they never go back, which only its postings need. */
const withoutOffsets = { adjust: (token) => ({ ...token, start: 0, end: 0 }) };
/** Lucene's tokens end after any text that was removed behind them. Ours end with their last character. */
const trimming = (removed) => ({
  adjust: (token, text) => ({
    ...token,
    end: token.start + text.slice(token.start, token.end).replace(removed, '').length,
  }),
});

const CASES = [
  tokenizer('standard', ['standard']),
  tokenizer({ type: 'standard', maxLength: 4 }, ['standard', { maxTokenLength: 4 }], textsOf([...' ab1.é-'])),
  tokenizer({ type: 'whitespace', maxLength: 5 }, ['whitespace', { maxTokenLen: 5 }]),
  tokenizer('letter', ['letter']),
  tokenizer('keyword', ['keyword']),
  tokenizer({ type: 'pattern', pattern: '[,.] *' }, ['pattern', { pattern: '[,.] *' }]),
  tokenizer({ type: 'pattern', pattern: '([a-z]+)\\W', group: 1 }, ['pattern', { pattern: '([a-z]+)\\W', group: 1 }]),
  tokenizer({ type: 'ngram', min: 2, max: 3 }, ['nGram', { minGramSize: 2, maxGramSize: 3 }]),
  tokenizer({ type: 'edgeNgram', min: 2, max: 4 }, ['edgeNGram', { minGramSize: 2, maxGramSize: 4 }]),
  filters(['lowercase', 'stop'], [['lowercase'], ['stop']]),
  filters([{ type: 'stop', words: ['THE'], ignoreCase: true }], [['stop', { words: file('THE'), ignoreCase: true }]]),
  filters(['possessive', 'porter'], [['englishPossessive'], ['porterStem']]),
  filters(
    [{ type: 'keywordMarker', pattern: '.*ies' }, 'porter'],
    [['keywordMarker', { pattern: '.*ies' }], ['porterStem']],
  ),
  filters([{ type: 'length', min: 2, max: 5 }], [['length', { min: 2, max: 5 }]]),
  filters(
    [{ type: 'asciiFolding', preserveOriginal: true }],
    [['asciiFolding', { preserveOriginal: true }]],
    [...MIXED, ...LATIN],
  ),
  filters(
    [{ type: 'ngram', min: 2, max: 3, preserveOriginal: true }],
    [['nGram', { minGramSize: 2, maxGramSize: 3, preserveOriginal: true }]],
  ),
  filters([{ type: 'edgeNgram', min: 2, max: 3 }], [['edgeNGram', { minGramSize: 2, maxGramSize: 3 }]]),
  filters(['delimitedPayload'], [['delimitedPayload', { encoder: 'float' }]], textsOf(['a ', 'b|0.1 ', 'c|-2e3 '])),
  ...[
    ['English', 'generously dying skies'],
    ['French', 'interrompue vacances continuellement'],
    ['German', 'häuser wiederaufnahme schönsten'],
    ['Portuguese', 'informações meninas falávamos'],
    ['Russian', 'информации получателя бегущий'],
    ['Norwegian', 'bilene kjærligheten'],
  ].map(([language, text]) =>
    filters([{ type: 'snowball', language: language.toLowerCase() }], [['snowballPorter', { language }]], [text]),
  ),
  delimiter({}),
  delimiter({ splitOnCaseChange: false, splitOnNumerics: false, stemEnglishPossessive: false }),
  delimiter({ catenateWords: true, catenateNumbers: true }),
  delimiter({ catenateAll: true, catenateWords: true }, withoutOffsets),
  delimiter({ preserveOriginal: true, catenateAll: true }, withoutOffsets),
  delimiter({ generateWordParts: false, catenateWords: true }),
  filters([{ type: 'synonyms', rules: RULES }], [SYNONYMS], WORDS, { search: true }),
  filters([{ type: 'synonyms', rules: RULES }], [SYNONYMS, ['flattenGraph']], WORDS, withoutOffsets),
  charFilter(
    { type: 'mapping', mappings: { ß: 'ss', ph: 'f', p: 'b', '-': '' } },
    ['mapping', { mapping: file('"ß" => "ss"', '"ph" => "f"', '"p" => "b"', '"-" => ""') }],
    textsOf([...'  ßpha-𐐀']),
    trimming(/-+$/),
  ),
  charFilter(
    { type: 'patternReplace', pattern: '(\\d)-+(\\d)', replacement: '$1_$2' },
    ['patternReplace', { pattern: '(\\d)-+(\\d)', replacement: '$1_$2' }],
    textsOf([...'  12--a']),
  ),
  charFilter(
    'html',
    ['htmlStrip'],
    textsOf([
      ...'  ab',
      '<b>',
      '</b>',
      '<p id="a">',
      '</p>',
      '<br/>',
      '&amp;',
      '&#233;',
      '&nbsp;',
      '<!-- c -->',
      '<style>c</style>',
    ]),
    trimming(/(<\/?b>|<!-- c -->)+$/),
  ),
];

describe(`a chain agrees with Lucene's (SEED=${seed})`, () => {
  let answers;
  beforeAll(() => {
    const chains = CASES.map((each) => ({ charFilters: [], tokenizer: ['whitespace'], filters: [], ...each }));
    answers = runLucene(new URL('../testing/LuceneChains.java', import.meta.url), chains);
  }, 120_000);

  it.each(CASES.map((each, i) => [JSON.stringify(each.ours), each, i]))(
    '%s',
    (_, { ours, texts, search, adjust }, i) => {
      const listed = (tokens, text) =>
        tokens
          // Lucene indexes the empty term that is left of a bare "'s".
          .filter(({ term }) => term !== '')
          .map((token) => adjust?.(token, text) ?? token)
          .map(({ term, position, positionLength = 1, start, end, payload }) =>
            [position, positionLength, term, start, end, payload].join(' '),
          )
          .sort();
      const differences = texts.flatMap((text, j) => {
        const [skerry, lucene] = [analyze(text, { analyzer: ours, search }), answers[i][j]].map((tokens) =>
          listed(tokens, text).join(', '),
        );
        return skerry === lucene ? [] : { text, skerry, lucene };
      });
      expect(differences.sort((a, b) => a.text.length - b.text.length).slice(0, 3)).toEqual([]);
    },
  );
});
