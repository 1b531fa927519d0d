import { fork } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { UserError } from '@skerry/service/startup';
import { printable } from '../terminal/printable.js';
import { PidFile } from './pid-file.js';
import type { ReindxrRun } from './run-reindxr.js';

export interface BackgroundRun extends ReindxrRun {
  /** The directory of the pid file. */
  readonly pids: string;
}

/** What the background process tells the command that started it. */
export type StartReport = { readonly url: string } | { readonly error: string } | { readonly isSecond: true };

const STOP_POLL_MS = 50;
const STOP_PATIENCE_MS = 60_000;

/** Ends once the server listens, or has failed to. */
export async function startReindxr(run: BackgroundRun, logs: string): Promise<void> {
  const holder = await new PidFile(run.pids, 'reindxr').holder();
  if (holder) return console.log(`Already running${holder.pid ? `, as process ${holder.pid}` : ''}.`);

  const log = join(logs, 'reindxr.log');
  const output = openSync(log, 'a');
  const script = new URL('./reindxr-process.js', import.meta.url);
  const child = fork(script, { detached: true, stdio: ['ignore', output, output, 'ipc'] });
  closeSync(output);
  // As a message, the keys among the settings are in no list of processes.
  child.send(run);
  const [report] = (await Promise.race([once(child, 'message'), once(child, 'disconnect')])) as [StartReport?];
  if (child.connected) child.disconnect();
  child.unref();

  if (!report) throw new UserError(`The server ended as it started. See ${log}.`);
  if ('error' in report) throw new UserError(report.error);
  if ('isSecond' in report) return console.log('Already running.');
  console.log(
    `skerry is running at ${report.url} in place of reindxr, as process ${child.pid}. Log: ${printable(log)}`,
  );
}

/** Ends once the server has. */
export async function stopReindxr(pids: string): Promise<void> {
  const file = new PidFile(pids, 'reindxr');
  const deadline = Date.now() + STOP_PATIENCE_MS;
  let signalled: number | undefined;
  for (let holder = await file.holder(); holder; holder = await file.holder()) {
    if (signalled === undefined && holder.pid !== undefined) {
      signalled = holder.pid;
      process.kill(signalled, 'SIGTERM');
    }
    if (Date.now() > deadline)
      throw new UserError('The server has not stopped yet. Run "stop" again to end it at once.');
    await setTimeout(STOP_POLL_MS);
  }
  console.log(signalled === undefined ? 'Not running.' : `Stopped process ${signalled}.`);
}
