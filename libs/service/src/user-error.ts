import { getSystemErrorMap } from 'node:util';

/** A fault that the person who ran the command can mend. It is shown as its one line, with no stack. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** A value that does not suit its flag, variable or key. */
export class BadSetting extends UserError {}

/** Why a system call failed, in the system's words: "no such file or directory". */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const known = 'errno' in error && typeof error.errno === 'number' ? getSystemErrorMap().get(error.errno) : undefined;
  return known?.[1] ?? error.message;
}
