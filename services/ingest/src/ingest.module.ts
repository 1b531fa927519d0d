import { Module } from '@nestjs/common';
import { BatchChecker } from './documents/batch-checker.js';
import { DeleteReader } from './documents/delete-reader.js';
import { DocumentsController } from './documents/documents.controller.js';
import { DocumentsService } from './documents/documents.service.js';
import { FoldersModule } from './folders/folders.module.js';
import { IndexAdminController } from './indexes/index-admin.controller.js';
import { IndexAdminService } from './indexes/index-admin.service.js';
import { UpkeepController } from './indexes/upkeep.controller.js';
import { UpkeepGrpc } from './indexes/upkeep.grpc.js';
import { UpkeepService } from './indexes/upkeep.service.js';
import { IngestGrpc } from './ingest.grpc.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsService } from './jobs/jobs.service.js';
import { LogModule } from './log/log.module.js';

/** Watches folders, takes documents, appends to the log and queues jobs. */
@Module({
  imports: [LogModule, FoldersModule],
  controllers: [IndexAdminController, DocumentsController, UpkeepController, JobsController],
  providers: [
    IndexAdminService,
    DocumentsService,
    BatchChecker,
    DeleteReader,
    UpkeepService,
    JobsService,
    IngestGrpc,
    UpkeepGrpc,
  ],
})
export class IngestModule {}
