import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyzerNamed } from '../../analysis/analyzers.js';
import { foldWord } from '../../analysis/languages/fold.js';
import { LANGUAGES } from '../../analysis/languages/languages.js';
import { MemorySink } from '../../codec/byte-sink.js';
import { LeafSearcher } from '../../multi/leaf-searcher.js';
import { parseQuery } from '../../query/parser.js';
import { prepareDocument } from '../../schema/prepare-document.js';
import { Schema } from '../../schema/schema.js';
import { mergeSegments } from '../../segment/segment-merger.js';
import { Segment } from '../../segment/segment.js';
import { buildLeaves } from '../../segment/testing/build-segment.js';
import { testSeed } from '../../testing/random.js';
import { IndexSearcher } from '../index-searcher.js';
import { sumStatistics } from '../statistics.js';

const schema = new Schema({
  fields: {
    body: { type: 'text', languageField: 'lang' },
    title: { type: 'text', languageField: 'lang' },
    lang: { type: 'keyword' },
  },
  operator: 'and',
});

const DOCUMENTS = [
  { id: 'en', lang: 'en', body: "The finches were running past the gardener's house, and some die young" },
  { id: 'none', title: 'Finch', body: 'Houses of birds' },
  { id: 'pt', lang: 'pt', body: 'As informações sobre os animais nas férias. Reinício da sessão' },
  { id: 'pt-BR', lang: 'pt-BR', body: 'Uma sessão de café'.normalize('NFD') },
  { id: 'de', lang: 'de', body: 'Die Häuser an der Straße sind young' },
  { id: 'de2', lang: 'de', body: 'Ein Haus, young' },
  { id: 'fr', lang: 'fr', body: 'L’Assemblée avait été interrompue' },
  { id: 'el', lang: 'el', body: 'Τις θερμές ευχές του Κοινοβουλίου' },
  { id: 'ru', lang: 'ru', body: 'Выдача информации из реестра' },
  { id: 'no', lang: 'nb', body: 'Bilene kjører' },
  { id: 'misjudged', lang: 'fi', body: 'Quarterly budgeting on spreadsheets' },
  { id: 'ja', lang: 'ja', body: '東京の全文検索エンジンライブラリをJava開発環境で使う' },
  { id: 'zh', lang: 'zh', body: '北京是首都，文全' },
  { id: 'ko', lang: 'ko', body: '검색엔진은 API를 제공합니다'.normalize('NFD') },
  { id: 'th', lang: 'th', body: 'ภาษาไทยง่ายนิดเดียว' },
];

const leavesOf = (documents, starts = [0]) =>
  buildLeaves(
    documents.map((document) => prepareDocument(schema, document)),
    starts,
  );
const leaves = leavesOf(DOCUMENTS, [0, 3, 5, 11]);
const parse = (text) => parseQuery(text, { schema, allowLeadingWildcard: true });

function search(text, within = leaves, options = {}) {
  const searcher = new LeafSearcher({ schema, leaves: within });
  return searcher.search(parse(text), { limit: 100, fetch: { highlight: ['body'] }, ...options }).hits;
}

const CASES = [
  ['finch', 'en none'],
  ['gardeners run', 'en'],
  ['informação animal', 'pt'],
  ['informacoes ferias', 'pt'],
  ['sessões', 'pt pt-BR'],
  ['café', 'pt-BR'],
  ['férias'.normalize('NFD'), 'pt'],
  ['Haus', 'de de2'],
  ['STRASSE', 'de'],
  ['assemblées', 'fr'],
  ["l'assemblée", 'fr'],
  ['ΕΥΧΈΣ θερμή', 'el'],
  ['реестр', 'ru'],
  ['bil', 'no'],
  ['budgeting', 'misjudged'],
  ['"budgeting on spreadsheets"', 'misjudged'],
  ['"finch were run"', 'en'],
  ['"running finches"', ''],
  ['"finches running"~1', 'en'],
  ['"reinício da sessão"', 'pt'],
  ['"reinício de sessão"', ''],
  ['young NOT houses', 'de de2'],
  ['young NOT Häusern', 'en'],
  ['sessão lang:pt', 'pt'],
  ['runni*', 'en'],
  ['informaç?es', 'pt'],
  ['*ção', ''],
  ['*SSÃO'.normalize('NFD'), 'pt pt-BR'],
  ['assembl*', 'fr'],
  ['budgetnig~1', 'misjudged'],
  ['die', 'de en'],
  ['die lang:de', 'de'],
  ['young -die', 'de2'],
  ['die young', 'de de2 en'],
  ['die house', 'en'],
  ['the birds', 'none'],
  ['of the', ''],
  ['全文検索', 'ja'],
  ['全文', 'ja'],
  ['京', 'ja zh'],
  ['京都', ''],
  ['ライブラリ', 'ja'],
  ['ｴﾝｼﾞﾝ', 'ja'],
  ['開発環境全文検索', 'ja'],
  ['ｊａｖａ', 'ja'],
  ['全文*', 'ja'],
  ['엔진 api', 'ko'],
  ['진엔', ''],
  ['ไทย', 'th'],
];

describe('a field that follows its documents’ languages', () => {
  it.each(CASES)('%s finds %j', (text, ids) => {
    const found = search(text).map(({ id }) => id);
    expect(found.sort().join(' ')).toBe(ids);
  });

  it('scores alike in segments, after a merge, and in parts that have other languages', () => {
    const sink = new MemorySink();
    mergeSegments(leaves, sink);
    const merged = [{ segment: Segment.open({ bytes: sink.bytes() }) }];
    const scores = (hits) => Object.fromEntries(hits.map(({ id, score }) => [id, score]));
    for (const [text] of CASES) {
      const statistics = sumStatistics(
        leaves.map((leaf) => new IndexSearcher({ leaves: [leaf] }).statistics(parse(text))),
      );
      const whole = scores(search(text));
      expect(scores(search(text, merged)), text).toEqual(whole);
      expect(scores(leaves.flatMap((leaf) => search(text, [leaf], { statistics }))), text).toEqual(whole);
    }
  });

  it('gives equal documents equal scores, however few share their language', () => {
    const english = Array.from({ length: 200 }, (_, i) => ({
      id: `${i}`,
      body: i < 5 ? 'linux kernel' : 'other words',
    }));
    const others = ['pt', 'pt', 'pt', 'de'].map((lang, i) => ({ id: lang + i, lang, body: 'linux kernel' }));
    for (const text of ['linux', '"linux kernel"']) {
      const hits = search(text, leavesOf([...english, ...others]));
      expect(hits).toHaveLength(9);
      expect(new Set(hits.map(({ score }) => score)).size).toBe(1);
    }
  });

  it.each([
    [
      'informação "feria reinicio"',
      'As <mark>informações</mark> sobre os animais nas <mark>férias</mark>. <mark>Reinício</mark> da sessão',
    ],
    [
      'runni* finch',
      'The <mark>finches</mark> were <mark>running</mark> past the gardener&#39;s house, and some die young',
    ],
    ['全文検索', '東京の<mark>全文検索</mark>エンジンライブラリをJava開発環境で使う'],
  ])('highlights %s', (text, snippet) => {
    expect(search(text)[0].highlights).toEqual({ body: [snippet] });
  });

  it('needs a keyword field for the language, and no analyzer', () => {
    const body = { type: 'text', languageField: 'lang' };
    expect(() => new Schema({ fields: { body } })).toThrow(/must name a keyword field/);
    expect(() => schema.extend({ fields: { other: { ...body, analyzer: 'german' } } })).toThrow(/takes the place/);
    expect(new Schema(schema.toJSON()).extend({ fields: { body } }).toJSON()).toEqual(schema.toJSON());
  });
});

it('has an analyzer for each language, which drops its stop words', () => {
  const terms = (name, text) =>
    analyzerNamed(name)
      .tokens(text)
      .map(({ term }) => term);
  expect(terms('german', 'Die Häuser')).toEqual(['haus']);
  expect(terms('brazilian', 'os papéis e o papel')).toEqual(['papel', 'papel']);
  expect(terms('korean', '검색은')).toEqual(['검', '색', '은']);
});

it('stems any word in any language to a term', () => {
  const letters = fc.constantFrom(..."aeinrstçãéßıİ'αεηοσςάέμτνиаяыйالونةஅகள்ைմներ1𐐀");
  const words = fc.oneof(fc.string({ unit: letters, minLength: 1 }), fc.string({ unit: 'grapheme', minLength: 1 }));
  const stemsEverywhere = (word) => LANGUAGES.every(({ stem }) => stem(foldWord(word)).length > 0);
  fc.assert(fc.property(words, stemsEverywhere), { seed: testSeed(), numRuns: 500 });
});
