import { problemOf } from '@skerry/api';
import type { Logger } from '@skerry/service/bare';
import { withOwnNames } from '../fields/field.js';

/** Upstream answers every error with 500. These say what it has no way to say. */
const OWN_STATUSES = new Set(['unauthorized', 'forbidden', 'route-not-found', 'client-timeout', 'overloaded']);

/** What to tell a caller. A fault of the server's own is logged. */
export function failureOf(error: unknown, command: string, log: Logger): { status: number; text: string } {
  const { code, status, detail } = problemOf(error);
  if (code === 'internal') log.error({ err: error }, `${command} failed.`);
  return { status: OWN_STATUSES.has(code) ? status : 500, text: withOwnNames(detail) };
}
