import { Controller, Get, Header, HttpCode, Inject, Param, Post, Query, Req } from '@nestjs/common';
import { parseSearchParameters, parseSearchRequest } from '@skerry/api';
import { Allow, type Caller, HttpCaller, jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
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
    @Req() request: FastifyRequest,
    @HttpCaller() caller: Caller,
  ): Promise<string> {
    const search = parseSearchRequest(await jsonBodyOf(request, this.settings));
    return searchJson(await this.searches.search(index, search, caller));
  }
}
