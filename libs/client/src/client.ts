import type { AbsentFolder, FoldersStatus, IndexStatus, JobsStatus, RetryResponse } from '@skerry/api';
import { Connection } from './connection.js';
import { IndexClient } from './index-client.js';
import type { CallOptions, ChangeOptions, ClientOptions } from './options.js';
import { OwnWrites } from './own-writes.js';

/** Calls a skerry server or cluster over REST. It holds nothing that has to be closed. */
export class SkerryClient {
  readonly #connection: Connection;
  readonly #ownWrites: OwnWrites;

  constructor(options: ClientOptions = {}) {
    this.#connection = new Connection(options);
    this.#ownWrites = new OwnWrites(options);
  }

  /** The server's address, with no slash at its end. */
  get url(): string {
    return this.#connection.url;
  }

  /** Makes no request: the index need not exist yet. */
  index<Document extends object = Record<string, unknown>>(name: string): IndexClient<Document> {
    return new IndexClient(name, this.#connection, this.#ownWrites);
  }

  /** Every index, in the order of their names. */
  indexes(options?: CallOptions): Promise<IndexStatus[]> {
    return this.#connection.call({ method: 'GET', path: ['indexes'] }, options);
  }

  /** The folders that the server follows, and those that may be unmounted. */
  folders(options?: CallOptions): Promise<FoldersStatus> {
    return this.#connection.call({ method: 'GET', path: ['folders'] }, options);
  }

  /** Confirms that an absent folder is gone, which removes its files from the index. */
  forgetFolder(path: string, options?: ChangeOptions): Promise<AbsentFolder> {
    const json = { path };
    return this.#connection.call({ method: 'POST', path: ['folders', 'forget'], json, write: 'once' }, options);
  }

  /** The queue of indexing work, with the jobs that have used up their attempts. */
  jobs(options?: CallOptions): Promise<JobsStatus> {
    return this.#connection.call({ method: 'GET', path: ['jobs'] }, options);
  }

  /** Queues the failed jobs again. */
  retryJobs(options?: CallOptions): Promise<RetryResponse> {
    return this.#connection.call({ method: 'POST', path: ['jobs', 'retry'], write: 'repeatable' }, options);
  }
}
