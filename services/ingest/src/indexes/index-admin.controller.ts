import { Controller, Delete, Inject, Param, Put, Query, Req } from '@nestjs/common';
import { type IndexDescription, parseIndexDefinition, parseWriteParameters } from '@skerry/api';
import { jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { IndexAdminService } from './index-admin.service.js';

/** These writes take effect before they are answered, so `?wait=true` is allowed and changes nothing. */
@Controller('v1/indexes/:index')
export class IndexAdminController {
  constructor(
    @Inject(IndexAdminService) private readonly indexes: IndexAdminService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Put()
  async define(@Param('index') index: string, @Req() request: FastifyRequest): Promise<IndexDescription> {
    const body = await jsonBodyOf(request, this.settings, parseWriteParameters);
    return this.indexes.define(index, parseIndexDefinition(body));
  }

  @Delete()
  async delete(@Param('index') index: string, @Query() query: unknown): Promise<{ deleted: string }> {
    parseWriteParameters(query);
    await this.indexes.delete(index);
    return { deleted: index };
  }
}
