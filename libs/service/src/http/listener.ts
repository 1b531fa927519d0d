import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ApiError } from '@skerry/api/errors';
import type { Logger } from 'pino';
import { isLoopback, localUrl } from '../address.js';
import { GrpcListener } from '../grpc/grpc-listener.js';
import { listen, portInUse } from '../listen.js';
import { Load } from '../load.js';
import type { Settings } from '../settings/definitions.js';
import { Certificate } from '../tls.js';
import { UserError } from '../user-error.js';
import { connectionOf, HttpConnection, LOOKS_IN_TIMEOUT } from './http-connection.js';

/** Longer than a load balancer's usual minute, so that it is never the server that closes a connection being reused. */
const KEEP_ALIVE_MS = 72_000;
const OTHER_HEADER_BYTES = 16 * 1024;
const PERCENT_ENCODED_BYTES = 3;
const IDLE_SWEEP_MS = 20;
/** So many past the limit are taken, to be told why they are refused. More are closed at once. */
const REFUSED_CONNECTIONS = 256;
const RENEWAL_MS = 5000;

type ListenerSettings = Pick<
  Settings,
  | 'host'
  | 'port'
  | 'grpcPort'
  | 'apiKey'
  | 'readKey'
  | 'noAuth'
  | 'maxQueryBytes'
  | 'tlsCert'
  | 'tlsKey'
  | 'maxConnections'
  | 'maxRequests'
  | 'maxBufferBytes'
  | 'clientTimeoutMs'
>;

function createHttpServer({ maxQueryBytes, clientTimeoutMs }: ListenerSettings, certificate?: Certificate): Server {
  const options = {
    // A bulk request streams for as long as it needs.
    requestTimeout: 0,
    headersTimeout: clientTimeoutMs,
    connectionsCheckingInterval: Math.ceil(clientTimeoutMs / LOOKS_IN_TIMEOUT),
    keepAliveTimeout: KEEP_ALIVE_MS,
    // The longest query has to fit in a URL.
    maxHeaderSize: maxQueryBytes * PERCENT_ENCODED_BYTES + OTHER_HEADER_BYTES,
  };
  if (!certificate) return createServer(options);
  const secure = { ...options, ...certificate.pair, handshakeTimeout: clientTimeoutMs };
  return certificate.shownBy(process.getBuiltinModule('node:https').createServer(secure));
}

/**
 * The HTTP socket, and the gRPC one, apart from the application. They are bound first, so that a taken port is known
 * before anything slow is loaded. Requests that come before the application is up wait for it.
 */
export class Listener {
  readonly load: Load;
  readonly grpc: GrpcListener | undefined;
  private readonly server: Server;
  private readonly connections = new Set<HttpConnection>();
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly early: [IncomingMessage, ServerResponse][] = [];
  private handler: RequestListener = (request, response) => this.early.push([request, response]);

  private constructor(
    private readonly settings: ListenerSettings,
    readonly certificate: Certificate | undefined,
    hasGrpc: boolean,
  ) {
    const { maxConnections, clientTimeoutMs } = settings;
    this.load = new Load(settings);
    this.grpc = hasGrpc ? new GrpcListener({ ...settings, certificate }) : undefined;
    this.server = createHttpServer(settings, certificate);
    this.server.maxConnections = maxConnections + REFUSED_CONNECTIONS;
    this.server.on(certificate ? 'secureConnection' : 'connection', (socket: Socket) => this.track(socket));
    this.server.on('request', (request, response) => {
      const connection = connectionOf(request)!;
      connection.request = request;
      if (connection.refusal) response.setHeader('connection', 'close');
      this.handler(request, response);
    });
    const look = () => this.connections.forEach((connection) => connection.look(clientTimeoutMs));
    this.timers.push(setInterval(look, Math.ceil(clientTimeoutMs / LOOKS_IN_TIMEOUT)).unref());
  }

  static async open(settings: ListenerSettings, { grpc = true } = {}): Promise<Listener> {
    const { host, port, apiKey, readKey, noAuth } = settings;
    if (!isLoopback(host) && apiKey === undefined && readKey === undefined && !noAuth) {
      throw new UserError(`Listening on ${host} lets other machines in. Set --api-key, or pass --no-auth to allow it.`);
    }
    const listener = new Listener(settings, Certificate.load(settings), grpc);
    if (!(await listen(listener.server, host, port))) throw portInUse(port, '--port');
    await listener.grpc?.open(settings).catch((error: unknown) => {
      listener.server.close();
      throw error;
    });
    return listener;
  }

  get url(): string {
    const { address, port } = this.server.address() as AddressInfo;
    return localUrl(address, port, this.certificate !== undefined);
  }

  /** `handler` checks a request's access, and then has `connectionOf(request)` admit it. */
  serve(handler: RequestListener, onUnreadable: (error: Error, socket: Duplex) => void, log?: Logger): void {
    const { certificate } = this;
    if (certificate && log) this.timers.push(setInterval(() => certificate.renew(log), RENEWAL_MS).unref());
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
    this.timers.forEach(clearInterval);
  }

  private track(socket: Socket): void {
    const { maxConnections } = this.settings;
    const refusal =
      this.connections.size < maxConnections
        ? undefined
        : new ApiError('overloaded', `${maxConnections} connections are open already (--max-connections).`);
    const connection = new HttpConnection(socket, this.load, refusal);
    this.connections.add(connection);
    socket.once('close', () => this.connections.delete(connection));
  }
}
