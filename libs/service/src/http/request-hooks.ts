import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { type AccessPolicy, isPreflight } from '../access-policy.js';
import { UNCOUNTED_BYTES } from '../load.js';
import type { Metrics } from '../metrics.js';
import { connectionOf } from './http-connection.js';
import type { ProblemFilter } from './problem.filter.js';

/** Checks access and load before any of the body is read. A hook, unlike a Nest guard, costs a request no promise. */
export function guardRequests(fastify: FastifyInstance, policy: AccessPolicy, problems: ProblemFilter): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id);
    const cors = policy.corsHeaders(request.headers);
    if (cors) reply.headers(cors);
    if (cors?.['access-control-allow-origin'] && isPreflight(request)) return void reply.send();
    try {
      const { config, url } = request.routeOptions;
      const access = request.is404 ? 'read' : (config.access ?? 'full');
      policy.check(access, request.headers);
      // Callers with no key must not use up the room, and it is when the room is full that a server is watched.
      if (access !== 'public' && url !== '/metrics') connectionOf(request.raw)?.admit(reply.raw);
    } catch (error) {
      return problems.answer(error, request, reply);
    }
    done();
  });
  // A write goes on when its client leaves, and its body stays in memory for as long as the store takes.
  fastify.addHook('onRoute', (route) => {
    const { handler } = route;
    if ((route.config?.access ?? 'full') !== 'full') return;
    route.handler = function (request, reply) {
      const work: unknown = handler.call(this, request, reply);
      if (work instanceof Promise) connectionOf(request.raw)?.keepDuring(work);
      return work;
    };
  });
  fastify.addHook('onSend', (request, reply, payload, done) => {
    const length = typeof payload === 'string' || payload instanceof Uint8Array ? payload.length : 0;
    // A write has happened by now, so its answer is not refused.
    if (length <= UNCOUNTED_BYTES || reply.statusCode !== 200 || request.routeOptions.config.access !== 'read')
      return done();
    try {
      connectionOf(request.raw)?.holdAnswer(length);
    } catch (error) {
      return done(null, problems.describe(error, request, reply));
    }
    done();
  });
}

/** Records the route's pattern and never the URL, which holds users' queries and would make labels without bound. */
export function observeRequests(fastify: FastifyInstance, metrics: Metrics, log: Logger): void {
  const durations = metrics.histogram('http_request_duration_seconds', 'Time to answer an HTTP request.', [
    'method',
    'route',
    'status',
  ]);
  fastify.addHook('onResponse', (request, { statusCode: status, elapsedTime: ms }, done) => {
    const { method, id: requestId } = request;
    const route = request.routeOptions.url ?? 'unknown';
    durations.observe({ method, route, status }, ms / 1000);
    log.debug({ requestId, status, ms }, '%s %s answered %d.', method, route, status);
    done();
  });
}
