import type { GrpcMethod, Settings } from '@skerry/service';

/** A method of `skerry.v1.SearchService`. */
export function readMethod(name: string, { maxRequestBytes }: Settings): GrpcMethod {
  const limit = { bytes: maxRequestBytes, flag: '--max-request-bytes' };
  return { name: `skerry.v1.SearchService/${name}`, access: 'read', limit };
}
