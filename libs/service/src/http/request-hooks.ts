import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { type AccessPolicy, isPreflight } from '../access-policy.js';
import type { Metrics } from '../metrics.js';
import type { ProblemFilter } from './problem.filter.js';

/** Checks access before any of the body is read. A hook, unlike a Nest guard, costs a request no promise. */
export function guardRequests(fastify: FastifyInstance, policy: AccessPolicy, problems: ProblemFilter): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id);
    const cors = policy.corsHeaders(request.headers);
    if (cors) reply.headers(cors);
    if (cors?.['access-control-allow-origin'] && isPreflight(request)) return void reply.send();
    try {
      policy.check(request.is404 ? 'read' : (request.routeOptions.config.access ?? 'full'), request.headers);
    } catch (error) {
      return problems.answer(error, request, reply);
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
