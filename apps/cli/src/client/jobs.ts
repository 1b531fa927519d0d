import type { FailedJob } from '@skerry/client';
import type { ClientSettings } from '@skerry/service/startup';
import { commandName } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';

function subjectOf({ index, sequence, shard }: FailedJob): string {
  const work = sequence === undefined ? `merge of shard ${shard}` : `batch ${sequence}`;
  return `${index ?? '(deleted index)'}, ${work}`;
}

/** `skerry jobs`. */
export async function listJobs(settings: ClientSettings): Promise<void> {
  const jobs = await connect(settings).jobs();
  if (settings.json) return printJson(jobs);
  const { waiting, active, failed } = jobs;
  const { red } = colorsFor(process.stdout);
  console.log(`${counted(waiting, 'job')} waiting, ${grouped(active)} running, ${grouped(failed.length)} failed.`);
  for (const job of failed) console.log(`  ${printable(subjectOf(job))}  ${red(printable(job.error))}`);
  if (failed.length > 0) console.log(`To try them again now: ${commandName()} jobs --retry`);
}

/** `skerry jobs --retry`. */
export async function retryJobs(settings: ClientSettings): Promise<void> {
  const response = await connect(settings).retryJobs();
  if (settings.json) return printJson(response);
  console.log(`Queued ${counted(response.retried, 'failed job')} again.`);
}
