import type { GrpcMethod, Settings } from '@skerry/service';

/** A method of `skerry.v1.IngestService` that takes no documents. */
export function writeMethod(name: string, { maxRequestBytes }: Settings): GrpcMethod {
  const limit = { bytes: maxRequestBytes, flag: '--max-request-bytes' };
  return { name: `skerry.v1.IngestService/${name}`, access: 'full', limit };
}
