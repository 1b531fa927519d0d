import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import type { FastifyReply } from 'fastify';

/** An answer up to this long is sent whole, so that a failure while it is made still gets its own status. */
const CHUNK_LENGTH = 64 * 1024;

/**
 * Answers with the array of all that `produce` adds, no faster than the client reads it. A failure after the start
 * was sent breaks the connection, so that no client takes a part for the whole, and goes to `onCutShort`.
 */
export async function sendJsonArray(
  reply: FastifyReply,
  produce: (add: (element: unknown) => Promise<void>) => Promise<void>,
  onCutShort: (error: unknown) => void,
): Promise<FastifyReply> {
  const closed = new AbortController();
  let body: PassThrough | undefined;
  let unsent = '[';
  let separator = '';

  async function add(element: unknown): Promise<void> {
    unsent += separator + JSON.stringify(element);
    separator = ',';
    if (unsent.length < CHUNK_LENGTH) return;
    if (!body) {
      body = new PassThrough().on('close', () => closed.abort());
      void reply.send(body);
    }
    const hasRoom = body.write(unsent);
    unsent = '';
    if (!hasRoom) await once(body, 'drain', { signal: closed.signal });
  }

  void reply.type('application/json; charset=utf-8');
  try {
    await produce(add);
  } catch (error) {
    if (!body) throw error;
    if (!closed.signal.aborted) onCutShort(error);
    reply.raw.destroy();
    body.destroy();
    return reply;
  }
  if (!body) return reply.send(`${unsent}]`);
  body.end(`${unsent}]`);
  return reply;
}
