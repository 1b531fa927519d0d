import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { isLoopback, localUrl } from '../address.js';
import { GrpcListener } from '../grpc/grpc-listener.js';
import { listen, portInUse } from '../listen.js';
import type { Settings } from '../settings/definitions.js';
import { UserError } from '../user-error.js';

const HEADERS_TIMEOUT_MS = 60_000;
/** Longer than a load balancer's usual minute, so that it is never the server that closes a connection being reused. */
const KEEP_ALIVE_MS = 72_000;
const OTHER_HEADER_BYTES = 16 * 1024;
const PERCENT_ENCODED_BYTES = 3;
const IDLE_SWEEP_MS = 20;

type ListenerSettings = Pick<
  Settings,
  'host' | 'port' | 'grpcPort' | 'apiKey' | 'readKey' | 'noAuth' | 'maxQueryBytes'
>;

/**
 * The HTTP socket, and the gRPC one, apart from the application. They are bound first, so that a taken port is known
 * before anything slow is loaded. Requests that come before the application is up wait for it.
 */
export class Listener {
  private readonly early: [IncomingMessage, ServerResponse][] = [];
  private handler: RequestListener = (request, response) => this.early.push([request, response]);

  private constructor(
    private readonly server: Server,
    readonly grpc: GrpcListener | undefined,
  ) {
    server.on('request', (request, response) => this.handler(request, response));
  }

  static async open(settings: ListenerSettings, { grpc = true } = {}): Promise<Listener> {
    const { host, port, apiKey, readKey, noAuth, maxQueryBytes } = settings;
    if (!isLoopback(host) && apiKey === undefined && readKey === undefined && !noAuth) {
      throw new UserError(`Listening on ${host} lets other machines in. Set --api-key, or pass --no-auth to allow it.`);
    }
    const server = createServer({
      // A bulk request streams for as long as it needs.
      requestTimeout: 0,
      headersTimeout: HEADERS_TIMEOUT_MS,
      keepAliveTimeout: KEEP_ALIVE_MS,
      // The longest query has to fit in a URL.
      maxHeaderSize: maxQueryBytes * PERCENT_ENCODED_BYTES + OTHER_HEADER_BYTES,
    });
    const listener = new Listener(server, grpc ? new GrpcListener() : undefined);
    if (!(await listen(server, host, port))) throw portInUse(port, '--port');
    await listener.grpc?.open(settings).catch((error: unknown) => {
      server.close();
      throw error;
    });
    return listener;
  }

  get url(): string {
    const { address, port } = this.server.address() as AddressInfo;
    return localUrl(address, port);
  }

  serve(handler: RequestListener, onUnreadable: (error: Error, socket: Duplex) => void): void {
    this.server.on('clientError', onUnreadable);
    this.handler = handler;
    for (const [request, response] of this.early.splice(0)) handler(request, response);
  }

  /** Takes no more connections, and gives running requests `timeoutMs` to finish. */
  async drain(timeoutMs: number): Promise<void> {
    // close() drops only the connections that are idle now, and not those that fall idle later.
    const sweep = setInterval(() => this.server.closeIdleConnections(), IDLE_SWEEP_MS);
    const cutOff = setTimeout(() => this.server.closeAllConnections(), timeoutMs);
    await new Promise((resolve) => this.server.close(resolve));
    clearInterval(sweep);
    clearTimeout(cutOff);
  }
}
