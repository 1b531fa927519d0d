import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ApiError } from '@skerry/api';
import type { Settings } from '@skerry/service';
import { reasonOf } from '@skerry/service/startup';
import { confineUrl, fetchConfined } from '../../confinement.js';

/** A query goes in the URL while it is short, as Jena sends it. */
const MAX_URL_LENGTH = 2048;
const RESULTS_TYPE = 'application/sparql-results+json';
const SHOWN_CHARACTERS = 300;

type DownloadSettings = Pick<Settings, 'requestHosts' | 'maxFileBytes' | 'extractTimeoutMs'>;

/** Without its user and its parameters, which may hold a key. */
export const nameOf = (url: URL): string => url.origin + url.pathname;

async function refusalOf(url: URL, { status, body }: Response): Promise<ApiError> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  const said = (await reader?.read())?.value?.slice(0, SHOWN_CHARACTERS).replace(/\s+/g, ' ').trim();
  await reader?.cancel();
  const code = status >= 500 || status === 429 ? 'unavailable' : 'invalid-request';
  return new ApiError(code, `${nameOf(url)} answered ${status}${said ? `: ${said}` : '.'}`);
}

/** Fetches from the allowed hosts, each time into the same file. */
export class Downloads {
  constructor(
    readonly path: string,
    private readonly settings: DownloadSettings,
    private readonly stopping: AbortSignal,
  ) {}

  check(url: string): URL {
    return confineUrl(url, this.settings.requestHosts ?? []);
  }

  get(url: URL, accept = '*/*'): Promise<void> {
    return this.fetch(url, {}, accept);
  }

  select(endpoint: URL, query: string): Promise<void> {
    const url = new URL(endpoint);
    url.searchParams.set('query', query);
    if (url.href.length <= MAX_URL_LENGTH) return this.get(url, RESULTS_TYPE);
    return this.fetch(endpoint, { method: 'POST', body: new URLSearchParams({ query }) }, RESULTS_TYPE);
  }

  private async fetch(given: URL, init: RequestInit, accept: string): Promise<void> {
    const { requestHosts = [], maxFileBytes, extractTimeoutMs } = this.settings;
    const url = Object.assign(new URL(given), { username: '', password: '' });
    const headers = new Headers({ accept });
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), extractTimeoutMs);
    const signal = AbortSignal.any([timeout.signal, this.stopping]);

    async function* limited(chunks: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncIterable<Uint8Array> {
      let length = 0;
      for await (const chunk of chunks) {
        length += chunk.length;
        if (length > maxFileBytes) {
          throw new ApiError('too-large', `${nameOf(url)} sent over ${maxFileBytes} bytes (--max-file-bytes).`);
        }
        yield chunk;
      }
    }
    try {
      if (given.username) {
        const user = decodeURIComponent(`${given.username}:${given.password}`);
        headers.set('authorization', `Basic ${Buffer.from(user).toString('base64')}`);
      }
      const response = await fetchConfined(url, requestHosts, { ...init, headers, signal });
      if (!response.ok) throw await refusalOf(url, response);
      await pipeline(limited(response.body ?? []), createWriteStream(this.path));
    } catch (error) {
      if (error instanceof ApiError) throw error;
      if (timeout.signal.aborted) {
        throw new ApiError('timeout', `${nameOf(url)} took over ${extractTimeoutMs} ms (--extract-timeout-ms).`);
      }
      throw new ApiError('unavailable', `Cannot fetch ${nameOf(url)} (${reasonOf((error as Error).cause ?? error)}).`);
    } finally {
      clearTimeout(timer);
    }
  }
}
