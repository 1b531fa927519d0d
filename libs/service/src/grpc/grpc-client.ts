import { isIP } from 'node:net';
import { checkServerIdentity, type SecureContext } from 'node:tls';
import { type ChannelCredentials, Client, credentials, Metadata } from '@grpc/grpc-js';
import { PROTO_FILES } from '@skerry/api';
import type { Caller } from '../caller.js';
import { errorOf, REQUEST_ID } from './grpc-status.js';
import { loadProtos, methodOf } from './protos.js';

interface GrpcClientOptions {
  readonly key?: string;
  /** For TLS: whom to trust, and the name or address that the other side's certificate must have. */
  readonly tls?: { readonly context: SecureContext; readonly name: string };
  /** Running calls fail once the other side has answered no ping for about this long. A slow call is not silence. */
  readonly silenceMs: number;
}

const PROTOS = loadProtos(PROTO_FILES.internal);

function credentialsFor({ tls }: GrpcClientOptions): ChannelCredentials {
  if (!tls) return credentials.createInsecure();
  return credentials.createFromSecureContext(tls.context, {
    checkServerIdentity: (_asked, certificate) => checkServerIdentity(tls.name, certificate),
  });
}

/** A connection to the internal services of another skerry. */
export class GrpcClient {
  private readonly client: Client;

  constructor(
    address: string,
    private readonly options: GrpcClientOptions,
  ) {
    this.client = new Client(address, credentialsFor(options), {
      // Node refuses an address as the name to ask for.
      ...(options.tls && { 'grpc.ssl_target_name_override': isIP(options.tls.name) ? 'skerry' : options.tls.name }),
      'grpc.keepalive_time_ms': Math.ceil(options.silenceMs / 3),
      'grpc.keepalive_timeout_ms': options.silenceMs,
      'grpc.max_receive_message_length': -1,
      // A new client must dial at once, and not share another's wait between attempts.
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_http_proxy': 0,
      'grpc.enable_retries': 0,
      'grpc.enable_channelz': 0,
    });
  }

  /** Rejects with an `ApiError`. */
  call(name: string, request: object, { requestId, deadline, signal }: Caller): Promise<object> {
    const { path, requestSerialize, responseDeserialize } = methodOf(PROTOS, name);
    const metadata = new Metadata();
    // An id from an HTTP header may hold what gRPC's metadata cannot.
    metadata.set(REQUEST_ID, requestId.replace(/[^ -~]/g, '?'));
    if (this.options.key !== undefined) metadata.set('authorization', `Bearer ${this.options.key}`);

    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = () => call.cancel();
      const call = this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        metadata,
        { deadline },
        (error, response = {}) => {
          signal?.removeEventListener('abort', cancel);
          if (error) reject(signal?.aborted ? (signal.reason as Error) : errorOf(error));
          else resolve(response);
        },
      );
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Running calls go on. */
  close(): void {
    this.client.close();
  }
}
