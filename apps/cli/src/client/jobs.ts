import type { FailedJob } from '@skerry/client';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';
import { type Invocation, nextCommand } from './invocation.js';

function subjectOf({ index, sequence, shard }: FailedJob): string {
  const work = sequence === undefined ? `merge of shard ${shard}` : `batch ${sequence}`;
  return `${index ?? '(deleted index)'}, ${work}`;
}

/** `skerry jobs`. */
export async function listJobs(invocation: Invocation): Promise<void> {
  const jobs = await connect(invocation).jobs();
  if (invocation.json) return printJson(jobs);
  const { waiting, active, failed } = jobs;
  const { red } = colorsFor(process.stdout);
  console.log(`${counted(waiting, 'job')} waiting, ${grouped(active)} running, ${grouped(failed.length)} failed.`);
  for (const job of failed) console.log(`  ${printable(subjectOf(job))}  ${red(printable(job.error))}`);
  if (failed.length > 0) console.log(`To try them again now: ${nextCommand(invocation, 'jobs', '--retry')}`);
}

/** `skerry jobs --retry`. */
export async function retryJobs(invocation: Invocation): Promise<void> {
  const response = await connect(invocation).retryJobs();
  if (invocation.json) return printJson(response);
  console.log(`Queued ${counted(response.retried, 'failed job')} again.`);
}
