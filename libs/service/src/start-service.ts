import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { AccessPolicy } from './access-policy.js';
import { GrpcRoutes } from './grpc/grpc-routes.js';
import type { Listener } from './http/listener.js';
import { ProblemFilter } from './http/problem.filter.js';
import { guardRequests, observeRequests } from './http/request-hooks.js';
import { refuseUnreadable } from './http/unreadable-request.js';
import { Metrics } from './metrics.js';
import { Readiness } from './readiness.js';
import { ServiceModule } from './service.module.js';
import type { Settings } from './settings/definitions.js';

export interface ServiceOptions {
  readonly settings: Settings;
  readonly log: Logger;
  readonly listener: Listener;
  /** All three services for `serve`, or one for a process of a cluster. */
  readonly modules: readonly (Type | DynamicModule)[];
  /** Adds routes that are not skerry's own. They are guarded and measured like the rest. */
  readonly extend?: (fastify: FastifyInstance, service: Pick<RunningService, 'get'>) => Promise<void>;
}

export interface RunningService {
  get<T>(provider: Type<T>): T;
  /** Lets running requests finish while every module still works, and then closes the modules. */
  stop(): Promise<void>;
}

@Module({})
class RootModule {}

function createAdapter(problems: ProblemFilter): FastifyAdapter {
  const adapter = new FastifyAdapter({
    skipMiddie: true,
    requestIdHeader: 'x-request-id',
    genReqId: () => randomUUID(),
    // Names and ids are checked where they are used, with better messages than the router's.
    routerOptions: { maxParamLength: Number.MAX_SAFE_INTEGER },
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      problems.answer(error, request, reply),
  });
  // Each route reads its own body: some stream it, and the others take JSON in any encoding.
  const fastify = adapter.getInstance();
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  return adapter;
}

/** Runs Nest modules as one application behind `listener`. */
export async function startService(options: ServiceOptions): Promise<RunningService> {
  const { settings, log, listener, modules, extend } = options;
  const problems = new ProblemFilter(log);
  const adapter = createAdapter(problems);
  const root = { module: RootModule, imports: [ServiceModule.with(settings, log), ...modules] };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  app.useGlobalFilters(problems);

  const fastify = adapter.getInstance();
  const policy = new AccessPolicy(settings);
  const metrics = app.get(Metrics);
  guardRequests(fastify, policy, problems);
  observeRequests(fastify, metrics, log);
  await app.init();
  await extend?.(fastify, app);
  await fastify.ready();
  listener.serve((request, response) => fastify.routing(request, response), refuseUnreadable, log);

  const durations = metrics.histogram('grpc_request_duration_seconds', 'Time to answer a gRPC call.', [
    'method',
    'code',
  ]);
  const { load } = listener;
  metrics.gauge('running_requests', 'Requests that count towards --max-requests.', [], (gauge) =>
    gauge.set(load.requests.taken),
  );
  metrics.gauge('buffered_bytes', 'Bytes that count towards --max-buffer-bytes.', [], (gauge) =>
    gauge.set(load.heldBytes),
  );
  const { clientTimeoutMs } = settings;
  const grpc = {
    routes: app.get(GrpcRoutes),
    readiness: app.get(Readiness),
    policy,
    durations,
    log,
    load,
    clientTimeoutMs,
  };
  listener.grpc?.serve(async () => new (await import('./grpc/grpc-server.js')).GrpcServer(grpc), log);

  return {
    get: (provider) => app.get(provider),
    async stop() {
      await Promise.all([listener.drain(settings.drainTimeoutMs), listener.grpc?.drain(settings.drainTimeoutMs)]);
      await app.close();
    },
  };
}
