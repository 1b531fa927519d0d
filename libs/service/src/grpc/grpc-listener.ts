import type { AddressInfo, Server, Socket } from 'node:net';
import type { Logger } from 'pino';
import { GRPC_PORT, localAddress } from '../address.js';
import { listen, portInUse } from '../listen.js';
import type { Settings } from '../settings/definitions.js';
import { createTcpServer, type TcpServerOptions } from '../tcp-server.js';
import type { GrpcServer } from './grpc-server.js';

/** The gRPC socket. The server behind it is loaded for the first connection, so it costs nothing where it is not used. */
export class GrpcListener {
  private readonly socket: Server;
  private readonly connections = new Set<Socket>();
  private accept?: (connection: Socket) => void;
  private server?: Promise<GrpcServer>;
  private hasGivenWay = false;

  constructor(options: TcpServerOptions) {
    this.socket = createTcpServer({ ...options, protocols: ['h2'] }, (socket) => this.track(socket));
  }

  /** A port that nobody asked for must not keep a second server on the machine from starting. */
  async open({ host, port, grpcPort }: Pick<Settings, 'host' | 'port' | 'grpcPort'>): Promise<void> {
    if (await listen(this.socket, host, grpcPort ?? (port === 0 ? 0 : GRPC_PORT))) return;
    if (grpcPort !== undefined) throw portInUse(grpcPort, '--grpc-port');
    this.hasGivenWay = await listen(this.socket, host, 0);
  }

  /** `host:port`. */
  get address(): string {
    const { address, port } = this.socket.address() as AddressInfo;
    return localAddress(address, port);
  }

  serve(load: () => Promise<GrpcServer>, log: Logger): void {
    if (this.hasGivenWay) log.warn(`Port ${GRPC_PORT} is in use, so gRPC is at ${this.address}. --grpc-port sets it.`);
    this.accept = (connection) => {
      (this.server ??= load())
        .then((server) => server.accept(connection))
        .catch((err: unknown) => {
          log.error({ err }, 'Cannot serve gRPC.');
          connection.destroy();
        });
    };
    this.connections.forEach(this.accept);
  }

  /** Takes no more connections, and gives running calls `timeoutMs` to finish. */
  async drain(timeoutMs: number): Promise<void> {
    this.socket.close();
    const server = await this.server?.catch(() => undefined);
    await server?.drain(timeoutMs);
    for (const connection of this.connections) connection.destroy();
  }

  private track(connection: Socket): void {
    this.connections.add(connection);
    connection.on('error', () => connection.destroy()).on('close', () => this.connections.delete(connection));
    this.accept?.(connection);
  }
}
