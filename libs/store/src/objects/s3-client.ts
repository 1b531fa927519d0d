import { createHash } from 'node:crypto';
import { S3Client, type DeleteObjectsCommand } from '@aws-sdk/client-s3';

export interface S3Options {
  /** For a store other than AWS's. Requests to it are path-style. */
  readonly endpoint?: string;
  readonly region?: string;
  /** Default: wherever the SDK finds them. */
  readonly credentials?: { readonly accessKeyId: string; readonly secretAccessKey: string };
  /** How long a request may make no progress before it is sent again. */
  readonly idleTimeoutMs?: number;
}

export const DEFAULT_REGION = 'us-east-1';
const CONNECT_TIMEOUT_MS = 5000;
const IDLE_TIMEOUT_MS = 15_000;
const ATTEMPTS = 4;

export function s3OptionsFrom(env: NodeJS.ProcessEnv): S3Options {
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined;
  // Other stores seldom have regions, but a signature must name one.
  return { endpoint, region: env.AWS_REGION || env.AWS_DEFAULT_REGION || (endpoint && DEFAULT_REGION) };
}

export function createS3Client({ idleTimeoutMs = IDLE_TIMEOUT_MS, ...options }: S3Options): S3Client {
  // The notice is about later releases than the one that skerry pins, and would break a log of JSON lines.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3Client({
    ...options,
    forcePathStyle: options.endpoint !== undefined,
    followRegionRedirects: true,
    maxAttempts: ATTEMPTS,
    requestHandler: { connectionTimeout: CONNECT_TIMEOUT_MS, socketTimeout: idleTimeoutMs },
    // Many compatible stores refuse the SDK's checksums, and every object carries its own.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}

/** The SDK has replaced this header with a CRC, but some stores still refuse a bulk delete without it. */
export function withContentMd5(command: DeleteObjectsCommand): DeleteObjectsCommand {
  command.middlewareStack.add(
    (next) => (args) => {
      const { headers, body } = args.request as { headers: Record<string, string>; body: string };
      headers['content-md5'] = createHash('md5').update(body).digest('base64');
      return next(args);
    },
    { step: 'build' },
  );
  return command;
}

/** Undefined if the store gave no answer. */
export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

export function hasName(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}

/** The SDK's messages may be empty, or say only "UnknownError". */
export function describeFailure(error: unknown): string {
  if (error instanceof AggregateError) return describeFailure(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  const status = statusOf(error);
  const message = error.message.replace(/\.$/, '');
  if (status === undefined) return message;
  return `${error.name} (HTTP ${status})${/^(UnknownError)?$/.test(message) ? '' : `: ${message}`}`;
}
