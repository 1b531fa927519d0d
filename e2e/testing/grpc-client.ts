import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { type Client, credentials, makeClientConstructor, Metadata, type ServiceDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath as health } from 'grpc-health-check';

type Message = ReturnType<typeof JSON.parse>;

const reflection = createRequire(import.meta.url).resolve(
  '@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto',
);
const own = ['skerry/v1/search.proto', 'skerry/v1/ingest.proto', 'skerry/peer/v1/peer.proto'];
const protos = loadSync([...own, health, reflection], {
  includeDirs: [fileURLToPath(new URL('../../libs/api/proto', import.meta.url))],
  longs: Number,
  enums: String,
  defaults: true,
});

/** A client of one service, which knows nothing of skerry but its .proto files. */
export class GrpcClient {
  readonly stub: Client & Record<string, (...args: Message[]) => Message>;
  readonly metadata = new Metadata();

  constructor(address: string, service: string, key?: string, channel = credentials.createInsecure(), options = {}) {
    const Stub = makeClientConstructor(protos[service] as ServiceDefinition, service);
    this.stub = new Stub(address, channel, { 'grpc.enable_http_proxy': 0, ...options }) as typeof this.stub;
    if (key) this.metadata.set('authorization', `Bearer ${key}`);
  }

  call(method: string, request: object = {}, options: object = {}): Promise<Message> {
    return new Promise((resolve, reject) =>
      this.stub[method](request, this.metadata, options, (error: Error, answer: Message) =>
        error ? reject(error) : resolve(answer),
      ),
    );
  }

  /** For a method that streams its answers. */
  read(method: string, request: object): Message {
    return this.stub[method](request, this.metadata);
  }

  /** For a method that takes a stream. */
  write(method: string): { stream: Message; answer: Promise<Message> } {
    let stream;
    const answer = new Promise((resolve, reject) => {
      stream = this.stub[method](this.metadata, (error: Error, got: Message) => (error ? reject(error) : resolve(got)));
    });
    return { stream, answer };
  }
}
