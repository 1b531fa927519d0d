import { EngineError, type EngineErrorCode } from '../errors.js';

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: readonly unknown[];
}

export type Answer =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly error: SentError; readonly isFatal: boolean };

/** After it the thread's memory cannot be trusted, so the thread is ended. */
export class FatalError extends EngineError {}

/** Cloning an error keeps only its message and stack. */
interface SentError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
  readonly position?: number;
}

export function toSentError(thrown: unknown): SentError {
  if (!(thrown instanceof Error)) return { name: 'Error', message: String(thrown) };
  const { name, message, stack, code, position } = thrown as SentError;
  return { name, message, stack, code, position };
}

export function fromSentError({ name, message, stack, code, position }: SentError): Error {
  const error =
    name === 'EngineError'
      ? new EngineError(code as EngineErrorCode, message, { position })
      : Object.assign(new Error(message), { name, code });
  error.stack = stack;
  return error;
}
