import { request as send } from 'node:http';
import type { Server } from './server.js';

export const KEYS = { full: 'full-key-7Hq2', read: 'read-key-9Zp4', wrong: 'wrong-key-3Lm8' };

/** Has a server print its routes. */
export const LISTING_ROUTES = { NODE_OPTIONS: `--import=${new URL('list-routes.js', import.meta.url).href}` };

/** As `METHOD /path`. */
export function routesOf(server: Server): string[] {
  return [...server.command.stderr.matchAll(/^route (.+)$/gm)].map(([, route]) => route);
}

/** With `fetch`, `Host` cannot be chosen. */
export function statusOf(server: Pick<Server, 'url'>, route: string, headers: Record<string, string>): Promise<number> {
  const [method, pattern] = route.split(' ');
  return new Promise((resolve, reject) => {
    send(server.url, { method, path: pattern.replace(/:\w+\??|\*/g, 'x'), headers }, (response) =>
      resolve(response.resume().statusCode!),
    )
      .on('error', reject)
      .end();
  });
}

/** Who gets past the door, judged by the answers to no key, a wrong key, the read key and the full key. */
export async function accessOf(ask: (key?: string) => Promise<number>): Promise<string> {
  const verdicts = [];
  for (const key of [undefined, KEYS.wrong, KEYS.read, KEYS.full]) {
    const status = await ask(key);
    verdicts.push(status === 401 || status === 403 ? status : 'in');
  }
  const names = { 'in in in in': 'public', '401 401 in in': 'read', '401 401 403 in': 'full' };
  return names[verdicts.join(' ')] ?? verdicts.join(' ');
}

export async function accessByRoute(server: Server, routes = routesOf(server)): Promise<Record<string, string>> {
  const access: Record<string, string> = {};
  for (const route of routes) {
    access[route] = await accessOf((key) => statusOf(server, route, key ? { authorization: `Bearer ${key}` } : {}));
  }
  return access;
}
