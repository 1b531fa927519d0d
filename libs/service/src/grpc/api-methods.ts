import type { Access } from '../access-policy.js';
import type { Settings } from '../settings/definitions.js';
import type { GrpcMethod } from './grpc-routes.js';

function methodsOf(service: string, access: Access) {
  return (name: string, { maxRequestBytes }: Settings): GrpcMethod => ({
    name: `skerry.v1.${service}/${name}`,
    access,
    limit: { bytes: maxRequestBytes, flag: '--max-request-bytes' },
  });
}

export const readMethod = methodsOf('SearchService', 'read');
/** A method that takes documents needs a larger limit than this gives. */
export const writeMethod = methodsOf('IngestService', 'full');
