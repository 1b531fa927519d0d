import { createServer, type Server, type Socket } from 'node:net';
import type { Settings } from './settings/definitions.js';
import type { Certificate } from './tls.js';

export interface TcpServerOptions extends Pick<Settings, 'maxConnections' | 'clientTimeoutMs'> {
  readonly certificate: Certificate | undefined;
  /** What TLS offers to speak. */
  readonly protocols?: string[];
  readonly allowHalfOpen?: boolean;
}

/** A port that does not speak HTTP/1. `accept` gets each connection paused, and after its handshake if there is TLS. */
export function createTcpServer(options: TcpServerOptions, accept: (connection: Socket) => void): Server {
  const { certificate, protocols: ALPNProtocols, allowHalfOpen, clientTimeoutMs: handshakeTimeout } = options;
  const server = certificate
    ? certificate.shownBy(
        process
          .getBuiltinModule('node:tls')
          .createServer({ ...certificate.pair, ALPNProtocols, handshakeTimeout, allowHalfOpen, noDelay: true })
          .on('secureConnection', (connection) => accept(connection.pause()))
          // Node reports a handshake that is late, and leaves its connection open.
          .on('tlsClientError', (_error, connection) => connection.destroy()),
      )
    : createServer({ pauseOnConnect: true, allowHalfOpen, noDelay: true }, accept);
  server.maxConnections = options.maxConnections;
  return server;
}
