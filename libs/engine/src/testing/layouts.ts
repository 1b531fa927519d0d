import { LocalSearcher } from '../multi/local-searcher.js';
import { MultiSearcher } from '../multi/multi-searcher.js';
import type { Searchable } from '../multi/searchable.js';
import type { Query } from '../query/query.js';
import { prepareDocument } from '../schema/prepare-document.js';
import type { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import type { Random } from './random.js';

/** One way to hold some documents. A document's id is its index. */
export class Layout<D> {
  constructor(
    readonly name: string,
    readonly searcher: Searchable,
    /** In index order. */
    readonly live: readonly (D & { id: number })[],
    private readonly starts: readonly number[],
  ) {}

  /** The best matches' scores by id, best first. */
  async scores(query: Query, limit = Infinity): Promise<Map<number, number>> {
    const { hits } = await this.searcher.search(query, { limit });
    return new Map(hits.map(({ place, doc, score }) => [this.starts[place] + doc, score]));
  }

  async ids(query: Query): Promise<number[]> {
    return [...(await this.scores(query)).keys()].sort((a, b) => a - b);
  }
}

/** The documents as one segment, as several with deletes, and as the same segments under searchers within searchers. */
export function layoutsOf<D extends object>(schema: Schema, documents: readonly D[], random: Random): Layout<D>[] {
  const all = documents.map((document, id) => ({ ...document, id }));
  const prepared = all.map((document) => prepareDocument(schema, document));
  const starts = [...new Set([0, 0.5, 0.501, 0.6, 0.9].map((share) => Math.floor(share * all.length)))];
  const deleted = new Set([...all.keys()].filter((id) => id < starts[starts.length - 1] && random.chance(0.2)));
  const live = all.filter(({ id }) => !deleted.has(id));
  const leaves = buildLeaves(prepared, starts, deleted).map((leaf, place) => ({ ...leaf, place }));
  const part = (turn: number) =>
    new LocalSearcher({ schema, leaves: leaves.filter(({ place }) => place % 3 === turn) });
  return [
    new Layout('one segment', new LocalSearcher({ schema, leaves: buildLeaves(prepared, [0]) }), all, [0]),
    new Layout('segments with deletes', new LocalSearcher({ schema, leaves }), live, starts),
    new Layout('several searchers', new MultiSearcher([new MultiSearcher([part(2), part(0)]), part(1)]), live, starts),
  ];
}

/** The one-segment layout of a few documents. */
export function searcherOver(schema: Schema, documents: readonly object[]): Layout<object> {
  const all = documents.map((document, id) => ({ ...document, id }));
  const leaves = buildLeaves(
    all.map((document) => prepareDocument(schema, document)),
    [0],
  );
  return new Layout('one segment', new LocalSearcher({ schema, leaves }), all, [0]);
}
