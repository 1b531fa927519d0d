import { Controller, Get, HttpCode, Inject, Post, Query, Req } from '@nestjs/common';
import { type AbsentFolder, type FoldersStatus, parseForgetRequest, refuseParameters } from '@skerry/api';
import { jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { FolderWatcher } from './folder-watcher.js';

@Controller('v1/folders')
export class FoldersController {
  constructor(
    @Inject(FolderWatcher) private readonly watcher: FolderWatcher,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get()
  status(@Query() query: unknown): Promise<FoldersStatus> {
    refuseParameters(query);
    return this.watcher.status();
  }

  @Post('forget')
  @HttpCode(200)
  async forget(@Req() request: FastifyRequest): Promise<AbsentFolder> {
    const { path } = parseForgetRequest(await jsonBodyOf(request, this.settings));
    return this.watcher.forget(path);
  }
}
