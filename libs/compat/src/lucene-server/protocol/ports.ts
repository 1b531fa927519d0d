import { setMaxListeners } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { AccessPolicy, createTcpServer, listen, printAddress } from '@skerry/service/bare';
import { Listener, UserError } from '@skerry/service/startup';
import type { Host, LuceneServerSettings } from '../host.js';
import { serveBinary } from './binary-port.js';
import { serveHttp } from './http.js';

const UNREADABLE =
  'HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\r\nthe request is not HTTP, or its head is too long or too late';

/** One address's two ports. They share a certificate, and the limits on requests and their memory. */
export class Ports {
  readonly #binary: Server;
  readonly #sockets = new Set<Socket>();
  readonly #stopping = new AbortController();

  private constructor(
    private readonly settings: LuceneServerSettings,
    private readonly http: Listener,
    host: Host,
  ) {
    const policy = new AccessPolicy(settings);
    const report = (error: unknown) => host.log.error({ err: error }, 'A connection failed.');
    const { signal } = this.#stopping;
    setMaxListeners(0, signal);
    http.serve(
      (request, response) => void serveHttp(request, response, host, policy).catch(report),
      (_, socket) => socket.end(UNREADABLE, () => socket.destroy()),
      host.log,
    );
    this.#binary = createTcpServer({ ...settings, certificate: http.certificate, allowHalfOpen: true }, (socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
      serveBinary(socket, host, policy, http.load, signal).catch(report);
    });
  }

  static async open(address: { host: string; port: number }, host: Host): Promise<Ports> {
    const settings = { ...host.settings, ...address };
    const { port } = address;
    const ports = new Ports(settings, await Listener.open(settings, { grpc: false }), host);
    try {
      if (await listen(ports.#binary, address.host, port === 0 ? 0 : port + 1)) return ports;
      throw new UserError(`Port ${port + 1}, the binary port, is already in use. Choose another pair with -ipPort.`);
    } catch (error) {
      await ports.http.drain(0);
      throw error;
    }
  }

  /** `host:httpPort/binaryPort` */
  toString(): string {
    const port = Number(/:(\d+)$/.exec(this.http.url)?.[1]);
    return `${printAddress({ host: this.settings.host, port })}/${(this.#binary.address() as AddressInfo).port}`;
  }

  /** Gives running requests the drain time to finish. */
  async close(): Promise<void> {
    const { drainTimeoutMs } = this.settings;
    this.#stopping.abort();
    const cutOff = setTimeout(() => this.#sockets.forEach((socket) => socket.destroy()), drainTimeoutMs);
    await Promise.all([this.http.drain(drainTimeoutMs), new Promise((resolve) => this.#binary.close(resolve))]);
    clearTimeout(cutOff);
  }
}
