import { Inject, Injectable } from '@nestjs/common';
import { parseDeleteByQueryRequest, parseMergeRequest, parseSnapshotRequest, withJsonFields } from '@skerry/api';
import { GrpcRoutes, SETTINGS, type Settings, writeMethod } from '@skerry/service';
import { DocumentsService } from '../documents/documents.service.js';
import { UpkeepService } from './upkeep.service.js';

/** What REST has in the URL. The other fields are spelled as in its bodies. */
interface Message {
  readonly index?: string;
  readonly name?: string;
  readonly wait?: boolean;
}

@Injectable()
export class UpkeepGrpc {
  constructor(
    @Inject(UpkeepService) upkeep: UpkeepService,
    @Inject(DocumentsService) documents: DocumentsService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(writeMethod('DeleteByQuery', settings), ({ index = '', wait = false, ...body }: Message, { signal }) =>
      documents.deleteByQuery(index, parseDeleteByQueryRequest(withJsonFields(body)), { wait, signal }),
    );
    routes.unary(writeMethod('Merge', settings), ({ index = '', ...body }: Message, { signal }) =>
      upkeep.merge(index, parseMergeRequest(body), signal),
    );
    routes.unary(writeMethod('CreateSnapshot', settings), ({ index = '', name = '', ...body }: Message) =>
      upkeep.createSnapshot(index, name, parseSnapshotRequest(body)),
    );
    routes.unary(writeMethod('ReleaseSnapshot', settings), ({ index = '', name = '' }: Message) =>
      upkeep.releaseSnapshot(index, name).then(() => ({})),
    );
  }
}
