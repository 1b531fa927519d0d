import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { ApiError, problemOf } from '@skerry/api';
import { PROBLEM_TYPE, problemJson } from './problem.filter.js';

/** The faults in a request's head that a caller can make by accident, by the codes of Node's parser. */
const REFUSALS = new Map<string | undefined, ApiError>([
  ['HPE_INVALID_URL', new ApiError('invalid-request', 'Percent-encode the URL, as curl -G --data-urlencode does.')],
  ['HPE_INVALID_CONSTANT', new ApiError('invalid-request', 'The URL holds a space. Write it as %20.')],
  ['HPE_INVALID_METHOD', new ApiError('invalid-request', 'The request is not plain HTTP.')],
  ['HPE_INVALID_HEADER_TOKEN', new ApiError('invalid-request', 'A header holds a character that HTTP forbids.')],
  [
    'ERR_HTTP_REQUEST_TIMEOUT',
    new ApiError('client-timeout', 'The headers did not come in time (--client-timeout-ms).'),
  ],
  ['HPE_HEADER_OVERFLOW', new ApiError('too-large', 'The URL and the headers are too long (--max-query-bytes).')],
]);

/** Answers a request that never reaches a route. Node alone would send a 400 that gives no reason. */
export function refuseUnreadable(error: NodeJS.ErrnoException, socket: Duplex): void {
  const refusal = REFUSALS.get(error.code);
  if (!refusal || !socket.writable) return void socket.destroy();
  const problem = problemOf(refusal);
  const body = problemJson(problem);
  const head = [
    `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
