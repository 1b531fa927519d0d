import type { GrpcClient } from './grpc-client.js';

/** Only a process that calls others loads the gRPC library for it. */
export async function loadGrpcClient(): Promise<typeof GrpcClient> {
  return (await import('./grpc-client.js')).GrpcClient;
}
