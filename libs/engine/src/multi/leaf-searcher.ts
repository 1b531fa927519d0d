import { EngineError } from '../errors.js';
import { parentJoinOf } from '../group/child-hits.js';
import { HitHighlighter } from '../highlight/hit-highlighter.js';
import { findLive, readSource, type FieldChoice } from '../index/stored-document.js';
import type { Query } from '../query/query.js';
import type { Schema } from '../schema/schema.js';
import { checkDeadline } from '../search/deadline.js';
import { allHits, withHits } from '../search/hit-details.js';
import { IndexSearcher } from '../search/index-searcher.js';
import type { StatisticsOptions } from '../search/search-options.js';
import type { Statistics } from '../search/statistics.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import type { Leaf } from '../segment/leaf.js';
import type { SuggestRequest, SuggestResult } from '../suggest/suggestion.js';
import type { FetchedHit, FetchOptions, SearchRequest } from './searchable.js';

/** An `IndexReader` is one. */
export interface LeafView {
  readonly schema: Schema;
  readonly leaves: readonly Leaf[];
}

type Unfinished<T> = { -readonly [K in keyof T]: T[K] };

/** The work behind every `Searchable`, done synchronously on the thread that has the segments open. */
export class LeafSearcher {
  readonly #searcher: IndexSearcher;

  constructor(private readonly view: LeafView) {
    this.#searcher = new IndexSearcher(view);
  }

  search(query: Query, request: SearchRequest = {}): TopHits {
    const top = this.#searcher.search(query, request);
    const { fetch, statistics, deadline } = request;
    return fetch ? withHits(top, this.fetch(query, allHits(top), Object.assign({ statistics, deadline }, fetch))) : top;
  }

  statistics(query: Query, filter?: Query, options?: StatisticsOptions): Statistics {
    return this.#searcher.statistics(query, filter, options);
  }

  fetch(query: Query, hits: readonly Hit[], options: FetchOptions = {}): FetchedHit[] {
    return this.#fetch(query, hits, options, { length: 0 });
  }

  suggest(request: SuggestRequest): SuggestResult {
    return this.#searcher.suggest(request);
  }

  get(id: string, choice?: FieldChoice): string | undefined {
    const stored = findLive(this.view.leaves, id);
    return stored && readSource(stored, this.view.schema, choice);
  }

  #fetch(query: Query, hits: readonly Hit[], options: FetchOptions, soFar: { length: number }): FetchedHit[] {
    const { schema } = this.view;
    const { highlight, explain, statistics, deadline, maxBytes = Infinity } = options;
    const highlighter = highlight && new HitHighlighter(schema, query, highlight);
    return hits.map((hit) => {
      checkDeadline(deadline);
      const { segment, deletions } = this.#searcher.leaf(hit.place);
      const stored = { segment, deletions, doc: hit.doc, json: highlighter && segment.source(hit.doc) };
      const fetched = withDocument(hit, segment.idOf(hit.doc), readSource(stored, schema, options));
      if (highlighter) Object.assign(fetched, highlighter.highlight(stored));
      if (explain) fetched.explanation = this.#searcher.explain(query, hit, { statistics, deadline });
      if (hit.children) {
        const own = this.#fetch(parentJoinOf(query).query, hit.children.hits, options, soFar);
        fetched.children = { total: hit.children.total, hits: own };
      }
      soFar.length += fetched.source.length;
      const { highlights, passages, explanation, virtual, sort } = fetched;
      if (highlights ?? passages ?? explanation ?? virtual ?? sort) {
        soFar.length += roughLength([highlights, passages, explanation, virtual, sort]);
      }
      if (soFar.length > maxBytes) {
        const remedy = 'Ask for fewer hits or fields';
        throw new EngineError('limit-exceeded', `${remedy}: the answer is larger than the limit of ${maxBytes} bytes.`);
      }
      return fetched;
    });
  }
}

/** Member by member, since spreading the hit would take as long as reading its document. */
function withDocument({ score, place, doc, sort, virtual }: Hit, id: string, source: string): Unfinished<FetchedHit> {
  const fetched: Unfinished<FetchedHit> = { score, place, doc, id, source };
  if (sort) fetched.sort = sort;
  if (virtual) fetched.virtual = virtual;
  return fetched;
}

/** What a number, or a member's name and punctuation, takes in JSON. */
const SMALL_VALUE_LENGTH = 8;

function roughLength(data: unknown): number {
  if (typeof data === 'string') return data.length;
  let length = SMALL_VALUE_LENGTH;
  if (typeof data === 'object' && data !== null)
    for (const member of Object.values(data)) length += roughLength(member);
  return length;
}
