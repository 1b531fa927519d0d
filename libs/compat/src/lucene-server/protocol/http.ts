import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApiError, exactJson } from '@skerry/api';
import { connectionOf, isPreflight, utf8Body, type AccessPolicy } from '@skerry/service/bare';
import { ALIASES, COMMANDS, UNSUPPORTED } from '../commands/commands.js';
import type { Host } from '../host.js';
import { ByteReader } from './byte-reader.js';
import type { Command } from './command.js';
import { docsPage } from './docs-page.js';
import { failureOf } from './failure.js';
import { refusal, shown } from './refusal.js';

const TEXT = 'text/plain; charset=utf-8';
const FAILURE_HEADERS: Readonly<Record<number, Record<string, string>>> = {
  401: { 'www-authenticate': 'Bearer' },
  408: { connection: 'close' },
  429: { 'retry-after': '1' },
};

function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string,
  headers?: Record<string, string>,
): void {
  const own = { 'content-type': type, 'content-length': Buffer.byteLength(body), 'x-content-type-options': 'nosniff' };
  response.writeHead(status, { ...own, ...headers }).end(body);
}

/** Upstream ignores `Content-Type`, and takes the encoding from a `Charset` header. */
function bodyOf(request: IncomingMessage, { takesDocuments }: Command): ByteReader {
  const { charset = 'utf-8' } = request.headers;
  request.headers['content-type'] = `text/plain; charset=${JSON.stringify(charset)}`;
  // Documents are streamed, and the command says by its lease how much of them it keeps.
  return new ByteReader(takesDocuments ? utf8Body(request, () => 0) : utf8Body(request));
}

function commandFor(name: string, { method, headers }: IncomingMessage, policy: AccessPolicy): Command {
  const command = COMMANDS.get(name);
  policy.check(command?.access ?? 'read', headers);
  const unsupported = UNSUPPORTED.get(name.split('/', 1).join());
  if (unsupported) throw new ApiError('route-not-found', `${name} is not supported: ${unsupported}`);
  if (!command) throw new ApiError('route-not-found', `there is no command ${shown(name)}; /docs lists the commands`);
  if (method !== 'POST') throw refusal(name, `a command must be sent with POST, not ${method}`);
  return command;
}

export async function serveHttp(
  request: IncomingMessage,
  response: ServerResponse,
  host: Host,
  policy: AccessPolicy,
): Promise<void> {
  const [, path = '', search] = /^\/?([^?]*)(.*)$/s.exec(request.url ?? '') ?? [];
  const name = ALIASES.get(path) ?? path;
  const query = new URLSearchParams(search);
  const connection = connectionOf(request)!;
  let body: ByteReader | undefined;
  try {
    for (const [header, value] of Object.entries(policy.corsHeaders(request.headers) ?? {}))
      response.setHeader(header, value);
    if (isPreflight(request)) return send(response, 200, TEXT, '');
    if (name === 'docs' || name === 'doc') {
      policy.check('public', request.headers);
      const headers = { 'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'" };
      return send(response, 200, 'text/html; charset=utf-8', docsPage(COMMANDS, query.get('method')), headers);
    }
    const command = commandFor(name, request, policy);
    connection.admit(response);
    const lease = { resize: (bytes: number) => connection.holdBody(bytes) };
    body = bodyOf(request, command);
    const work = command.run({ host, name, body, query, lease, signal: connection.signal });
    connection.keepDuring(work);
    const answer = exactJson(await work);
    // A write has happened by now, so its answer is not refused.
    if (command.access === 'read') connection.holdAnswer(answer.length);
    send(response, 200, 'application/json', answer);
  } catch (error) {
    const { status, text } = failureOf(error, name, host.log);
    if (!response.headersSent) send(response, status, TEXT, text, FAILURE_HEADERS[status]);
  } finally {
    // Discarding the rest of the body lets a caller who is still sending get as far as reading the answer.
    await body?.close();
    request.resume();
  }
}
