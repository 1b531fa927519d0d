#!/usr/bin/env node
import { SkerryError } from '@skerry/client';
import { BadSetting, UserError } from '@skerry/service/startup';
import { explainRefusal } from './client/refusal.js';
import { ExitCode } from './exit-code.js';
import { run } from './program.js';
import { printable } from './terminal/printable.js';

// A reader that has seen enough, as `head` has, is no reason to fail or to stop serving.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  // An error with a code was raised on purpose, by us or by the system. Any other is a bug, and needs its stack.
  if (!(error instanceof UserError || (error instanceof Error && 'code' in error))) throw error;
  const { message, exitCode } =
    error instanceof SkerryError
      ? explainRefusal(error)
      : { message: error.message, exitCode: error instanceof BadSetting ? ExitCode.usage : ExitCode.failure };
  const text = message.split('\n').map(printable).join('\n');
  // A server that failed to start may have left a socket or a thread that would keep the process alive.
  process.stderr.write(`${text}\n`, () => process.exit(exitCode));
}
