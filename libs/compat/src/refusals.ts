import { problemOf } from '@skerry/api';
import type { Logger } from '@skerry/service';
import type { FastifyInstance } from 'fastify';

/** Answers the errors of a stand-in's routes with skerry's status and words, in the other server's shape. */
export function answerErrors(app: FastifyInstance, log: Logger, bodyOf: (detail: string) => object): void {
  app.setErrorHandler((err, request, reply) => {
    const { status, detail } = problemOf(err);
    if (status === 500) log.error({ err, requestId: request.id }, `${request.routeOptions.url} failed.`);
    if (status === 429 || status === 503) void reply.header('retry-after', 1);
    return reply.status(status).send(bodyOf(detail));
  });
}
