import { analyze, type AnalyzeOptions } from '../analysis/analyze.js';
import type { Token } from '../analysis/analyzer.js';
import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import { RefCounted } from '../index/ref-counted.js';
import { LeafSearcher } from '../multi/leaf-searcher.js';
import type { FetchedHit, SearchRequest } from '../multi/searchable.js';
import type { Query } from '../query/query.js';
import { resolveQuery, type ResolveOptions } from '../query/resolve-query.js';
import { Schema, type SchemaDefinition } from '../schema/schema.js';
import type { TopHits } from '../search/top-hits.js';
import { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';
import { Segment } from '../segment/segment.js';
import { FatalError } from './messages.js';
import { packHits, type PackedHits } from './packed-hits.js';
import type { SizedSegment } from './split-view.js';

/** All that a thread needs to open a view. Equal keys mean equal contents, which views then share. */
export interface SentView {
  readonly id: number;
  readonly schema: SchemaDefinition;
  readonly segments: readonly SentSegment[];
}

export interface SentSegment {
  readonly key: string | number;
  readonly source: SegmentSource;
  readonly place: number;
  readonly deletions?: SentBytes;
}

export interface SentBytes {
  readonly key: number;
  readonly bytes: Uint8Array;
}

interface OpenView {
  readonly schema: Schema;
  readonly leaves: readonly (Leaf & { place: number })[];
  readonly whole: LeafSearcher;
  readonly releases: readonly (() => void)[];
}

/** What one search thread holds: its views, and the segments and deletions that they share. */
export class OpenViews {
  readonly #sent = new Map<number, SentView>();
  readonly #open = new Map<number, OpenView>();
  readonly #segments = new RefCounted<string | number, Segment>((segment) => segment.close());
  readonly #deletions = new RefCounted<number, Deletions>((deletions) => deletions.uncache());

  /** A view that fails to open is tried again by each call on it, which so reports the real cause. */
  open(view: SentView): SizedSegment[] {
    this.#sent.set(view.id, view);
    return this.#view(view.id).leaves.map(({ place, segment }) => ({ place, maxDoc: segment.maxDoc }));
  }

  /** Calls a searcher over the view's segments at `places`, or over all of them. */
  run(id: number, places: readonly number[] | undefined, method: keyof LeafSearcher, args: unknown[]): unknown {
    const { schema, leaves, whole } = this.#view(id);
    const searcher = places
      ? new LeafSearcher({ schema, leaves: leaves.filter(({ place }) => places.includes(place)) })
      : whole;
    try {
      return (searcher[method] as (...args: unknown[]) => unknown).apply(searcher, args);
    } catch (error) {
      throw mayBeDamage(error) ? new FatalError('corrupt-index', damageMessage(error), { cause: error }) : error;
    }
  }

  /** `run` for a search whose answer can be packed. */
  searchPacked(id: number, places: readonly number[] | undefined, query: Query, request: SearchRequest): PackedHits {
    return packHits(this.run(id, places, 'search', [query, request]) as TopHits<FetchedHit>);
  }

  /** Gives at most `limit` tokens, since the caller's thread has to copy them all. */
  analyze(schema: SchemaDefinition, text: string, options: Omit<AnalyzeOptions, 'schema'>, limit: number): Token[] {
    return analyze(text, { ...options, schema: new Schema(schema) }).slice(0, limit);
  }

  resolve(schema: SchemaDefinition, query: unknown, options: Omit<ResolveOptions, 'schema'>): Query {
    return resolveQuery(query, { ...options, schema: new Schema(schema) });
  }

  close(id: number): void {
    this.#open.get(id)?.releases.forEach((release) => release());
    this.#open.delete(id);
    this.#sent.delete(id);
  }

  #view(id: number): OpenView {
    let view = this.#open.get(id);
    if (!view) {
      const sent = this.#sent.get(id);
      if (!sent) throw new Error(`The search thread has no view ${id}.`);
      view = this.#load(sent);
      this.#open.set(id, view);
    }
    return view;
  }

  #load(sent: SentView): OpenView {
    const releases: (() => void)[] = [];
    function hold<Key, Value>(shared: RefCounted<Key, Value>, key: Key, create: () => Value): Value {
      const value = shared.acquire(key, create);
      releases.push(() => shared.release(key));
      return value;
    }

    try {
      const schema = new Schema(sent.schema);
      const leaves = sent.segments.map(({ key, source, place, deletions }) => ({
        place,
        segment: hold(this.#segments, key, () => Segment.open(source)),
        deletions: deletions && hold(this.#deletions, deletions.key, () => Deletions.decode(deletions.bytes, `${key}`)),
      }));
      return { schema, leaves, whole: new LeafSearcher({ schema, leaves }), releases };
    } catch (error) {
      releases.forEach((release) => release());
      throw mayBeDamage(error) ? new EngineError('corrupt-index', damageMessage(error), { cause: error }) : error;
    }
  }
}

/**
 * Checksums keep damage from the decoders, which check nothing themselves. These are the ways in which they fail on a
 * segment that is wrong under good checksums, and by then they may have written anywhere in the kernels' memory.
 */
function mayBeDamage(error: unknown): error is Error {
  if (error instanceof EngineError) return error.code === 'invalid-document';
  return error instanceof Error && ['RuntimeError', 'RangeError', 'TypeError', 'SyntaxError'].includes(error.name);
}

const damageMessage = ({ message }: Error): string =>
  `A segment could not be read, and may be damaged, which a check of the index would show. The cause: ${message}`;
