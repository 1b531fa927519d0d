import { Inject, Injectable } from '@nestjs/common';
import { ApiError, describeAsMessage, parseIndexDefinition, parseJson } from '@skerry/api';
import { GrpcRoutes, SETTINGS, type Settings, writeMethod } from '@skerry/service';
import { DocumentsService } from './documents/documents.service.js';
import { IndexAdminService } from './indexes/index-admin.service.js';
import { JobsService } from './jobs/jobs.service.js';
import { batchRecords } from './records/whole-records.js';

/** The fields of all the service's requests. */
interface Message {
  readonly index?: string;
  readonly id?: string;
  readonly definitionJson?: string;
  readonly documentsJson?: readonly string[];
  readonly wait?: boolean;
}

async function* documentsOf(first: Message, rest: AsyncIterator<Message>): AsyncIterable<readonly string[]> {
  yield first.documentsJson ?? [];
  for await (const { index, documentsJson = [] } of { [Symbol.asyncIterator]: () => rest }) {
    if (index && index !== first.index) {
      throw new ApiError('invalid-request', `A stream writes to one index, and ${JSON.stringify(index)} is another.`);
    }
    yield documentsJson;
  }
}

/** `skerry.v1.IngestService`. */
@Injectable()
export class IngestGrpc {
  constructor(
    @Inject(DocumentsService) private readonly documents: DocumentsService,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(IndexAdminService) indexes: IndexAdminService,
    @Inject(JobsService) jobs: JobsService,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    const method = (name: string) => writeMethod(name, settings);
    // Room for the largest record, and for what stands around it.
    const large = { bytes: settings.maxRecordBytes + settings.maxRequestBytes, flag: '--max-record-bytes' };

    routes.unary(method('DefineIndex'), async ({ index = '', definitionJson = '' }: Message) =>
      describeAsMessage(await indexes.define(index, parseIndexDefinition(parseJson(definitionJson, 'The definition')))),
    );
    routes.unary(method('DeleteIndex'), ({ index = '' }: Message) => indexes.delete(index).then(() => ({})));
    // One message is only a short stream.
    for (const name of ['UpsertDocuments', 'StreamDocuments']) {
      routes.clientStream<Message>({ ...method(name), limit: large }, (messages, { signal }) =>
        this.upsert(messages, signal),
      );
    }
    routes.unary(method('DeleteDocument'), ({ index = '', id = '', wait = false }: Message, { signal }) =>
      documents.delete(index, id, { wait, signal }),
    );
    routes.unary(method('ListJobs'), () => jobs.list());
    routes.unary(method('RetryJobs'), () => jobs.retry());
  }

  private async upsert(messages: AsyncIterable<Message>, signal: AbortSignal): Promise<object> {
    const rest = messages[Symbol.asyncIterator]();
    const next = await rest.next();
    const first = next.done ? {} : next.value;
    const batches = batchRecords(documentsOf(first, rest), this.settings.maxRecordBytes);
    const { rejected, ...counts } = await this.documents.upsert(first.index ?? '', batches, {
      wait: first.wait ?? false,
      signal,
    });
    return { ...counts, rejected: rejected.map(({ line, detail }) => ({ position: line - 1, detail })) };
  }
}
