import type { Socket } from 'node:net';
import { type ConnectionInjector, Server, ServerCredentials } from '@grpc/grpc-js';
import { PROTO_FILES } from '@skerry/api';
import { Slots } from '../load.js';
import type { Readiness } from '../readiness.js';
import type { ByteStream } from './call-internals.js';
import { type CallContext, GrpcCall } from './grpc-call.js';
import type { GrpcRoutes } from './grpc-routes.js';
import { healthRoutes } from './health.js';
import { loadProtos, methodOf } from './protos.js';
import { reflectionRoutes } from './reflection.js';

interface GrpcServerParts extends Omit<CallContext, 'publicCalls'> {
  readonly routes: GrpcRoutes;
  readonly readiness: Readiness;
}

const SPARE_STREAMS = 64;
/** Finds the callers that vanished, whose streams would otherwise hold their generations for ever. */
const KEEPALIVE_MS = 60_000;

const asBytes = (bytes: Buffer) => bytes;

/** Serves a process's gRPC routes, health checks and reflection on the connections that it is given. */
export class GrpcServer {
  private readonly server: Server;
  private readonly injector: ConnectionInjector;
  private isStopping = false;

  constructor({ routes, readiness, ...parts }: GrpcServerParts) {
    const { clientTimeoutMs, load } = parts;
    const services = [...new Set(routes.all.map(({ name }) => name.replace(/\/.*/, '')))];
    this.server = new Server({
      // Each call holds its messages to its own method's limit.
      'grpc.max_receive_message_length': -1,
      // Past the limit on requests, so that a client hears that it is refused, and a health check still gets through.
      'grpc.max_concurrent_streams': load.requests.limit + SPARE_STREAMS,
      'grpc.max_connection_idle_ms': clientTimeoutMs,
      'grpc.keepalive_time_ms': KEEPALIVE_MS,
      'grpc.enable_channelz': 0,
    });

    const context = { ...parts, publicCalls: new Slots(load.requests.limit, '--max-requests') };
    const protos = loadProtos([...PROTO_FILES.public, ...PROTO_FILES.internal]);
    const own = [...routes.all, ...healthRoutes(services, readiness, () => this.isStopping).all];
    for (const [route, method] of [
      ...own.map((route) => [route, methodOf(protos, route.name)] as const),
      ...reflectionRoutes([...services, 'grpc.health.v1.Health']),
    ]) {
      const answer = (stream: ByteStream) => void new GrpcCall(stream, route, method, context).answer();
      // As a stream of bytes, so that the key and the size are checked before anything is decoded.
      this.server.register(method.path, answer, asBytes, asBytes, 'bidi');
    }
    // Where there is TLS, a connection is past its handshake when it gets here.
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
