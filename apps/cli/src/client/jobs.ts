import type { FailedJob, JobsStatus, RetryResponse } from '@skerry/api';
import type { ClientSettings } from '@skerry/service/startup';
import { commandName } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable, printableJson } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';
import { Connection } from './connection.js';

function subjectOf({ index, sequence, shard }: FailedJob): string {
  const work = sequence === undefined ? `merge of shard ${shard}` : `batch ${sequence}`;
  return `${index ?? '(deleted index)'}, ${work}`;
}

/** `skerry jobs`. */
export async function listJobs(settings: ClientSettings): Promise<void> {
  const { value, json } = await new Connection(settings).call<JobsStatus>('GET', '/v1/jobs');
  if (settings.json) return console.log(printableJson(json));
  const { waiting, active, failed } = value;
  const { red } = colorsFor(process.stdout);
  console.log(`${counted(waiting, 'job')} waiting, ${grouped(active)} running, ${grouped(failed.length)} failed.`);
  for (const job of failed) console.log(`  ${printable(subjectOf(job))}  ${red(printable(job.error))}`);
  if (failed.length > 0) console.log(`To try them again now: ${commandName()} jobs --retry`);
}

/** `skerry jobs --retry`. */
export async function retryJobs(settings: ClientSettings): Promise<void> {
  const { value, json } = await new Connection(settings).call<RetryResponse>('POST', '/v1/jobs/retry');
  console.log(settings.json ? printableJson(json) : `Queued ${counted(value.retried, 'failed job')} again.`);
}
