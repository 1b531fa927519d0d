import { Controller, Delete, HttpCode, Inject, Param, Post, Put, Query, Req } from '@nestjs/common';
import {
  type MergeResponse,
  parseDeleteByQueryRequest,
  parseMergeRequest,
  parseSnapshotRequest,
  parseWriteParameters,
  type SnapshotDescription,
  type WriteResponse,
} from '@skerry/api';
import { callerOf, jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { DocumentsService } from '../documents/documents.service.js';
import { UpkeepService } from './upkeep.service.js';

/** Merges and snapshots are done before they are answered, so for them `?wait=true` is allowed and changes nothing. */
@Controller('v1/indexes/:index')
export class UpkeepController {
  constructor(
    @Inject(UpkeepService) private readonly upkeep: UpkeepService,
    @Inject(DocumentsService) private readonly documents: DocumentsService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('delete-by-query')
  @HttpCode(200)
  async deleteByQuery(@Param('index') index: string, @Req() request: FastifyRequest): Promise<WriteResponse> {
    const body = parseDeleteByQueryRequest(await this.bodyOf(request));
    const { signal } = callerOf(request);
    return this.documents.deleteByQuery(index, body, { ...parseWriteParameters(request.query), signal });
  }

  @Post('merge')
  @HttpCode(200)
  async merge(@Param('index') index: string, @Req() request: FastifyRequest): Promise<MergeResponse> {
    return this.upkeep.merge(index, parseMergeRequest(await this.bodyOf(request)), callerOf(request).signal);
  }

  @Put('snapshots/:name')
  async createSnapshot(
    @Param('index') index: string,
    @Param('name') name: string,
    @Req() request: FastifyRequest,
  ): Promise<SnapshotDescription> {
    return this.upkeep.createSnapshot(index, name, parseSnapshotRequest(await this.bodyOf(request)));
  }

  @Delete('snapshots/:name')
  async releaseSnapshot(
    @Param('index') index: string,
    @Param('name') name: string,
    @Query() query: unknown,
  ): Promise<{ deleted: string }> {
    parseWriteParameters(query);
    await this.upkeep.releaseSnapshot(index, name);
    return { deleted: name };
  }

  private bodyOf(request: FastifyRequest): Promise<unknown> {
    return jsonBodyOf(request, this.settings, parseWriteParameters);
  }
}
