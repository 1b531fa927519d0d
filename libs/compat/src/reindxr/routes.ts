import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '@skerry/service/startup';
import { FILES_INDEX } from '@skerry/store';
import type { FastifyReply } from 'fastify';
import { sendJsonArray } from '../json-array.js';
import { answerErrors } from '../refusals.js';
import { requesterOf } from '../requester.js';
import { type AddRoutes, READ } from '../stand-in.js';
import { Collection } from './collection.js';
import { askedOf, segmentsOf } from './request-path.js';
import { produceResults } from './results.js';

const notFound = (reply: FastifyReply) => reply.status(404).send({ error: 'not found' });

/** The index knows a user by their documents. Only a process that follows the folder can see one who has none. */
async function isUser(name: string, collection: Collection, folder: string | undefined): Promise<boolean> {
  if (/^\.{0,2}$|[/\\]/.test(name)) return false;
  const stats = folder === undefined ? undefined : await lstat(join(folder, name)).catch(() => undefined);
  return stats?.isDirectory() || !(await collection.isEmpty());
}

export const reindxrRoutes: AddRoutes = (app, context) => {
  const { settings, log, alone } = context;
  const { reindxrIndex: index = FILES_INDEX, reindxrUsers: hasUsers, reindxrLimit = 0, maxLimit, folders } = settings;
  if (reindxrLimit > maxLimit) throw new UserError(`--reindxr-limit may be at most ${maxLimit} (--max-limit).`);
  const folder = index === FILES_INDEX && folders.length === 1 ? folders[0] : undefined;

  answerErrors(app, log, (error) => ({ error }));
  alone?.notFound((_request, reply) => void notFound(reply));

  for (const route of ['search', 'snippets', 'hl'] as const) {
    app.get(`${hasUsers ? '/:user' : ''}/${route}/*`, { ...READ, exposeHeadRoute: false }, async (request, reply) => {
      const segments = segmentsOf(request.url);
      const user = hasUsers ? segments.shift() : undefined;
      const asked = askedOf(route, segments.slice(1));
      if (!asked) return notFound(reply);
      const collection = new Collection(context, index, user === undefined ? '' : `${user}/`, requesterOf(request));
      if (user !== undefined && !(await isUser(user, collection, folder))) {
        return reply.status(403).send({ error: 'user not found' });
      }
      return sendJsonArray(
        reply,
        (add) => produceResults(route, asked, collection, settings, add),
        (err) => log.warn({ err, requestId: request.id }, `An answer of /${route} was cut short.`),
      );
    });
  }
};
