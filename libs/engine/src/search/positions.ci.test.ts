import { expect, test } from 'vitest';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { randomDocuments } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { runLucene } from '../testing/run-lucene.js';
import { IndexSearcher } from './index-searcher.js';

const seed = testSeed(1);
const random = new Random(seed);
const documents = randomDocuments(random, 600).map(({ id, fields, source }) => ({
  id,
  source,
  fields: fields.filter(({ name }) => name === 'body' || name === 'title'),
}));
const STARTS = [0, 200];
const leaves = buildLeaves(documents, STARTS);
const generator = new RandomQueries(random, documents);

function term(field = 'body') {
  for (;;) {
    const query = generator.ofType('term');
    if (query.field === field) return { type: 'term', field, term: query.term };
  }
}

const distinctWords = (count) => [...new Set(random.list(count, count, () => term().term))];

function span(depth) {
  const inner = () => (depth > 0 && random.chance(0.35) ? span(depth - 1) : term());
  return random.pick([
    () => ({ type: 'spanNear', clauses: random.list(2, 3, inner), slop: random.integer(0, 6), ordered: true }),
    () => ({ type: 'spanNear', clauses: random.list(2, 3, inner), slop: random.integer(0, 6), ordered: false }),
    () => ({ type: 'spanOr', clauses: distinctWords(3).map((word) => ({ type: 'term', field: 'body', term: word })) }),
    () => ({
      type: 'spanNot',
      include: inner(),
      exclude: inner(),
      before: random.integer(0, 2),
      after: random.integer(0, 2),
    }),
    () => ({ type: 'spanFirst', query: inner(), end: random.integer(0, 8) }),
    () => {
      const masked = { type: 'spanFieldMask', query: term('title'), field: 'body' };
      return { type: 'spanNear', clauses: [inner(), masked], slop: 3, ordered: false };
    },
  ])();
}

/** No term is in two words, since Lucene's sloppy scores for such phrases depend on the order of its queue. */
function multiPhrase() {
  const words = distinctWords(8);
  const terms = [words.splice(0, random.integer(1, 2)), words.splice(0, 2), words.splice(0, random.integer(0, 3))];
  return {
    type: 'multiPhrase',
    field: 'body',
    terms: terms.filter((word) => word.length > 0),
    slop: random.pick([0, 0, 1, 4]),
  };
}

const makers = [
  term,
  () => ({ type: 'phrase', field: 'body', terms: distinctWords(2), slop: random.integer(0, 3) }),
  () => ({ type: 'synonym', field: 'body', terms: distinctWords(3) }),
  () => ({ type: 'termSet', field: 'body', terms: distinctWords(20), boost: 2 }),
  () => ({ type: 'boolean', should: [term('title'), span(0), multiPhrase()], mustNot: [span(0)] }),
  multiPhrase,
  () => span(0),
  () => ({ ...span(2), boost: 1.5 }),
];

test.each([{ type: 'bm25' }, { type: 'bm25', k1: 2.1, b: 0.3 }, { type: 'bm25', k1: 0.4, b: 1 }, { type: 'classic' }])(
  `spans, multi-phrases and synonyms find and score what Lucene does with %j (SEED=${seed})`,
  (similarity) => {
    const queries = makers.flatMap((make) => random.list(80, 80, () => make()));
    const answers = runLucene(new URL('../testing/LuceneSearch.java', import.meta.url), {
      documents,
      queries,
      similarity,
    });
    const field = { type: 'text', similarity };
    const searcher = new IndexSearcher({ leaves, schema: new Schema({ fields: { body: field, title: field } }) });

    const disagreements = queries.flatMap((query, i) => {
      const lucene = new Map(answers[i]);
      const { hits } = searcher.search(query, { limit: Infinity });
      expect(searcher.search(query, { limit: 5 }).hits).toEqual(hits.slice(0, 5));
      const theirs = ({ place, doc }) => lucene.get(STARTS[place] + doc);
      const wrong = hits.find((hit) => !(Math.abs(theirs(hit) - hit.score) <= hit.score * 1e-5));
      if (!wrong && hits.length === lucene.size && searcher.count(query) === lucene.size) return [];
      return JSON.stringify({ query, totals: [hits.length, lucene.size], wrong, lucene: wrong && theirs(wrong) });
    });
    expect(disagreements.slice(0, 6)).toEqual([]);
    expect(answers.filter((hits) => hits.length > 0).length).toBeGreaterThan(queries.length / 2);
  },
);
