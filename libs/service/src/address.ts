import { isIPv4, isIPv6 } from 'node:net';

/** The name or address in `name`, `name:port` or `[address]:port`, in lower case. */
export function hostNameOf(host: string): string {
  const name = isIPv6(host) ? host : host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
  return name.toLowerCase();
}

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (name.startsWith('127.') && isIPv4(name));
}

const LOOPBACK_OF_WILDCARD = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['::', '::1'],
]);

/** Where this machine reaches a server that listens on `host` and `port`. */
export function localUrl(host: string, port: number): string {
  const name = LOOPBACK_OF_WILDCARD.get(host) ?? host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${port}`;
}
