import { expect, test } from 'vitest';
import { Oracle } from './oracle.js';
import { randomDocuments, TEST_SCHEMA } from './random-documents.js';
import { RandomQueries } from './random-queries.js';
import { Random, testSeed } from './random.js';
import { runLucene } from './run-lucene.js';

// Fixed, since Lucene has oddities of its own that a new seed could meet.
const seed = testSeed(1);

/** When two different words of a sloppy phrase repeat, Lucene can leave its queue of cursors out of order. */
function repeatsTwoWords({ terms, slop }) {
  return slop > 0 && new Set(terms.filter((term, i) => terms.indexOf(term) < i)).size > 1;
}

/** The Lucene side has no number fields, refuses a phrase without positions, and finds no empty term by wildcard. */
function luceneTakes(query) {
  if (query.type === 'range' || (query.type === 'wildcard' && query.pattern === '')) return false;
  if (query.type === 'phrase') return TEST_SCHEMA.field(query.field)?.type === 'text' && !repeatsTwoWords(query);
  const clauses = [query.must, query.should, query.filter, query.mustNot, query.queries, query.query];
  return clauses.flatMap((some) => some ?? []).every(luceneTakes);
}

test(`the oracle finds and scores what Lucene does (SEED=${seed})`, () => {
  const random = new Random(seed);
  const documents = randomDocuments(random, 800).map(({ id, fields }) => ({
    id,
    fields: fields.filter(({ type }) => type === 'text' || type === 'keyword'),
  }));
  const deleted = new Set(random.list(50, 50, () => random.integer(0, documents.length - 1)));
  const generator = new RandomQueries(random, documents);
  const queries = [
    ...random.list(800, 800, () => generator.next()),
    ...random.list(1500, 1500, () => generator.ofType('phrase')),
    ...random.list(500, 500, () => generator.ofType('fuzzy')),
  ].filter(luceneTakes);

  const answers = runLucene(new URL('LuceneSearch.java', import.meta.url), {
    documents,
    deleted: [...deleted].map((doc) => documents[doc].id),
    queries,
  });

  const oracle = new Oracle(documents);
  const disagreements = queries.flatMap((query, i) => {
    const lucene = new Map(answers[i]);
    const hits = oracle.search(query, { deleted });
    const exact = query.type === 'term' || query.type === 'phrase';
    // Lucene rounds at every level of a tree, and adds up the boosts of equal clauses first.
    const wrong = hits.find(({ doc, score }) => !(Math.abs(lucene.get(doc) - score) <= (exact ? 0 : score * 1e-5)));
    if (!wrong && hits.length === lucene.size) return [];
    return JSON.stringify({ query, totals: [hits.length, lucene.size], wrong, lucene: lucene.get(wrong?.doc) });
  });
  expect(disagreements).toEqual([]);
});
