import { exactJson } from '@skerry/api/exact-json';
import { readAnswer } from './answer.js';
import { SkerryError } from './error.js';
import { fetchTransport } from './fetch-transport.js';
import { nodeTransport } from './node-transport.js';
import type { CallOptions, ChangeOptions, ClientOptions } from './options.js';
import { DEFAULT_RETRIES, withRetries } from './retry.js';
import { type Body, type HttpRequest, isStream, NotSent, type Transport } from './transport.js';

const DEFAULT_URL = 'http://127.0.0.1:8123';
const READ_TIMEOUT_MS = 60_000;
/** Beyond the five minutes that a server gives to `?wait=true`, so that its answer is heard. */
const WRITE_TIMEOUT_MS = 360_000;
/** A timer set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Call {
  readonly method: HttpRequest['method'];
  /** The parts after `/v1`, as plain text. */
  readonly path: readonly string[];
  readonly parameters?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly json?: unknown;
  readonly upload?: { readonly type: string; readonly body: Body };
  /** Absent for a read. A `repeatable` write changes nothing the second time, whatever came between. */
  readonly write?: 'once' | 'repeatable';
}

/** Dots are escaped too, so that no proxy takes a name such as `..` for a step up. */
function encodePart(part: string): string {
  if (typeof part !== 'string' || part === '' || !part.isWellFormed()) {
    const rule = 'A name or an id must be a well-formed string that is not empty';
    throw new SkerryError('invalid-argument', `${rule}, and not ${exactJson(part)}.`);
  }
  return encodeURIComponent(part).replaceAll('.', '%2E');
}

function pathOf({ path, parameters = {} }: Call): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value !== undefined) search.set(name, String(value));
  return `/v1/${path.map(encodePart).join('/')}${search.size > 0 ? `?${search.toString()}` : ''}`;
}

function baseOf(url: string | URL): string {
  const text = String(url);
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new SkerryError('invalid-argument', `The url must be like ${DEFAULT_URL}, and not ${JSON.stringify(text)}.`);
  }
  const { origin, pathname } = new URL(text);
  return origin + pathname.replace(/\/+$/, '');
}

/** A fault of the caller's stream must not be taken for one of the connection. */
async function* notingFaults<Chunk>(chunks: AsyncIterable<Chunk>, faults: unknown[]): AsyncGenerator<Chunk> {
  try {
    yield* chunks;
  } catch (error) {
    faults.push(error);
    throw error;
  }
}

/** Makes calls to one server: encodes them, limits their time, and repeats those that can be repeated safely. */
export class Connection {
  readonly url: string;
  readonly #transport: Transport;
  readonly #headers: Record<string, string>;

  constructor(readonly defaults: ClientOptions) {
    if (typeof defaults !== 'object' || defaults instanceof URL) {
      throw new SkerryError('invalid-argument', 'The address is one of the options: new SkerryClient({ url }).');
    }
    const { url = DEFAULT_URL, apiKey, headers, ca, fetch: send } = defaults;
    if (apiKey && !/^[!-~]+$/.test(apiKey)) {
      throw new SkerryError('invalid-argument', 'A key holds only ASCII letters, digits and signs, and no spaces.');
    }
    this.url = baseOf(url);
    this.#transport = (send ? undefined : nodeTransport(this.url, ca)) ?? fetchTransport(this.url, send ?? fetch);
    this.#headers = { ...headers, ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
  }

  async call<T>(call: Call, options: CallOptions & ChangeOptions = {}): Promise<T> {
    const { method, json, write } = call;
    const upload = json === undefined ? call.upload : { type: 'application/json', body: exactJson(json) };
    const headers = { ...this.#headers, ...(upload && { 'content-type': upload.type }) };
    const request = { method, path: pathOf(call), headers, body: upload?.body };
    const { signal, resend = this.defaults.resend, retries = this.defaults.retries ?? DEFAULT_RETRIES } = options;
    const timeoutMs = options.timeoutMs ?? this.defaults.timeoutMs ?? (write ? WRITE_TIMEOUT_MS : READ_TIMEOUT_MS);
    return withRetries(() => this.#attempt(request, write !== undefined, timeoutMs, signal) as Promise<T>, {
      signal,
      retries: isStream(request.body) ? 0 : retries,
      isRepeatable: write !== 'once' || resend === true,
    });
  }

  async #attempt(request: Omit<HttpRequest, 'signal'>, isWrite: boolean, timeoutMs: number, signal?: AbortSignal) {
    const ending = new AbortController();
    const end = () => ending.abort();
    const timer = timeoutMs <= LONGEST_TIMER_MS ? setTimeout(end, timeoutMs) : undefined;
    signal?.addEventListener('abort', end);
    const faults: unknown[] = [];
    const body = isStream(request.body) ? notingFaults(request.body, faults) : request.body;
    try {
      return readAnswer(await this.#transport({ ...request, body, signal: ending.signal }), this.url, isWrite);
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof SkerryError) throw error;
      if (faults.length > 0) throw faults[0];
      const { message, code } = error as Error & { code?: string };
      const reason = ending.signal.aborted ? `${timeoutMs} ms have passed` : message || code;
      if (error instanceof NotSent) {
        const why = (error.cause as { code?: string }).code === 'ECONNREFUSED' ? 'nothing is listening there' : reason;
        throw new SkerryError('unreachable', `Cannot connect to ${this.url}: ${why}.`, { cause: error.cause });
      }
      const details = { cause: error, mayHaveWritten: isWrite };
      throw new SkerryError('no-answer', `No answer came from ${this.url}: ${reason}.`, details);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
    }
  }
}
