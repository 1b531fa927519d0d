import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { type MatchesResponse, parseMatchesParameters } from '@skerry/api';
import { Allow, type Caller, HttpCaller } from '@skerry/service';
import { MatchesService } from './matches.service.js';

@Controller('v1/indexes/:index/matches')
export class MatchesController {
  constructor(@Inject(MatchesService) private readonly matches: MatchesService) {}

  @Get()
  @Allow('read')
  find(@Param('index') index: string, @Query() query: unknown, @HttpCaller() caller: Caller): Promise<MatchesResponse> {
    return this.matches.find(index, parseMatchesParameters(query), caller);
  }
}
