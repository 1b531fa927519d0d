import { Client, credentials, type ServiceDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { PROTO_FILES, PROTO_FOLDER } from '@skerry/api';
import type { Load } from './rest-load.js';

const asItIs = (bytes: Buffer): Buffer => bytes;

/** Answers a second, with `connections` calls under way on one channel. Answers are not decoded, as wrk's are not. */
export async function grpcRate(
  address: string,
  [service, method]: readonly [string, string],
  messages: readonly object[],
  { connections, seconds }: Load,
): Promise<number> {
  const services = loadSync(PROTO_FILES.public, { includeDirs: [PROTO_FOLDER] });
  const { path, requestSerialize } = (services[service] as ServiceDefinition)[method]!;
  const requests = messages.map((message) => requestSerialize(message));
  const client = new Client(address, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });

  let sent = 0;
  const call = () =>
    new Promise((resolve, reject) => {
      const request = requests[sent++ % requests.length]!;
      client.makeUnaryRequest(path, asItIs, asItIs, request, (error) => (error ? reject(error) : resolve(undefined)));
    });
  const start = performance.now();
  const keepCalling = async () => {
    while (performance.now() - start < seconds * 1000) await call();
  };
  await Promise.all(Array.from({ length: connections }, keepCalling)).finally(() => client.close());
  return sent / ((performance.now() - start) / 1000);
}
