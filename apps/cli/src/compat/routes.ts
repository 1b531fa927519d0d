import type { Alone, StandInContext } from '@skerry/compat';
import type { Logger, Settings } from '@skerry/service';
import type { FastifyInstance } from 'fastify';
import type { Role } from '../serve/role.js';
import { type Providers, readsOf, writesOf } from './ports.js';
import type { StandIn } from './stand-in.js';
import { switchedOn } from './switched-on.js';

interface Process {
  readonly role: Role;
  readonly settings: Settings;
  readonly log: Logger;
  readonly standIn?: StandIn;
}

/** These hooks come after the one that checks access, so they open nothing. */
function takeOver(fastify: FastifyInstance): Alone {
  const handlers: { -readonly [Name in keyof Alone]?: Parameters<Alone[Name]>[0] } = {};
  fastify.addHook('onRequest', (request, reply, done) => {
    if (request.routeOptions.url === '/' && handlers.home) handlers.home(request, reply);
    else if (request.is404 && !/^\/v1\b/.test(request.url) && handlers.notFound) handlers.notFound(request, reply);
    else done();
  });
  return {
    home: (handler) => void (handlers.home = handler),
    notFound: (handler) => void (handlers.notFound = handler),
  };
}

/** Makes what adds the routes of the server that this process stands in for, or else those that are switched on. */
export function standInRoutes({ role, settings, log, standIn }: Process) {
  return async (fastify: FastifyInstance, providers: Providers): Promise<void> => {
    // One config file may serve a whole cluster, in which only searchers can answer.
    if (role === 'ingest' || role === 'indexer') return;
    const context: StandInContext = {
      settings,
      log,
      reads: await readsOf(providers),
      ...(standIn && { writes: await writesOf(providers, settings), alone: takeOver(fastify) }),
    };
    for (const addRoutes of standIn ? [standIn.addRoutes] : await switchedOn(settings)) {
      await fastify.register(async (app) => addRoutes(app, context));
    }
  };
}
