import { Controller, Delete, Inject, Param, Put, Query, Req } from '@nestjs/common';
import { type IndexDescription, parseIndexDefinition, parseWriteParameters } from '@skerry/api';
import { readJson, SETTINGS, type Settings } from '@skerry/service';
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
  async define(
    @Param('index') index: string,
    @Query() query: unknown,
    @Req() { raw }: FastifyRequest,
  ): Promise<IndexDescription> {
    parseWriteParameters(query);
    return this.indexes.define(index, parseIndexDefinition(await readJson(raw, this.settings.maxRequestBytes)));
  }

  @Delete()
  async delete(@Param('index') index: string, @Query() query: unknown): Promise<{ deleted: string }> {
    parseWriteParameters(query);
    await this.indexes.delete(index);
    return { deleted: index };
  }
}
