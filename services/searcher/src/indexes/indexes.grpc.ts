import { Inject, Injectable } from '@nestjs/common';
import { describeAsMessage, type IndexStatus } from '@skerry/api';
import { GrpcRoutes, readMethod, SETTINGS, type Settings } from '@skerry/service';
import { IndexesService } from './indexes.service.js';

interface IndexMessage {
  readonly index?: string;
  readonly id?: string;
  readonly minSequence?: number;
}

interface FailuresMessage extends IndexMessage {
  readonly limit?: number;
  readonly after?: string;
}

function statusMessage(status: IndexStatus): object {
  const { documents, generation, sequence, pending, lagMs, snapshots, ...description } = status;
  return { description: describeAsMessage(description), documents, generation, sequence, pending, lagMs, snapshots };
}

@Injectable()
export class IndexesGrpc {
  constructor(
    @Inject(IndexesService) indexes: IndexesService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(readMethod('ListIndexes', settings), async (_message, caller) => ({
      indexes: (await indexes.list(caller)).map(statusMessage),
    }));
    routes.unary(readMethod('GetIndex', settings), async ({ index = '' }: IndexMessage, caller) =>
      statusMessage(await indexes.status(index, caller)),
    );
    routes.unary(readMethod('ListFailures', settings), async ({ index = '', ...options }: FailuresMessage, caller) => ({
      failures: await indexes.failures(index, caller, options),
    }));
    routes.unary(
      readMethod('GetDocument', settings),
      async ({ index = '', id = '', minSequence }: IndexMessage, caller) => ({
        documentJson: await indexes.document(index, id, caller, { minSequence }),
      }),
    );
  }
}
