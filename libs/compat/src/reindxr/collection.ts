import { parseSearchRequest, type SearchHit, type SearchRequest } from '@skerry/api';
import type { Query } from '@skerry/engine';
import { queryLimits } from '@skerry/service';
import type { Requester } from '../requester.js';
import type { StandInContext } from '../stand-in.js';
import { CONTENTS, metadataOf } from './fields.js';
import { type TaggedText, tagsOf } from './tags.js';
import { type Language, translateQuery, type Translation } from './translate-query.js';

export interface Found {
  /** Within the collection. */
  readonly id: string;
  readonly metadata: Readonly<Record<string, string>>;
  readonly language: Language;
  readonly bytes: number;
}

/** The documents that one request speaks of: those of an index, or of one user's folder in it. */
export class Collection {
  /** @param prefix What the index has before each id. */
  constructor(
    private readonly context: Pick<StandInContext, 'reads' | 'settings'>,
    private readonly index: string,
    private readonly prefix: string,
    private readonly requester: Requester,
  ) {}

  /** Undefined if the text does not parse. */
  async translate(text: string): Promise<Translation | undefined> {
    const { reads, settings } = this.context;
    const { index, prefix: idPrefix } = this;
    return translateQuery(text, { index, schema: await reads.schema(index), idPrefix }, queryLimits(settings));
  }

  async isEmpty(): Promise<boolean> {
    return (await this.search({ filter: this.filter, limit: 1, return: [] })).length === 0;
  }

  async get(id: string): Promise<Found | undefined> {
    const [hit] = await this.search({ query: { type: 'term', field: 'id', term: this.prefix + id }, limit: 1 });
    return hit && this.foundOf(hit);
  }

  /** Gives `take` the matches, the best first, and waits for it. */
  async list({ both }: Translation, take: (found: Found) => Promise<void>): Promise<void> {
    const { reads, settings } = this.context;
    const request = { query: { ...both }, filter: this.filter };
    if (settings.reindxrLimit === undefined) {
      return reads.export(this.index, parseSearchRequest(request), this.requester.caller, (hit) =>
        take(this.foundOf(hit)),
      );
    }
    for (const hit of await this.search({ ...request, limit: settings.reindxrLimit })) await take(this.foundOf(hit));
  }

  /** The newest texts of the documents, by id. One that has no text, or has just been deleted, is left out. */
  async texts(documents: readonly Found[], translation: Translation): Promise<Map<string, TaggedText>> {
    const idsByQuery = new Map<Query, string[]>();
    for (const { id, language } of documents) {
      idsByQuery.set(translation[language], [...(idsByQuery.get(translation[language]) ?? []), this.prefix + id]);
    }
    const texts = new Map<string, TaggedText>();
    for (const [query, terms] of idsByQuery) {
      const highlight = [{ field: CONTENTS, whole: true, offsets: true, query: { ...query } }];
      const request = { query: { type: 'termSet', field: 'id', terms }, limit: terms.length, return: [], highlight };
      for (const { id, passages } of await this.search(request)) {
        const [{ text, marks } = { text: '', marks: [] }] = passages?.[CONTENTS] ?? [];
        if (text !== '') texts.set(id.slice(this.prefix.length), { text, tags: tagsOf(text, marks, query) });
      }
    }
    this.requester.hold([...texts.values()].reduce((sum, { text }) => sum + text.length, 0));
    return texts;
  }

  private get filter(): SearchRequest['filter'] {
    return this.prefix === '' ? undefined : { type: 'prefix', field: 'id', prefix: this.prefix };
  }

  private async search(request: SearchRequest): Promise<readonly SearchHit<string>[]> {
    return (await this.context.reads.search(this.index, parseSearchRequest(request), this.requester.caller)).hits;
  }

  private foundOf(hit: SearchHit<string>): Found {
    const document = JSON.parse(hit.document) as Record<string, unknown>;
    return {
      id: hit.id.slice(this.prefix.length),
      metadata: metadataOf(this.index, document),
      language: document.lang === 'pt' ? 'pt' : 'en',
      bytes: typeof document.size === 'number' ? document.size : 0,
    };
  }
}
