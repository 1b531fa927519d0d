import { isIPv4, isIPv6 } from 'node:net';

export const GRPC_PORT = 50051;
const MAX_PORT = 65535;

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** Node's pattern is slow to compile and to run, and every command and request comes here. Few hosts have two colons. */
const isIPv6Address = (host: string): boolean => host.indexOf(':') < host.lastIndexOf(':') && isIPv6(host);

/** The name or address in `name`, `name:port` or `[address]:port`, in lower case. */
export function hostNameOf(host: string): string {
  const name = isIPv6Address(host) ? host : host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1');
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
  return `${isIPv6Address(host) ? `[${host}]` : host}:${port}`;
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
  const port = isIPv6Address(text) ? GRPC_PORT : Number(/:(\d*)$/.exec(text)?.[1] ?? GRPC_PORT);
  return (isIPv6Address(host) || /^[\w.-]+$/.test(host)) && port >= 1 && port <= MAX_PORT ? { host, port } : undefined;
}
