import { refuseParameters } from '@skerry/api';
import type { FastifyRequest } from 'fastify';
import type { Settings } from '../settings/definitions.js';
import { readJson } from './request-body.js';

/** For a route whose request is its body. The URL's parameters are checked first, and by default there may be none. */
export function jsonBodyOf(
  { raw, query }: FastifyRequest,
  { maxRequestBytes }: Pick<Settings, 'maxRequestBytes'>,
  checkParameters: (parameters: unknown) => unknown = refuseParameters,
): Promise<unknown> {
  checkParameters(query);
  return readJson(raw, maxRequestBytes);
}
