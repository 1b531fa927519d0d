import type {
  AnalyzeRequest,
  AnalyzeResponse,
  BulkResponse,
  CsvOptions,
  DeleteByQueryRequest,
  Failure,
  IndexDefinition,
  IndexDescription,
  IndexStatus,
  MatchesResponse,
  MergeResponse,
  SearchHit,
  SearchRequest,
  SearchResponse,
  SnapshotDescription,
  SuggestRequest,
  SuggestResponse,
  WriteResponse,
} from '@skerry/api';
import type { Source } from './batches.js';
import type { Call, Connection } from './connection.js';
import { hasCode, SkerryError } from './error.js';
import type { CallOptions, ChangeOptions, ReadOptions, WriteOptions } from './options.js';
import type { OwnWrites } from './own-writes.js';
import type { Body } from './transport.js';
import { upsertInBatches, type UpsertOptions, type UpsertResult } from './upsert.js';

const MEDIA_TYPES = { json: 'application/json', 'json-lines': 'application/x-ndjson', csv: 'text/csv' };
/** Hits in a page of `hits`, unless the request says. */
const ITERATION_LIMIT = 100;

export interface ImportOptions extends Omit<WriteOptions, 'resend'>, CsvOptions {
  /** Default: `json`, which is an array of objects, or objects one after another. Any may be gzipped. */
  readonly format?: 'json' | 'json-lines' | 'csv';
  /** If it is not Unicode, such as `windows-1252`. */
  readonly charset?: string;
}

export interface FailuresOptions extends ReadOptions {
  /** The most to give. Default: all. */
  readonly limit?: number;
  /** The last `id` of the page before. */
  readonly after?: string;
  /** Only the failure of this document or file, if it has one. */
  readonly id?: string;
}

export type MatchesRequest = ({ readonly key: string } | { readonly contains: string }) & {
  /** How many files a page covers. Default: 100. */
  readonly limit?: number;
  readonly cursor?: string;
};

/** A query's text stands for `{ query }`. */
const requestOf = <Request>(given: string | Request) => (typeof given === 'string' ? { query: given } : given);

/** One index of a server. Get it from `SkerryClient.index`. Nothing checks that its documents are `Document`s. */
export class IndexClient<Document extends object = Record<string, unknown>> {
  readonly #connection: Connection;
  readonly #ownWrites: OwnWrites;

  /** @internal */
  constructor(
    readonly name: string,
    connection: Connection,
    ownWrites: OwnWrites,
  ) {
    this.#connection = connection;
    this.#ownWrites = ownWrites;
  }

  /** Creates the index, or adds fields to it. */
  define(definition: IndexDefinition = {}, options?: ChangeOptions): Promise<IndexDescription> {
    return this.#call({ method: 'PUT', path: [], json: definition, write: 'once' }, options);
  }

  /** Removes the index and all that it holds. */
  async drop(options?: ChangeOptions): Promise<void> {
    await this.#call({ method: 'DELETE', path: [], write: 'once' }, options);
    this.#ownWrites.forget(this.name);
  }

  /** The schema, the number of documents, and how far indexing has come. It waits for no write. */
  status(options?: CallOptions): Promise<IndexStatus> {
    return this.#call({ method: 'GET', path: [] }, options);
  }

  /** Adds or replaces documents by `id`, from a source of any length. A bad one is rejected alone: see `rejected`. */
  upsert(documents: Source<Document>, options: UpsertOptions = {}): Promise<UpsertResult> {
    const send = (body: string) =>
      this.#write<BulkResponse>(
        { method: 'POST', path: ['documents'], upload: { type: MEDIA_TYPES['json-lines'], body } },
        options,
      );
    return upsertInBatches(documents, send, { ...options, resend: options.resend ?? this.#connection.defaults.resend });
  }

  /** Sends the contents of a JSON, JSON Lines or CSV file as they are, in one request, for the server to read. */
  async import(contents: Body, options: ImportOptions = {}): Promise<BulkResponse> {
    const { format = 'json', charset, delimiter, decimal, dates, header, timeoutMs = Infinity } = options;
    if (Array.isArray(contents)) {
      throw new SkerryError('invalid-argument', "import takes a file's contents. Give objects to upsert.");
    }
    if (!Object.hasOwn(MEDIA_TYPES, format)) {
      const formats = Object.keys(MEDIA_TYPES).join(', ');
      throw new SkerryError('invalid-argument', `The format must be one of ${formats}, and not "${format}".`);
    }
    const type = MEDIA_TYPES[format] + (charset ? `; charset=${encodeURIComponent(charset)}` : '');
    const parameters = { delimiter, decimal, dates, header };
    // The records are not read here, so any of them may lack an id, and would be there twice if it were sent twice.
    const once = { ...options, timeoutMs, resend: false };
    return this.#write({ method: 'POST', path: ['documents'], parameters, upload: { type, body: contents } }, once);
  }

  /** Deletes the document if it exists. */
  delete(id: string, options?: WriteOptions): Promise<WriteResponse> {
    return this.#write({ method: 'DELETE', path: ['documents', id] }, options);
  }

  /** Deletes the matches among the documents that were written before. */
  deleteByQuery(request: string | DeleteByQueryRequest, options?: WriteOptions): Promise<WriteResponse> {
    return this.#write({ method: 'POST', path: ['delete-by-query'], json: requestOf(request) }, options);
  }

  /** The document as it was sent, or undefined if the index has none with that id. */
  async get(id: string, options?: ReadOptions): Promise<(Document & { id: string }) | undefined> {
    try {
      return await this.#get(['documents', id], options);
    } catch (error) {
      if (hasCode(error, 'document-not-found')) return undefined;
      throw error;
    }
  }

  /** One page of matches. With `return`, each `document` has only those fields. */
  search(request: string | SearchRequest = {}, options?: ReadOptions): Promise<SearchResponse<Document>> {
    return this.#post('search', requestOf(request), options);
  }

  /** Every page of a search, all at one generation. Each is fetched when it is asked for. */
  async *pages(request: string | SearchRequest = {}, options?: ReadOptions): AsyncGenerator<SearchResponse<Document>> {
    const first: SearchRequest = requestOf(request);
    let { cursor } = first;
    do {
      const page = await this.search({ ...first, cursor }, options);
      yield page;
      cursor = page.cursor;
    } while (cursor !== undefined);
  }

  /** Every hit of a search, in order. `limit` is the size of the pages that are fetched: 100 unless given. */
  async *hits(request: string | SearchRequest = {}, options?: ReadOptions): AsyncGenerator<SearchHit<Document>> {
    const given: SearchRequest = requestOf(request);
    for await (const { hits } of this.pages({ ...given, limit: given.limit ?? ITERATION_LIMIT }, options)) yield* hits;
  }

  /** Completes or corrects what has been typed. */
  suggest(request: string | SuggestRequest, options?: ReadOptions): Promise<SuggestResponse> {
    return this.#post('suggest', typeof request === 'string' ? { text: request } : request, options);
  }

  /** The tokens that a field or an analyzer makes of a text. */
  analyze(request: AnalyzeRequest, options?: CallOptions): Promise<AnalyzeResponse> {
    return this.#call({ method: 'POST', path: ['analyze'], json: request }, options);
  }

  /** The documents and files that could not be indexed in full, in the order of their ids. */
  failures(options: FailuresOptions = {}): Promise<Failure[]> {
    const { limit, after, id } = options;
    return this.#get(['failures'], options, { limit, after, id });
  }

  /** One page of what the server's patterns found in the files. */
  matches(request: MatchesRequest, options?: CallOptions): Promise<MatchesResponse> {
    return this.#call({ method: 'GET', path: ['matches'], parameters: request }, options);
  }

  /** Merges each shard down to `maxSegments`, by default one, and resolves when that is done. */
  async merge(request: { readonly maxSegments?: number } = {}, options?: ReadOptions): Promise<MergeResponse> {
    await this.#untilOwnWritesAreCommitted(options);
    return this.#call({ method: 'POST', path: ['merge'], json: request, write: 'repeatable' }, options);
  }

  /** Keeps a generation, by default the newest, until it is released. Search it with `snapshot: name`. */
  async createSnapshot(
    name: string,
    options: ReadOptions & ChangeOptions & { readonly generation?: number } = {},
  ): Promise<SnapshotDescription> {
    const { generation } = options;
    if (generation === undefined) await this.#untilOwnWritesAreCommitted(options);
    return this.#call({ method: 'PUT', path: ['snapshots', name], json: { generation }, write: 'once' }, options);
  }

  async releaseSnapshot(name: string, options?: ChangeOptions): Promise<void> {
    await this.#call({ method: 'DELETE', path: ['snapshots', name], write: 'once' }, options);
  }

  #call<T>(call: Call, options?: CallOptions): Promise<T> {
    return this.#connection.call({ ...call, path: ['indexes', this.name, ...call.path] }, options);
  }

  async #write<T extends WriteResponse>(call: Call, options: WriteOptions = {}): Promise<T> {
    const parameters = { ...call.parameters, wait: options.wait || undefined };
    const response = await this.#call<T>({ ...call, parameters, write: 'once' }, options);
    this.#ownWrites.note(this.name, response.sequence);
    return response;
  }

  #get<T>(path: string[], options?: ReadOptions, parameters?: Call['parameters']): Promise<T> {
    const read = (minSequence?: number) =>
      this.#call<T>({ method: 'GET', path, parameters: { ...parameters, minSequence } }, options);
    return this.#ownWrites.seenBy(read, this, options);
  }

  #post<T>(route: string, request: SearchRequest | SuggestRequest, options?: ReadOptions): Promise<T> {
    const read = (own?: number) => {
      const minSequence = own === undefined ? request.minSequence : Math.max(own, request.minSequence ?? 0);
      return this.#call<T>({ method: 'POST', path: [route], json: { ...request, minSequence } }, options);
    };
    const isOfThePast = (request.generation ?? request.snapshot ?? (request as SearchRequest).cursor) !== undefined;
    return isOfThePast ? read() : this.#ownWrites.seenBy(read, this, options);
  }

  async #untilOwnWritesAreCommitted(options?: ReadOptions): Promise<void> {
    const wait = async (own?: number) =>
      own && this.search({ limit: 0, minSequence: own }, { ...options, readOwnWrites: false });
    await this.#ownWrites.seenBy(wait, this, options);
  }
}
