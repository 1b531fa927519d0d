import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { ApiError } from '@skerry/api';
import { hostNameOf, isLoopback } from './address.js';
import type { Settings } from './settings/definitions.js';

/** What an operation asks of its caller. */
export type Access = 'public' | 'read' | 'full';

type AccessSettings = Pick<Settings, 'host' | 'apiKey' | 'readKey' | 'allowedHosts'>;

/** Digests have one length, so comparing them takes the same time whatever was sent. */
const digest = (key: string) => createHash('sha256').update(key).digest();

/** Who may do what. It knows headers but no protocol, so that every protocol asks the same questions. */
export class AccessPolicy {
  private readonly fullKey?: Buffer;
  private readonly readKey?: Buffer;
  private readonly isExposed: boolean;
  private readonly ownNames: ReadonlySet<string>;

  constructor({ host, apiKey, readKey, allowedHosts = [] }: AccessSettings) {
    this.fullKey = apiKey === undefined ? undefined : digest(apiKey);
    this.readKey = readKey === undefined ? undefined : digest(readKey);
    this.isExposed = !isLoopback(host);
    const names = [...allowedHosts, ...(this.isExposed ? [host, hostname()] : [])];
    this.ownNames = new Set(names.map(hostNameOf));
  }

  /** Throws unless a request with these headers may have `access`. */
  check(access: Access, headers: { authorization?: string; host?: string; origin?: string }): void {
    if (!this.fullKey && !this.readKey) this.checkSite(headers.host, headers.origin);
    else if (access !== 'public') this.checkKey(access, headers.authorization);
  }

  private checkKey(access: Access, authorization = ''): void {
    const key = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (key === undefined) {
      throw new ApiError('unauthorized', 'This server needs a key, sent as "Authorization: Bearer KEY".');
    }
    const sent = digest(key);
    const [isFull, isRead] = [this.fullKey, this.readKey].map((known) => known && timingSafeEqual(known, sent));
    if (isFull || (isRead && access === 'read')) return;
    if (isRead) throw new ApiError('forbidden', 'This key is for searching only. Writing needs the --api-key.');
    throw new ApiError('unauthorized', 'The key is wrong.');
  }

  /**
   * With no key, any web page that the user opens could call this server: across origins, which `Origin` shows, or by
   * pointing a DNS name of its own at this machine, which `Host` shows.
   */
  private checkSite(host: string | undefined, origin: string | undefined): void {
    if (host !== undefined && !this.isOwnName(hostNameOf(host))) {
      const remedy = 'Set --api-key, or add the name to --allowed-hosts.';
      throw new ApiError('forbidden', `Without a key, this server does not answer to the Host "${host}". ${remedy}`);
    }
    if (origin !== undefined && origin.toLowerCase().replace(/^https?:\/\//, '') !== host?.toLowerCase()) {
      throw new ApiError('forbidden', `Without a key, this server does not answer pages from the Origin "${origin}".`);
    }
  }

  private isOwnName(name: string): boolean {
    return isLoopback(name) || this.ownNames.has(name) || (this.isExposed && isIP(name) !== 0);
  }
}
