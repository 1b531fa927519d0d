import { callerOf } from '@skerry/service';
import type { FastifyInstance } from 'fastify';
import { READ } from '../../stand-in.js';
import { Indexer, type IndexerOptions } from './indexer.js';
import { readRunRequest } from './multipart.js';

const POST_ONLY = {
  title: 'Method Not Allowed',
  status: 405,
  code: 'invalid-request',
  detail: 'The routes below /api/index take only POST.',
};

export function addIndexRoutes(app: FastifyInstance, options: IndexerOptions): void {
  const indexer = new Indexer(options);
  app.addHook('onClose', () => indexer.close());

  app.post('/api/index/run', async (request, reply) => {
    await indexer.run(await readRunRequest(request.raw, options.settings.maxRequestBytes), callerOf(request));
    return reply.send();
  });
  app.post('/api/index/clear', async (_request, reply) => {
    await indexer.clear();
    return reply.send();
  });
  for (const url of ['/api/index', '/api/index/*']) {
    app.get(url, READ, (_request, reply) =>
      reply.status(POST_ONLY.status).header('allow', 'POST').type('application/problem+json').send(POST_ONLY),
    );
  }
}
