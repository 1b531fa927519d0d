import { fileURLToPath } from 'node:url';
import { ApiError } from './errors.js';
import { parseJson } from './exact-json.js';
import type { IndexDescription } from './indexes.js';

export const PROTO_FOLDER = fileURLToPath(new URL('../proto', import.meta.url));

/** The files that declare services, below `PROTO_FOLDER`. */
export const PROTO_FILES = {
  public: ['skerry/v1/search.proto', 'skerry/v1/ingest.proto', 'grpc/health/v1/health.proto'],
  internal: ['skerry/peer/v1/peer.proto'],
};

/** As a `skerry.v1.IndexDescription`, which both services answer with. */
export function describeAsMessage({ name, ...definition }: IndexDescription): { name: string; definitionJson: string } {
  return { name, definitionJson: JSON.stringify(definition) };
}

/** Reads each field `x_json` as the JSON of what REST calls `x`. */
export function withJsonFields(message: object): Record<string, unknown> {
  const request = new Map<string, unknown>();
  for (const [key, value] of Object.entries(message)) {
    if (value === undefined) continue;
    const name = key.replace(/Json$/, '');
    if (request.has(name)) throw new ApiError('invalid-request', `"${name}" is given twice: as itself and as JSON.`);
    request.set(name, name === key ? value : parseJson(value as string, `"${name}"`));
  }
  return Object.fromEntries(request);
}
