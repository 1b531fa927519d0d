// The process that `skerry compat reindxr start` leaves running. Its output is the log file.
import { once } from 'node:events';
import { reasonOf } from '@skerry/service/startup';
import { ExitCode } from '../exit-code.js';
import { PidFile } from './pid-file.js';
import type { BackgroundRun, StartReport } from './reindxr-control.js';

/** The command may have been interrupted, which is no reason to stop. */
function report(outcome: StartReport): Promise<unknown> {
  return new Promise((resolve) => process.send?.(outcome, resolve));
}

const [run] = (await once(process, 'message')) as [BackgroundRun];
const file = new PidFile(run.pids, 'reindxr');
if (!(await file.claim())) {
  await report({ isSecond: true });
  process.exit();
}
try {
  const { runReindxr } = await import('./run-reindxr.js');
  await runReindxr(run, async (url) => {
    await file.show();
    await report({ url });
  });
} catch (error) {
  console.error(error);
  await report({ error: reasonOf(error) });
  process.exitCode = ExitCode.failure;
}
await file.clear();
// A server that failed may have left a socket or a thread that would keep the process alive.
process.exit();
