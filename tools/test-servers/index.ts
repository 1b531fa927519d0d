import { inject } from 'vitest';
import type { Servers } from './servers.js';

export type { S3Server } from './servers.js';
export { TcpProxy } from './tcp-proxy.js';

/**
 * A real server that the whole run shares, so keep to keys of your own. It is started at the first request. Undefined
 * if there is none to be had, which the end of the run reports.
 */
export async function testServer<Kind extends keyof Servers>(kind: Kind): Promise<Servers[Kind] | undefined> {
  const response = await fetch(`${inject('testServers')}/${kind}`);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()).server;
}
