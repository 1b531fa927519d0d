// What a stand-in may ask of the services. They are the services' own methods, so every limit holds.
import type {
  BulkResponse,
  DeleteByQueryRequest,
  IndexDefinition,
  IndexDescription,
  IndexStatus,
  PatternMatch,
  SearchHit,
  CheckedSearchRequest,
  SearchResponse,
  WriteOptions,
  WriteResponse,
} from '@skerry/api';
import type { Schema } from '@skerry/engine';
import type { Caller, Logger, Settings } from '@skerry/service';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

/** Documents are JSON text. `parseSearchRequest` makes a request. */
export interface Reads {
  /** As this replica knows it, so it costs no request to the store. */
  schema(index: string): Promise<Schema>;
  search(index: string, request: CheckedSearchRequest, caller: Caller): Promise<SearchResponse<string>>;
  /** Gives `send` every match of one generation, in order, and waits for it. A rejection ends the export. */
  export(
    index: string,
    request: CheckedSearchRequest,
    caller: Caller,
    send: (hit: SearchHit<string>, generation: number) => Promise<void>,
  ): Promise<void>;
  /** Gives `take` each file's pattern matches whose keys equal or contain the term. If it throws, that ends the call. */
  matches(
    index: string,
    wanted: { term: string; exact: boolean },
    caller: Caller,
    take: (id: string, matches: (PatternMatch & { key: string })[]) => void,
  ): Promise<void>;
  status(index: string, caller: Caller): Promise<IndexStatus>;
  /** Resolves once searches here see all that is committed. */
  refresh(index: string): Promise<void>;
}

export interface Writes {
  define(index: string, definition: IndexDefinition): Promise<IndexDescription>;
  deleteIndex(index: string): Promise<void>;
  /** Takes lists of documents, each as JSON text. */
  upsert(
    index: string,
    lists: AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
    options: WriteOptions,
  ): Promise<BulkResponse>;
  deleteByQuery(index: string, request: DeleteByQueryRequest, options: WriteOptions): Promise<WriteResponse>;
}

export type Handler = (request: FastifyRequest, reply: FastifyReply) => void;

/** What a stand-in may take over when it has the port to itself. */
export interface Alone {
  /** Answers `GET /` in place of skerry's search page. */
  home(handler: Handler): void;
  /** Answers the paths outside `/v1` that no route takes. */
  notFound(handler: Handler): void;
}

export interface StandInContext {
  readonly settings: Settings;
  readonly log: Logger;
  readonly reads: Reads;
  /** These two are absent where routes are switched on in `serve` or on a searcher. */
  readonly writes?: Writes;
  readonly alone?: Alone;
}

/** `app` is a scope of the stand-in's own, so its hooks and its error handler touch no other route. */
export type AddRoutes = (app: FastifyInstance, context: StandInContext) => void | Promise<void>;

/** The options of a route that the read key opens. Any other needs the full key. */
export const READ = { config: { access: 'read' } } as const;
