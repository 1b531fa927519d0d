import type { IncomingMessage } from 'node:http';
import { Controller, Delete, HttpCode, Inject, Param, Post, Query, Req } from '@nestjs/common';
import { ApiError, type BulkResponse, parseWriteParameters, type WriteResponse } from '@skerry/api';
import { contentTypeOf, SETTINGS, type Settings, utf8Body } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { readRecords, type RecordFormat } from '../records/read-records.js';
import { DocumentsService } from './documents.service.js';

/** What curl and fetch send when they are told nothing, or only that the file is compressed. */
const VAGUE_TYPES = /^(text\/plain|application\/(x-www-form-urlencoded|octet-stream|(x-)?gzip))$/;

function formatOf(request: IncomingMessage): RecordFormat {
  const type = contentTypeOf(request)?.essence ?? 'application/json';
  if (/[/-](ndjson|jsonl|json-?lines)$/.test(type)) return 'json-lines';
  if (/[/+]json$/.test(type) || VAGUE_TYPES.test(type)) return 'json';
  const fault = type === 'text/csv' ? 'CSV is not supported yet' : `Documents cannot be read from ${type}`;
  throw new ApiError('unsupported-media-type', `${fault}. Send application/json or application/x-ndjson as the body.`);
}

@Controller('v1/indexes/:index/documents')
export class DocumentsController {
  constructor(
    @Inject(DocumentsService) private readonly documents: DocumentsService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post()
  @HttpCode(200)
  upsert(
    @Param('index') index: string,
    @Query() query: unknown,
    @Req() { raw }: FastifyRequest,
  ): Promise<BulkResponse> {
    const batches = readRecords(utf8Body(raw), formatOf(raw), this.settings.maxRecordBytes);
    return this.documents.upsert(index, batches, parseWriteParameters(query));
  }

  @Delete('*')
  delete(@Param('index') index: string, @Param('*') id: string, @Query() query: unknown): Promise<WriteResponse> {
    return this.documents.delete(index, id, parseWriteParameters(query));
  }
}
