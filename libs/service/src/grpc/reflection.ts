import { EventEmitter } from 'node:events';
import type { ServiceDefinition, UntypedServiceImplementation } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { PROTO_FILES } from '@skerry/api';
import { type GrpcRoute, PUBLIC_MESSAGE_LIMIT } from './grpc-routes.js';
import { loadProtos, type Method } from './protos.js';

/** Reflection as routes of our own, so that they keep to the same limits. The library's would answer without end. */
export function reflectionRoutes(services: string[]): [GrpcRoute, Method][] {
  const routes: [GrpcRoute, Method][] = [];
  const addService = (definition: ServiceDefinition, handlers: UntypedServiceImplementation): void => {
    for (const [name, method] of Object.entries(definition)) {
      const run: GrpcRoute['run'] = async (requests, send) => {
        // The library answers each message as it is emitted.
        const answers: object[] = [];
        const stream = Object.assign(new EventEmitter(), { write: (answer: object) => answers.push(answer) });
        (handlers[name] as (stream: unknown) => void)(stream);
        for await (const request of requests) {
          stream.emit('data', request);
          for (const answer of answers.splice(0)) await send(answer);
        }
      };
      routes.push([
        { name: method.path.slice(1), access: 'public', limit: PUBLIC_MESSAGE_LIMIT, run },
        method as Method,
      ]);
    }
  };
  // Reflection has to spell the fields as the files do.
  new ReflectionService(loadProtos(PROTO_FILES.public, { keepCase: true }), { services }).addToServer({ addService });
  return routes;
}
