// What a server needs that answers on Node's own sockets. Unlike the index, it does not load Nest.
export type { Logger } from 'pino';
export { AccessPolicy, isPreflight } from './access-policy.js';
export { printAddress } from './address.js';
export { connectionOf } from './http/http-connection.js';
export { transcode, utf8Body } from './http/request-body.js';
export { listen } from './listen.js';
export { Hold, Load, slowClient } from './load.js';
export { createLogger } from './logger.js';
export { createTcpServer } from './tcp-server.js';
export { SNIFFED_BYTES, sniffEncoding } from './text-encoding.js';
