import { availableParallelism } from 'node:os';
import { GRPC_PORT } from '../address.js';
import type { FolderPlan } from './folder-plan.js';
import { STAND_IN_SETTINGS } from './stand-in-settings.js';
import * as kinds from './value-kinds.js';

export interface Definition {
  readonly kind: kinds.ValueKind<unknown>;
  readonly help: string;
  /** As a user would write it. Without one, the setting may be undefined. */
  readonly default?: string;
  /** Its value never appears in a message. */
  readonly secret?: boolean;
}

export type Definitions = Readonly<Record<string, Definition>>;

export type ValuesOf<D extends Definitions> = {
  readonly [Name in keyof D]:
    NonNullable<ReturnType<D[Name]['kind']['parse']>> | (D[Name] extends { default: string } ? never : undefined);
};

/** Each thread has its own heap and cache, so more than a few are worth their memory only when asked for. */
const DEFAULT_THREADS = String(Math.min(availableParallelism(), 4));

export const KEY_SETTINGS = {
  apiKey: { kind: kinds.key, secret: true, help: 'key for full access' },
  readKey: { kind: kinds.key, secret: true, help: 'key for searching only' },
} satisfies Definitions;

const TRUST = {
  tlsCa: { kind: kinds.path('file'), help: 'PEM file of more authorities to trust when calling a server over TLS' },
} satisfies Definitions;

const TLS_SETTINGS = {
  tlsCert: { kind: kinds.path('file'), help: 'PEM file of the certificate chain, which turns on TLS for every port' },
  tlsKey: { kind: kinds.path('file'), help: "PEM file of the certificate's private key" },
} satisfies Definitions;

const ADDRESS = {
  host: { kind: kinds.text('address'), default: '127.0.0.1', help: 'address that the server listens on' },
  port: { kind: kinds.integer(0, 65535), default: '8123', help: 'its port; 0 picks a free one' },
} satisfies Definitions;

export const SERVER_SETTINGS = {
  ...ADDRESS,
  grpcPort: { kind: kinds.integer(0, 65535), help: `port for gRPC (default: ${GRPC_PORT} if it is free)` },
  data: { kind: kinds.path('dir'), help: 'where the index is kept (default: in your data directory)' },
  store: {
    kind: kinds.text('url'),
    secret: true,
    help: 'keep the store at s3://bucket/prefix or file:///folder, not in --data',
  },
  redis: { kind: kinds.redisUrl, secret: true, help: 'queue jobs and announce commits on this Redis' },
  shards: {
    kind: kinds.shards,
    default: 'all',
    help: 'the shards that a searcher holds: 0,2-3, or 1/4 for every fourth',
  },
  peers: { kind: kinds.grpcAddresses, help: 'searchers that hold the others, as host:grpc-port with commas between' },
  ...KEY_SETTINGS,
  ...TLS_SETTINGS,
  ...TRUST,
  noAuth: { kind: kinds.onOff, default: 'false', help: 'listen beyond loopback without a key' },
  allowedHosts: { kind: kinds.names, help: 'more host names to answer to when there is no key' },
  allowedOrigins: { kind: kinds.origins, help: 'sites whose pages may call this server, or * for all' },
  logLevel: { kind: kinds.oneOf('debug', 'info', 'warn', 'error'), default: 'info', help: 'least level to log' },
  logFormat: { kind: kinds.oneOf('plain', 'json'), help: 'form of log lines (default: plain for serve, else json)' },
} satisfies Definitions;

export const FOLDER_SETTINGS = {
  include: { kind: kinds.globs, help: 'index only the files that match; may be repeated' },
  exclude: { kind: kinds.globs, help: 'leave out the files and folders that match; may be repeated' },
  noDefaultExcludes: {
    kind: kinds.onOff,
    default: 'false',
    help: "index .git, node_modules and editors' lock files too",
  },
  pattern: { kind: kinds.patterns, help: 'store its matches, by the text of its first group; may be repeated' },
} satisfies Definitions;

export const TUNING_SETTINGS = {
  indexThreads: { kind: kinds.integer(1, 256), default: DEFAULT_THREADS, help: 'threads that index' },
  searchThreads: { kind: kinds.integer(1, 256), default: DEFAULT_THREADS, help: 'threads that search' },
  cacheBytes: { kind: kinds.size, default: '128MB', help: "each search thread's cache" },
  pollMs: { kind: kinds.milliseconds, default: '5000', help: 'how often to look in the store for commits' },
  peerTimeoutMs: { kind: kinds.milliseconds, default: '3000', help: 'how long a peer may be silent' },
  rescanMs: { kind: kinds.milliseconds, default: '60000', help: 'how often to walk folders for unreported changes' },
  batchMs: {
    kind: kinds.integer(0, 10_000, 'ms'),
    help: 'least time between small batches (default: 100 with --redis, else 0)',
  },
  sweepMs: { kind: kinds.milliseconds, default: '30000', help: 'how often to look in the log for lost jobs' },
  collectMs: { kind: kinds.milliseconds, default: '60000', help: 'how often to delete what nothing needs' },
  keepGenerationsMs: { kind: kinds.milliseconds, default: '300000', help: 'how long a replaced generation is kept' },
} satisfies Definitions;

export const LIMIT_SETTINGS = {
  maxFileBytes: { kind: kinds.size, default: '256MB', help: 'largest file to read' },
  maxRecordBytes: { kind: kinds.size, default: '64MB', help: 'largest JSON record or CSV row' },
  maxRequestBytes: { kind: kinds.size, default: '1MB', help: 'largest search or schema request' },
  maxDepth: { kind: kinds.integer(1, 1000), default: '64', help: 'deepest nesting in JSON and in a query' },
  maxQueryBytes: { kind: kinds.size, default: '64KB', help: 'longest query' },
  maxClauses: { kind: kinds.integer(1), default: '1024', help: 'most clauses in a query' },
  maxLimit: { kind: kinds.integer(1), default: '10000', help: 'most hits in a page' },
  maxFields: { kind: kinds.integer(1), default: '1000', help: 'most fields in an index' },
  maxRejections: { kind: kinds.integer(1), default: '1000', help: 'most rejected records that one answer lists' },
  maxBacklog: { kind: kinds.integer(1), default: '1000', help: 'most waiting jobs before writes are refused' },
  maxAnswerBytes: { kind: kinds.size, default: '128MB', help: 'most bytes of documents and highlights in a page' },
  maxConnections: { kind: kinds.integer(1), default: '2048', help: 'most connections to each port' },
  maxRequests: { kind: kinds.integer(1), default: '1024', help: 'most requests that run or wait at once' },
  maxBufferBytes: { kind: kinds.size, default: '512MB', help: 'most bytes of all bodies and unsent answers' },
  clientTimeoutMs: {
    kind: kinds.milliseconds,
    default: '60000',
    help: 'how long a client may be silent, or take over a small request',
  },
  searchTimeoutMs: { kind: kinds.milliseconds, default: '10000', help: 'longest search' },
  extractTimeoutMs: { kind: kinds.milliseconds, default: '60000', help: 'longest time to read one file' },
  waitTimeoutMs: { kind: kinds.milliseconds, default: '300000', help: 'longest ?wait=true' },
  drainTimeoutMs: { kind: kinds.milliseconds, default: '10000', help: 'time that requests get to finish on a stop' },
} satisfies Definitions;

export const SERVICE_SETTINGS = {
  ...SERVER_SETTINGS,
  ...FOLDER_SETTINGS,
  ...TUNING_SETTINGS,
  ...LIMIT_SETTINGS,
  ...STAND_IN_SETTINGS,
};

/** A server's settings as the user gave them, before its directories are settled. */
export type GivenSettings = ValuesOf<typeof SERVICE_SETTINGS>;

/** Clients read `host` and `port` too, so that one config file or one set of variables serves both sides. */
export const CLIENT_SETTINGS = {
  url: { kind: kinds.httpUrl, help: 'the server (default: from --host and --port)' },
  host: { ...ADDRESS.host, help: "the server's address" },
  port: { ...ADDRESS.port, help: "the server's port" },
  index: { kind: kinds.text('name'), help: 'which index to use' },
  json: { kind: kinds.onOff, default: 'false', help: "print the server's answer as JSON" },
  ...KEY_SETTINGS,
  ...TRUST,
  tlsCert: { ...TLS_SETTINGS.tlsCert, help: "the server's own setting, which makes the default address https" },
} satisfies Definitions;

/** What a service runs with: plain data, which can be sent to a worker thread. */
export type Settings = GivenSettings & {
  /** Absolute. It exists, and this process holds its lock. */
  readonly data: string;
  /** The folders to watch, as real paths. */
  readonly folders: readonly string[];
  /** One for each folder, under `skerry compat`. */
  readonly folderPlans?: readonly FolderPlan[];
};

export type ClientSettings = ValuesOf<typeof CLIENT_SETTINGS>;

/** `maxFileBytes` is `--max-file-bytes`. */
export const flagOf = (name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** `maxFileBytes` is `SKERRY_MAX_FILE_BYTES`. */
export const variableOf = (name: string) => `SKERRY_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
