import type { Socket } from 'node:net';
import { type ConnectionInjector, Server, ServerCredentials } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { PROTO_FILES } from '@skerry/api';
import type { Readiness } from '../readiness.js';
import { type ByteStream, type CallContext, GrpcCall } from './grpc-call.js';
import type { GrpcRoutes } from './grpc-routes.js';
import { healthRoutes } from './health.js';
import { loadProtos, methodOf } from './protos.js';

interface GrpcServerParts extends CallContext {
  readonly routes: GrpcRoutes;
  readonly readiness: Readiness;
}

/** What gRPC libraries take by default. */
const USUAL_MESSAGE_BYTES = 4 * 1024 * 1024;
/** Finds the callers that vanished, whose streams would otherwise hold their generations for ever. */
const KEEPALIVE_MS = 60_000;

const asBytes = (bytes: Buffer) => bytes;

/** Serves a process's gRPC routes, health checks and reflection on the connections that it is given. */
export class GrpcServer {
  private readonly server: Server;
  private readonly injector: ConnectionInjector;
  private isStopping = false;

  constructor({ routes, readiness, ...context }: GrpcServerParts) {
    const services = [...new Set(routes.all.map(({ name }) => name.replace(/\/.*/, '')))];
    this.server = new Server({
      'grpc.max_receive_message_length': Math.max(
        USUAL_MESSAGE_BYTES,
        ...routes.all.map(({ limit }) => limit?.bytes ?? 0),
      ),
      'grpc.keepalive_time_ms': KEEPALIVE_MS,
      'grpc.enable_channelz': 0,
    });

    const protos = loadProtos([...PROTO_FILES.public, ...PROTO_FILES.internal]);
    for (const route of [...routes.all, ...healthRoutes(services, readiness, () => this.isStopping).all]) {
      const method = methodOf(protos, route.name);
      const answer = (stream: ByteStream) => void new GrpcCall(stream, route, method).answer(context);
      // As a stream of bytes, so that the key and the size are checked before anything is decoded.
      this.server.register(method.path, answer, asBytes, asBytes, 'bidi');
    }
    // Reflection has to spell the fields as the files do.
    const shown = loadProtos(PROTO_FILES.public, { keepCase: true });
    new ReflectionService(shown, { services: [...services, 'grpc.health.v1.Health'] }).addToServer(this.server);
    this.injector = this.server.createConnectionInjector(ServerCredentials.createInsecure());
  }

  /** `connection` is paused, and nothing has been read from it. */
  accept(connection: Socket): void {
    if (connection.destroyed) return;
    this.injector.injectConnection(connection);
    connection.resume();
  }

  /** Tells clients to go elsewhere, and gives running calls `timeoutMs` to finish. */
  async drain(timeoutMs: number): Promise<void> {
    this.isStopping = true;
    let cutOff: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      cutOff = setTimeout(resolve, timeoutMs);
      this.server.tryShutdown(resolve);
    });
    clearTimeout(cutOff);
    this.server.forceShutdown();
  }
}
