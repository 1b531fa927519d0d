import { readFileSync, statSync } from 'node:fs';
import { BenchError } from '../bench-error.js';

const KINDS = ['put', 'list', 'get', 'delete', 'total'] as const;

export type Requests = Record<(typeof KINDS)[number], number>;

function kindOf(method: string, target: string): keyof Requests {
  if (method === 'DELETE' || /[?&]delete\b/.test(target)) return 'delete';
  if (method === 'PUT' || method === 'POST') return 'put';
  return /[?&](list-type|uploads)\b/.test(target) ? 'list' : 'get';
}

/** Counts at the server, where retries, lost races and each page of a listing show as they would on a bill. */
export function countRequests(accessLog: string): Requests {
  const counts = { put: 0, list: 0, get: 0, delete: 0, total: 0 };
  for (const [, method = '', target = ''] of accessLog.matchAll(/ beast: [^"\n]*"(\w+) (\S+) HTTP/g)) {
    counts[kindOf(method, target)]++;
    counts.total++;
  }
  if (counts.total === 0) throw new BenchError("Ceph's log shows no request, so none can be counted.");
  return counts;
}

export async function requestsDuring<T>(logPath: string, work: () => Promise<T>): Promise<[Requests, T]> {
  const { size } = statSync(logPath);
  const result = await work();
  return [countRequests(readFileSync(logPath).toString('utf8', size)), result];
}

export function scaled(requests: Requests, factor: number): Requests {
  return Object.fromEntries(KINDS.map((kind) => [kind, Math.round(requests[kind] * factor)])) as Requests;
}
