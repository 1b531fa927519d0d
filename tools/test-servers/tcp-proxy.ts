import { connect, createServer, type Socket } from 'node:net';
import { Transform, type TransformCallback } from 'node:stream';
import { listenOnLoopback } from './ports.js';

/** A way to a shared server that one test can cut or slow without harming the others. */
export class TcpProxy {
  /** The server's URL, with the proxy's address in it. */
  url = '';
  /** How long each piece is held back, in each direction. */
  delayMs = 0;
  readonly #sockets = new Set<Socket>();
  readonly #server = createServer({ noDelay: true });
  #isCut = false;

  static async to(url: string): Promise<TcpProxy> {
    const proxy = new TcpProxy();
    const target = new URL(url);
    const address = { host: target.hostname, port: Number(target.port), noDelay: true };
    proxy.#server.on('connection', (client) => {
      if (proxy.#isCut) return void client.destroy();
      const server = connect(address);
      proxy.#forward(client, server);
      proxy.#forward(server, client);
    });
    target.host = `127.0.0.1:${await listenOnLoopback(proxy.#server)}`;
    proxy.url = target.href.replace(/\/$/, '');
    return proxy;
  }

  /** Drops every connection, and each new one until `mend`. */
  cut(): void {
    this.#isCut = true;
    for (const socket of this.#sockets) socket.destroy();
  }

  mend(): void {
    this.#isCut = false;
  }

  close(): void {
    this.cut();
    this.#server.close();
  }

  #forward(from: Socket, to: Socket): void {
    this.#sockets.add(from);
    from.on('error', () => to.destroy()).on('close', () => this.#sockets.delete(from));
    const transform = (piece: Buffer, _encoding: string, pass: TransformCallback) =>
      this.delayMs > 0 ? void setTimeout(pass, this.delayMs, null, piece) : pass(null, piece);
    from.pipe(new Transform({ transform })).pipe(to);
  }
}
