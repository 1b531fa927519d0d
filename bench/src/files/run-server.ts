import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { BenchError } from '../bench-error.js';
import { MAIN } from '../skerry-process.js';

const SAMPLE_MS = 100;

export interface ServerRun {
  /** From the start of the process until its first scan is committed. */
  readonly seconds: number;
  readonly changed: number;
  readonly documents: number;
  /** The most that the server and its child processes held together. Shared pages count once for each. */
  readonly peakBytes: number;
}

function residentBytes(pid: string): number {
  try {
    const kilobytes = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + residentBytes(child), kilobytes * 1024);
  } catch {
    // It ended meanwhile.
    return 0;
  }
}

/** Runs `skerry serve` until it has caught up with a folder. */
export async function runServer(folder: string, data: string, signal: AbortSignal): Promise<ServerRun> {
  const began = performance.now();
  const flags = ['--data', data, '--port', '0', '--log-format', 'json'];
  const server = spawn(process.execPath, [MAIN, 'serve', folder, ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
    signal,
  });
  const ended = once(server, 'exit');
  let peakBytes = 0;
  const sampling = setInterval(() => (peakBytes = Math.max(peakBytes, residentBytes(String(server.pid)))), SAMPLE_MS);
  try {
    let url = '';
    for await (const line of createInterface(server.stdout)) {
      const entry = JSON.parse(line) as { url?: string; changed?: number };
      url = entry.url ?? url;
      if (entry.changed === undefined) continue;
      const seconds = (performance.now() - began) / 1000;
      const { documents } = await untilSearchable(url);
      return { seconds, changed: entry.changed, documents, peakBytes };
    }
    throw new BenchError('The server ended before it had caught up.');
  } finally {
    clearInterval(sampling);
    server.kill();
    await ended;
  }
}

async function untilSearchable(url: string): Promise<{ documents: number }> {
  for (;;) {
    const status = (await (await fetch(`${url}/v1/indexes/files`)).json()) as { documents: number; pending: number };
    if (status.pending === 0) return status;
  }
}
