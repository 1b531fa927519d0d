import type { Problem } from '@skerry/api';
import { parseJson } from '@skerry/api/exact-json';
import { SkerryError } from './error.js';
import type { HttpAnswer } from './transport.js';

/** The header holds seconds or a date. */
function retryAfterMs(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

function jsonOf(answer: HttpAnswer): unknown {
  if (!/^application\/(problem\+)?json/.test(answer.header('content-type') ?? '')) return undefined;
  try {
    return parseJson(answer.text, 'The answer');
  } catch {
    return undefined;
  }
}

const isProblem = (json: unknown): json is Problem =>
  typeof json === 'object' && json !== null && 'code' in json && 'detail' in json;

/** Gives the answer's value, or throws its error. */
export function readAnswer(answer: HttpAnswer, url: string, isWrite: boolean): unknown {
  const { status } = answer;
  const json = jsonOf(answer);
  if (status === 200 && json !== undefined) return json;

  // A refusal of the request as such comes before anything is written, unless it says otherwise.
  const wasRefused = status >= 300 && status < 500 && !(isProblem(json) && json.accepted);
  const details = {
    status,
    requestId: answer.header('x-request-id'),
    retryAfterMs: retryAfterMs(answer.header('retry-after')),
    mayHaveWritten: isWrite && !wasRefused,
  };
  if (isProblem(json)) throw new SkerryError(json.code, json.detail, { ...details, position: json.position });
  throw new SkerryError('bad-answer', `What answers at ${url} does not look like skerry (HTTP ${status}).`, details);
}
