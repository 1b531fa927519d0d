import type { IncomingMessage } from 'node:http';
import { Controller, Delete, HttpCode, Inject, Param, Post, Query, Req } from '@nestjs/common';
import {
  ApiError,
  type BulkResponse,
  parseBulkParameters,
  parseWriteParameters,
  type WriteResponse,
} from '@skerry/api';
import { Schema } from '@skerry/engine';
import { type Caller, contentTypeOf, HttpCaller, SETTINGS, type Settings } from '@skerry/service';
import { Store } from '@skerry/store';
import type { FastifyRequest } from 'fastify';
import { readCsv } from '../csv/read-csv.js';
import { readRecords, type RecordFormat } from '../records/read-records.js';
import { DocumentsService } from './documents.service.js';
import { uploadedBatches } from './upload.js';

/** What curl and fetch send when they are told nothing, or only that the file is compressed. */
const VAGUE_TYPES = /^(text\/plain|application\/(x-www-form-urlencoded|octet-stream|(x-)?gzip))$/;
/** Browsers on Windows name Excel for any file that it would open. */
const CSV_TYPES = /[/-]csv$|^text\/tab-separated-values$|^application\/vnd\.ms-excel$/;

function formatOf(request: IncomingMessage): RecordFormat | 'csv' {
  const type = contentTypeOf(request)?.essence ?? 'application/json';
  if (/[/-](ndjson|jsonl|json-?lines)$/.test(type)) return 'json-lines';
  if (/[/+]json$/.test(type) || VAGUE_TYPES.test(type)) return 'json';
  if (CSV_TYPES.test(type)) return 'csv';
  const remedy = 'Send application/json, application/x-ndjson or text/csv as the body.';
  throw new ApiError('unsupported-media-type', `Documents cannot be read from ${type}. ${remedy}`);
}

@Controller('v1/indexes/:index/documents')
export class DocumentsController {
  constructor(
    @Inject(DocumentsService) private readonly documents: DocumentsService,
    @Inject(Store) private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post()
  @HttpCode(200)
  async upsert(
    @Param('index') index: string,
    @Query() query: unknown,
    @Req() { raw }: FastifyRequest,
    @HttpCaller() { signal }: Caller,
  ): Promise<BulkResponse> {
    const { wait, ...options } = parseBulkParameters(query);
    const { maxRecordBytes } = this.settings;
    const format = formatOf(raw);
    if (format !== 'csv') {
      const batches = uploadedBatches(raw, maxRecordBytes, (body) => readRecords(body, format, maxRecordBytes));
      return this.documents.upsert(index, batches, { wait, signal });
    }

    const notices: string[] = [];
    const csv = {
      options,
      schema: (await this.store.catalog.find(index))?.schema ?? new Schema(),
      hasCharset: contentTypeOf(raw)?.params.has('charset') ?? false,
      maxRecordBytes,
      onNotice: (notice: string) => notices.push(notice),
    };
    const batches = uploadedBatches(raw, maxRecordBytes, (body) => readCsv(body, csv));
    const response = await this.documents.upsert(index, batches, { wait, signal });
    return notices.length > 0 ? { ...response, notices: [...notices, ...(response.notices ?? [])] } : response;
  }

  @Delete('*')
  delete(
    @Param('index') index: string,
    @Param('*') id: string,
    @Query() query: unknown,
    @HttpCaller() { signal }: Caller,
  ): Promise<WriteResponse> {
    return this.documents.delete(index, id, { ...parseWriteParameters(query), signal });
  }
}
