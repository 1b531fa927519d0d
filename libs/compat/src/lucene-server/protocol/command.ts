import type { z } from 'zod';
import type { Host } from '../host.js';
import type { Lease } from './lease.js';
import type { ByteReader } from './byte-reader.js';
import { parseObject } from './json.js';
import { read } from './parameters.js';

/** One request, on either port. */
export interface Call {
  readonly host: Host;
  /** The command's name, with which every place in an error starts. */
  readonly name: string;
  readonly body: ByteReader;
  readonly query: URLSearchParams;
  /** The memory that the request holds. */
  readonly lease: Lease;
  /** Aborts when the caller has gone. */
  readonly signal: AbortSignal;
}

export interface Command {
  readonly summary: string;
  readonly access: 'read' | 'full';
  readonly parameters: z.ZodType;
  /** Whether the body is documents. It may then be larger, and slower to arrive, than that of another request. */
  readonly takesDocuments?: boolean;
  run(call: Call): Promise<object>;
}

interface Definition<Request> extends Pick<Command, 'summary'>, Partial<Pick<Command, 'access' | 'takesDocuments'>> {
  readonly parameters: z.ZodType<Request>;
  /** `sent` is the request without its defaults. */
  run(request: Request, call: Call, sent: Record<string, unknown>): object | Promise<object>;
}

/** A command whose body is one JSON object. Nothing runs unless all of it is valid. */
export function command<Request>(definition: Definition<Request>): Command {
  const { summary, parameters, access = 'full', takesDocuments } = definition;
  async function run(call: Call): Promise<object> {
    const { maxRecordBytes, maxRequestBytes, maxDepth } = call.host.settings;
    const bytes = takesDocuments
      ? await call.body.whole(maxRecordBytes, '--max-record-bytes', call.lease)
      : await call.body.whole(maxRequestBytes, '--max-request-bytes', call.lease);
    const sent = parseObject(bytes, 'HTTP request data', maxDepth);
    return definition.run(read(parameters, sent, call.name), call, sent);
  }
  return { summary, access, parameters, takesDocuments, run };
}
