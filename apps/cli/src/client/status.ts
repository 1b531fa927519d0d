import type { Failure, IndexStatus } from '@skerry/client';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';
import { type Invocation, nextCommand } from './invocation.js';

/** For each index, when all are shown. */
const LISTED_FAILURES = 5;

type Report = IndexStatus & { readonly failures: readonly Failure[] };

function render({ name, documents, pending, failures }: Report, invocation: Invocation): string {
  const colors = colorsFor(process.stdout);
  const listed = invocation.index ? Infinity : LISTED_FAILURES;
  const behind = pending === undefined ? 'the store cannot be reached' : `${counted(pending, 'change')} pending`;
  const state = pending === 0 ? colors.green('up to date') : colors.yellow(behind);
  const lines = [`${colors.bold(printable(name))}: ${counted(documents, 'document')}, ${state}`];
  if (failures.length > 0) lines.push(`  ${grouped(failures.length)} could not be read:`);
  for (const { id, reason, detail } of failures.slice(0, listed)) {
    lines.push(`    ${printable(id)}  ${colors.red(printable(reason))}  ${colors.dim(printable(detail))}`);
  }
  if (failures.length > listed) {
    lines.push(`    For all of them: ${nextCommand(invocation, 'status', '--index', name)}`);
  }
  return lines.join('\n');
}

/** `skerry status`. */
export async function status(invocation: Invocation): Promise<void> {
  const client = connect(invocation);
  const { index } = invocation;
  const indexes = index ? [await client.index(index).status()] : await client.indexes();
  const reports = await Promise.all(
    indexes.map(async (each) => ({ ...each, failures: await client.index(each.name).failures() })),
  );

  if (invocation.json) return printJson(index ? reports[0] : reports);
  console.log(`skerry is running at ${client.url}${reports.length === 0 ? ', with no indexes yet.' : '\n'}`);
  for (const report of reports) console.log(render(report, invocation));
}
