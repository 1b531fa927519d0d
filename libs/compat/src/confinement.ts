// Whoever sends a request must not gain the server's own reach into its disk and its network.
import { lstat, realpath } from 'node:fs/promises';
import { isIPv6 } from 'node:net';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { ApiError } from '@skerry/api/errors';

const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const DEFAULT_PORTS = new Map([
  ['http:', 80],
  ['https:', 443],
]);

/** Both are absolute. A folder is within itself. */
export const isWithin = (path: string, folder: string): boolean => join(path, sep).startsWith(join(folder, sep));

/** Where a path leads, even if its end does not exist yet. Undefined if it cannot be told, as for a dangling link. */
async function destinationOf(path: string): Promise<string | undefined> {
  try {
    return await realpath(path);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT' && !(await lstat(path).catch(() => false));
    const parent = isMissing && dirname(path) !== path ? await destinationOf(dirname(path)) : undefined;
    return parent === undefined ? undefined : join(parent, basename(path));
  }
}

/** The real path of `path`, which need not exist, if it is within one of the roots. Open that, and not `path`. */
export async function confinePath(path: string, roots: readonly string[], base = process.cwd()): Promise<string> {
  const real = await destinationOf(resolve(base, path));
  for (const root of await Promise.all(roots.map((given) => destinationOf(resolve(given))))) {
    if (real !== undefined && root !== undefined && isWithin(real, root)) return real;
  }
  const refusal = `The path ${JSON.stringify(path)} is outside the folders that a request may name.`;
  throw new ApiError('forbidden', `${refusal} Add its folder to --request-roots.`);
}

/** Refuses a host unless `hosts` has its name, alone or with this port. */
export function confineHost(host: string, port: number, hosts: readonly string[]): void {
  const bare = host.toLowerCase().replace(/^\[(.*)\]$/, '$1');
  const name = isIPv6(bare) ? `[${bare}]` : bare;
  if (hosts.some((allowed) => [bare, name, `${name}:${port}`].includes(allowed.toLowerCase()))) return;
  const refusal = `${JSON.stringify(`${name}:${port}`)} is not a host that a request may make this server call.`;
  throw new ApiError('forbidden', `${refusal} Add it to --request-hosts.`);
}

export function confineUrl(given: string | URL, hosts: readonly string[]): URL {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  const defaultPort = DEFAULT_PORTS.get(url?.protocol ?? '');
  if (!url || !defaultPort) {
    throw new ApiError('invalid-request', `${JSON.stringify(String(given))} is not an http or https URL.`);
  }
  confineHost(url.hostname, Number(url.port || defaultPort), hosts);
  return url;
}

/** `fetch`, with the URL and every redirect confined. A body is sent again after a redirect, so it cannot be a stream. */
export async function fetchConfined(
  given: string | URL,
  hosts: readonly string[],
  init: RequestInit = {},
): Promise<Response> {
  let url = confineUrl(given, hosts);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await fetch(url, { ...init, redirect: 'manual' });
    const location = response.headers.get('location');
    if (location === null || !REDIRECTS.has(response.status)) return response;
    await response.body?.cancel();
    const next = confineUrl(URL.canParse(location, url.href) ? new URL(location, url) : location, hosts);
    const headers = new Headers(init.headers);
    if (next.origin !== url.origin) headers.delete('authorization');
    init = { ...init, headers, ...(response.status === 303 && { method: 'GET', body: undefined }) };
    url = next;
  }
  throw new ApiError('invalid-request', `${JSON.stringify(String(given))} redirects over ${MAX_REDIRECTS} times.`);
}
