import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { ApiError } from '@skerry/api';
import { hostNameOf, isLoopback } from './address.js';
import type { Settings } from './settings/definitions.js';

/** What an operation asks of its caller. */
export type Access = 'public' | 'read' | 'full';

type AccessSettings = Pick<Settings, 'host' | 'apiKey' | 'readKey'> &
  Partial<Pick<Settings, 'allowedHosts' | 'allowedOrigins'>>;

const PREFLIGHT_HEADERS = {
  'access-control-allow-methods': 'GET, HEAD, POST, PUT, DELETE',
  'access-control-max-age': '600',
};

/** A browser asks this before it lets a page send a request, and sends no key with it. */
export const isPreflight = ({ method, headers }: Pick<IncomingMessage, 'method' | 'headers'>): boolean =>
  method === 'OPTIONS' && headers['access-control-request-method'] !== undefined;

/** Digests have one length, so comparing them takes the same time whatever was sent. */
const digest = (key: string) => createHash('sha256').update(key).digest();

/** Who may do what. It knows headers but no protocol, so that every protocol asks the same questions. */
export class AccessPolicy {
  private readonly fullKey?: Buffer;
  private readonly readKey?: Buffer;
  private readonly isExposed: boolean;
  private readonly ownNames: ReadonlySet<string>;
  private readonly origins: ReadonlySet<string>;

  constructor({ host, apiKey, readKey, allowedHosts = [], allowedOrigins = [] }: AccessSettings) {
    this.fullKey = apiKey === undefined ? undefined : digest(apiKey);
    this.readKey = readKey === undefined ? undefined : digest(readKey);
    this.isExposed = !isLoopback(host);
    const names = [...allowedHosts, ...(this.isExposed ? [host, hostname()] : [])];
    this.ownNames = new Set(names.map(hostNameOf));
    this.origins = new Set(allowedOrigins);
  }

  /** Throws unless a request with these headers may have `access`. */
  check(access: Access, headers: { authorization?: string; host?: string; origin?: string }): void {
    if (!this.fullKey && !this.readKey) this.checkSite(access, headers.host, headers.origin);
    else if (access !== 'public') this.checkKey(access, headers.authorization);
  }

  /** What lets a page of an allowed origin read the answer. Undefined if no origin is allowed. */
  corsHeaders(headers: IncomingMessage['headers']): Record<string, string> | undefined {
    if (this.origins.size === 0) return undefined;
    const { origin, 'access-control-request-method': method, 'access-control-request-headers': names } = headers;
    const allowed = this.origins.has('*') ? '*' : origin;
    if (allowed === undefined || !this.allowsOrigin(allowed)) return { vary: 'origin' };
    return {
      vary: 'origin',
      'access-control-allow-origin': allowed,
      'access-control-expose-headers': 'retry-after, x-request-id',
      ...(method !== undefined && PREFLIGHT_HEADERS),
      ...(names !== undefined && { 'access-control-allow-headers': names }),
    };
  }

  private allowsOrigin(origin: string): boolean {
    return this.origins.has('*') || this.origins.has(origin.toLowerCase());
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
  private checkSite(access: Access, host: string | undefined, origin: string | undefined): void {
    if (host !== undefined && !this.isOwnName(hostNameOf(host))) {
      const remedy = 'Set --api-key, or add the name to --allowed-hosts.';
      throw new ApiError('forbidden', `Without a key, this server does not answer to the Host "${host}". ${remedy}`);
    }
    if (origin === undefined || origin.toLowerCase().replace(/^https?:\/\//, '') === host?.toLowerCase()) return;
    if (!this.allowsOrigin(origin)) {
      const refusal = `Without a key, this server does not answer pages from the Origin "${origin}".`;
      throw new ApiError('forbidden', `${refusal} Add it to --allowed-origins to let them search.`);
    }
    if (access === 'full') {
      throw new ApiError('forbidden', `Pages from the Origin "${origin}" may only search. Writing needs an --api-key.`);
    }
  }

  private isOwnName(name: string): boolean {
    return isLoopback(name) || this.ownNames.has(name) || (this.isExposed && isIP(name) !== 0);
  }
}
