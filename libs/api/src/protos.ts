import { fileURLToPath } from 'node:url';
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
