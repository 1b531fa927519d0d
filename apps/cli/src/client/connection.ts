import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Problem } from '@skerry/api';
import { type ClientSettings, localUrl, reasonOf, UserError } from '@skerry/service/startup';
import { commandName } from '../installation.js';

export interface Answer<T> {
  readonly value: T;
  /** As the server wrote it, with 64-bit numbers whole. */
  readonly json: string;
}

interface Body {
  readonly type: string;
  readonly content: string | Readable;
}

const ADVICE: Partial<Record<Problem['code'], string>> = {
  unauthorized: 'Pass the key with --api-key or SKERRY_API_KEY.',
  'index-not-found': `"${commandName()} status" lists the indexes, and --index chooses one.`,
};

/** The server's refusal of a request. */
export class Refusal extends UserError {
  constructor(readonly problem: Problem) {
    super([problem.detail, ADVICE[problem.code]].join(' ').trim());
  }
}

/** The path of an index. Dots are escaped too, so that no proxy takes a name such as `..` for a step up. */
export const indexPath = (index: string) => `/v1/indexes/${encodeURIComponent(index).replaceAll('.', '%2E')}`;

/**
 * Calls a server's REST routes. It is built on node:http because fetch is slow to load, and gives up on an answer
 * after five minutes, which a large import may need.
 */
export class Connection {
  readonly url: string;
  private readonly key?: string;

  constructor({ url, host, port, apiKey, readKey }: ClientSettings) {
    this.url = url ?? localUrl(host, port);
    this.key = apiKey ?? readKey;
  }

  async call<T>(method: 'GET' | 'POST', path: string, body?: Body): Promise<Answer<T>> {
    const { response, json } = await this.exchange(method, path, body).catch((error: unknown) => {
      throw error instanceof UserError ? error : this.unreachable(error);
    });
    const { statusCode = 0, headers } = response;
    const type = headers['content-type'] ?? '';
    if (type.startsWith('application/problem+json')) throw new Refusal(JSON.parse(json) as Problem);
    if (statusCode === 200 && type.startsWith('application/json')) return { value: JSON.parse(json) as T, json };
    throw new UserError(`What answers at ${this.url} does not look like skerry (HTTP ${statusCode}). Check --url.`);
  }

  private async exchange(method: string, path: string, body?: Body) {
    const base = new URL(this.url);
    const transport = base.protocol === 'https:' ? await import('node:https') : await import('node:http');
    const headers = {
      ...(this.key && { authorization: `Bearer ${this.key}` }),
      ...(body && { 'content-type': body.type }),
    };
    const request = transport.request(base, { method, headers, path: base.pathname.replace(/\/$/, '') + path });
    const content = body?.content ?? '';
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject);
        if (typeof content === 'string') request.end(content);
        else content.on('error', reject).pipe(request);
      });
      return { response, json: await text(response) };
    } finally {
      // After an early refusal, the rest of an upload is of no use.
      request.destroy();
      if (typeof content !== 'string') content.destroy();
    }
  }

  private unreachable(error: unknown): UserError {
    if ((error as NodeJS.ErrnoException).code !== 'ECONNREFUSED') {
      return new UserError(`The request to ${this.url} failed: ${reasonOf(error)}.`);
    }
    const advice = `Start one with "${commandName()} serve FOLDER", or give its address with --url.`;
    return new UserError(`No skerry server is running at ${this.url}. ${advice}`);
  }
}
