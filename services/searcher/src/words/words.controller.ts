import { Controller, Get, HttpCode, Inject, Param, Post, Query, Req } from '@nestjs/common';
import {
  type AnalyzeResponse,
  parseAnalyzeRequest,
  parseSuggestParameters,
  parseSuggestRequest,
  type SuggestResponse,
} from '@skerry/api';
import { Allow, type Caller, HttpCaller, jsonBodyOf, SETTINGS, type Settings } from '@skerry/service';
import type { FastifyRequest } from 'fastify';
import { WordsService } from './words.service.js';

@Controller('v1/indexes/:index')
export class WordsController {
  constructor(
    @Inject(WordsService) private readonly words: WordsService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('suggest')
  @Allow('read')
  suggestByUrl(
    @Param('index') index: string,
    @Query() query: unknown,
    @HttpCaller() caller: Caller,
  ): Promise<SuggestResponse> {
    return this.words.suggest(index, parseSuggestParameters(query), caller);
  }

  @Post('suggest')
  @Allow('read')
  @HttpCode(200)
  async suggestByBody(
    @Param('index') index: string,
    @Req() request: FastifyRequest,
    @HttpCaller() caller: Caller,
  ): Promise<SuggestResponse> {
    return this.words.suggest(index, parseSuggestRequest(await jsonBodyOf(request, this.settings)), caller);
  }

  @Post('analyze')
  @Allow('read')
  @HttpCode(200)
  async analyze(
    @Param('index') index: string,
    @Req() request: FastifyRequest,
    @HttpCaller() caller: Caller,
  ): Promise<AnalyzeResponse> {
    return this.words.analyze(index, parseAnalyzeRequest(await jsonBodyOf(request, this.settings)), caller);
  }
}
