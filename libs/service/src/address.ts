import { isIPv4, isIPv6 } from 'node:net';

export const GRPC_PORT = 50051;
const MAX_PORT = 65535;

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** The name or address in `name`, `name:port` or `[address]:port`, in lower case. */
export function hostNameOf(host: string): string {
  // Every request's Host comes here, and few have the two colons that call for the long test.
  const name =
    host.indexOf(':') < host.lastIndexOf(':') && isIPv6(host)
      ? host
      : host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
  return name.toLowerCase();
}

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (name.startsWith('127.') && isIPv4(name));
}

const LOOPBACK_OF_WILDCARD = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['::', '::1'],
]);

/** `host:port`, with brackets around an IPv6 address. */
export function printAddress({ host, port }: Address): string {
  // The first call of `isIPv6` would add milliseconds to the start of every command.
  return `${host.includes(':') && isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Where this machine reaches a server that listens on `host` and `port`. */
export function localAddress(host: string, port: number): string {
  return printAddress({ host: LOOPBACK_OF_WILDCARD.get(host) ?? host, port });
}

export function localUrl(host: string, port: number, isSecure = false): string {
  return `${isSecure ? 'https' : 'http'}://${localAddress(host, port)}`;
}

/** Reads `host` or `host:port`. */
export function parseGrpcAddress(text: string): Address | undefined {
  const host = hostNameOf(text);
  const port = isIPv6(text) ? GRPC_PORT : Number(/:(\d*)$/.exec(text)?.[1] ?? GRPC_PORT);
  return (isIPv6(host) || /^[\w.-]+$/.test(host)) && port >= 1 && port <= MAX_PORT ? { host, port } : undefined;
}
