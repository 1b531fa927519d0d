/** What every call takes. Each but `signal` may also be given to the client, as the default of all its calls. */
export interface CallOptions {
  /** Ends the call, which then rejects with the signal's reason. A write that was on its way may still take effect. */
  readonly signal?: AbortSignal;
  /** The longest time for one attempt. Default: a minute for a read, six for a write, and no limit for an import. */
  readonly timeoutMs?: number;
  /** How often a failed attempt is repeated, where that is safe. Default: 5. */
  readonly retries?: number;
}

export interface ReadOptions extends CallOptions {
  /** Wait until this client's earlier writes to the index are searchable. Default: true. */
  readonly readOwnWrites?: boolean;
}

export interface ChangeOptions extends CallOptions {
  /**
   * Also repeat a write that may already have taken effect. That is safe if nobody else writes the same documents
   * meanwhile, since the repeat would undo their write. Default: false.
   */
  readonly resend?: boolean;
}

export interface WriteOptions extends ChangeOptions {
  /** Resolve once the write is searchable by everyone, and not as soon as it is durable. Default: false. */
  readonly wait?: boolean;
}

export interface ClientOptions extends Omit<ReadOptions & ChangeOptions, 'signal'> {
  /** The server, or a cluster's gateway. It may have a path. Default: `http://127.0.0.1:8123`. */
  readonly url?: string | URL;
  /** The full key or the read key. */
  readonly apiKey?: string;
  /** Sent with every request. */
  readonly headers?: Readonly<Record<string, string>>;
  /** In Node, for `https`: the certificates of the authorities to trust, in PEM, in place of Node's own list. */
  readonly ca?: string | readonly string[];
  /** Makes the requests. Default: `node:http` where there is one, and otherwise the global `fetch`. */
  readonly fetch?: typeof fetch;
}
