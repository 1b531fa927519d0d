import type { SearchPool } from '@skerry/engine';
import type { Logger } from '@skerry/service/bare';
import type { GivenSettings } from '@skerry/service/startup';
import type { Indices } from './indices/indices.js';

export interface LuceneServerSettings extends GivenSettings {
  /** Each gets an HTTP port and a binary one. */
  readonly addresses: readonly { readonly host: string; readonly port: number }[];
  /** Absolute. */
  readonly stateDir: string;
  /** What a relative path in a request starts from. */
  readonly workingDir: string;
  /** The shape of a search's `totalHits`: Lucene 6's, or Lucene 9's. */
  readonly totalHits: 'number' | 'object';
}

/** What all of a server's indices share. */
export interface Resources {
  readonly settings: LuceneServerSettings;
  readonly log: Logger;
  readonly pool: SearchPool;
  /** Those that a replica trusts. Default: Node's own. */
  readonly authorities?: string[];
}

/** What a command works with. */
export interface Host extends Resources {
  readonly indices: Indices;
  /** The real path for one in a request. It throws unless that is within the allowed folders. */
  confine(path: string): Promise<string>;
  /** Begins to stop the server. Requests under way are still answered. */
  shutDown(): void;
}
