// Loaded into a server with --import, to print each route as it is registered.
import { subscribe } from 'node:diagnostics_channel';

subscribe('fastify.initialization', ({ fastify }) => {
  fastify.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat()) console.error(`route ${each} ${url}`);
  });
});
