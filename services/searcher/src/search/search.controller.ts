import { Controller, Get, Header, HttpCode, Inject, Post, Req } from '@nestjs/common';
import { parseSearchParameters, parseSearchRequest, type CheckedSearchRequest } from '@skerry/api';
import { Allow, callerOf, jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { searchJson } from './search-json.js';
import { SearchService } from './search.service.js';

type IndexRequest = FastifyRequest<{ Params: { index: string } }>;

/** The busiest routes take the request whole, since Nest makes promises for each parameter that it fills. */
@Controller('v1/indexes/:index/search')
export class SearchController {
  constructor(
    @Inject(SearchService) private readonly searches: SearchService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get()
  @Allow('read')
  @Header('content-type', 'application/json')
  searchByUrl(@Req() request: IndexRequest): Promise<string> {
    return this.answer(request, parseSearchParameters(request.query));
  }

  @Post()
  @Allow('read')
  @HttpCode(200)
  @Header('content-type', 'application/json')
  async searchByBody(@Req() request: IndexRequest): Promise<string> {
    return this.answer(request, parseSearchRequest(await jsonBodyOf(request, this.settings)));
  }

  private async answer(request: IndexRequest, search: CheckedSearchRequest): Promise<string> {
    return searchJson(await this.searches.search(request.params.index, search, callerOf(request)));
  }
}
