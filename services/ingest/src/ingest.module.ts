import { Module } from '@nestjs/common';
import { BatchChecker } from './documents/batch-checker.js';
import { DocumentsController } from './documents/documents.controller.js';
import { DocumentsService } from './documents/documents.service.js';
import { FoldersModule } from './folders/folders.module.js';
import { IndexAdminController } from './indexes/index-admin.controller.js';
import { IndexAdminService } from './indexes/index-admin.service.js';
import { IngestGrpc } from './ingest.grpc.js';
import { JobsController } from './jobs/jobs.controller.js';
import { JobsService } from './jobs/jobs.service.js';
import { LogModule } from './log/log.module.js';

/** Watches folders, takes documents, appends to the log and queues jobs. */
@Module({
  imports: [LogModule, FoldersModule],
  controllers: [IndexAdminController, DocumentsController, JobsController],
  providers: [IndexAdminService, DocumentsService, BatchChecker, JobsService, IngestGrpc],
})
export class IngestModule {}
