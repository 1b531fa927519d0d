import { Controller, Get, Header, HttpCode, Inject, Param, Post, Query, Req } from '@nestjs/common';
import { parseSearchParameters, parseSearchRequest, refuseParameters } from '@skerry/api';
import { Allow, type Caller, HttpCaller, readJson, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { searchJson } from './search-json.js';
import { SearchService } from './search.service.js';

@Controller('v1/indexes/:index/search')
export class SearchController {
  constructor(
    @Inject(SearchService) private readonly searches: SearchService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get()
  @Allow('read')
  @Header('content-type', 'application/json')
  async searchByUrl(
    @Param('index') index: string,
    @Query() query: unknown,
    @HttpCaller() caller: Caller,
  ): Promise<string> {
    return searchJson(await this.searches.search(index, parseSearchParameters(query), caller));
  }

  @Post()
  @Allow('read')
  @HttpCode(200)
  @Header('content-type', 'application/json')
  async searchByBody(
    @Param('index') index: string,
    @Req() { raw, query }: FastifyRequest,
    @HttpCaller() caller: Caller,
  ): Promise<string> {
    refuseParameters(query);
    const request = parseSearchRequest(await readJson(raw, this.settings.maxRequestBytes));
    return searchJson(await this.searches.search(index, request, caller));
  }
}
