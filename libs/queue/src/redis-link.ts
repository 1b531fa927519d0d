import { isIP } from 'node:net';
import { Redis } from 'ioredis';

export interface RedisEvents {
  /** Once for each outage, with its first cause. */
  lost(error: Error): void;
  regained(): void;
  /** Once, for the first notice that cannot be read. */
  refused(error: Error): void;
}

const CONNECT_TIMEOUT_MS = 3000;
const COMMAND_TIMEOUT_MS = 3000;
const MAX_RECONNECT_MS = 1000;
const KEEP_ALIVE_MS = 10_000;

/** Its `code` is the API's, so that a route that needs the queue answers 503. */
class RedisUnavailable extends Error {
  override readonly name = 'RedisUnavailable';
  readonly code = 'unavailable';
}

/** The connections to one Redis. They reconnect for ever, and meanwhile calls fail at once. */
export class RedisLink {
  readonly commands: Redis;
  readonly #connections: Redis[] = [];
  readonly #address: string;
  /** Why Redis is out of reach, from the first failure of an outage until its end. */
  #outage: Error | undefined;
  #isClosed = false;

  constructor(
    private readonly url: string,
    events: RedisEvents,
    private readonly authorities?: string[],
  ) {
    // The URL may hold a password.
    this.#address = new URL(url).host;
    this.commands = this.connect();
    const lose = (cause: unknown): void => {
      if (!this.#outage && !this.#isClosed) events.lost((this.#outage = this.#unavailable(cause)));
    };
    this.commands.on('error', lose).on('close', () => lose('the connection closed'));
    this.commands.on('ready', () => {
      if (this.#outage) events.regained();
      this.#outage = undefined;
    });
  }

  /** Another connection. Its failures are those of the first, which reports them. */
  connect(): Redis {
    const { protocol, hostname } = new URL(this.url);
    // A proxy in front of Redis may route by the name, and an address is no name.
    const servername = isIP(hostname.replace(/^\[|\]$/g, '')) ? undefined : hostname;
    const connection = new Redis(this.url, {
      ...(protocol === 'rediss:' && { tls: { ca: this.authorities, servername } }),
      connectTimeout: CONNECT_TIMEOUT_MS,
      keepAlive: KEEP_ALIVE_MS,
      // BullMQ insists on it. `call` is what keeps commands from piling up.
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(attempt * 100, MAX_RECONNECT_MS),
      // After a failover, the old master answers so for as long as the connection stays open.
      reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    });
    this.#connections.push(connection);
    return connection.on('error', () => undefined);
  }

  /** Fails with `unavailable` if Redis is down, refuses or is slow. The commands may take effect all the same. */
  async call<T>(commands: () => Promise<T>): Promise<T> {
    if (this.#outage) throw this.#outage;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${COMMAND_TIMEOUT_MS} ms`)), COMMAND_TIMEOUT_MS).unref();
    });
    try {
      return await Promise.race([commands(), late]);
    } catch (error) {
      throw this.#unavailable(error);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#outage = this.#unavailable('the queue is closed');
    for (const connection of this.#connections) connection.disconnect();
  }

  #unavailable(cause: unknown): Error {
    const first: unknown = cause instanceof AggregateError ? cause.errors[0] : cause;
    const why = first instanceof Error ? first.message.replace(/\.$/, '') : String(first);
    return new RedisUnavailable(`Redis at ${this.#address} cannot be used: ${why}.`);
  }
}
