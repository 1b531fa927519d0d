import { Controller, Get, Header, Inject, Param, Query } from '@nestjs/common';
import {
  type Failure,
  type IndexStatus,
  parseFailuresParameters,
  parseReadParameters,
  refuseParameters,
} from '@skerry/api';
import { Allow, type Caller, HttpCaller } from '@skerry/service';
import { IndexesService } from './indexes.service.js';

@Controller('v1/indexes')
export class IndexesController {
  constructor(@Inject(IndexesService) private readonly indexes: IndexesService) {}

  @Get()
  @Allow('read')
  list(@Query() query: unknown, @HttpCaller() caller: Caller): Promise<IndexStatus[]> {
    refuseParameters(query);
    return this.indexes.list(caller);
  }

  @Get(':index')
  @Allow('read')
  status(@Param('index') index: string, @Query() query: unknown, @HttpCaller() caller: Caller): Promise<IndexStatus> {
    refuseParameters(query);
    return this.indexes.status(index, caller);
  }

  @Get(':index/failures')
  @Allow('read')
  failures(@Param('index') index: string, @Query() query: unknown, @HttpCaller() caller: Caller): Promise<Failure[]> {
    return this.indexes.failures(index, caller, parseFailuresParameters(query));
  }

  @Get(':index/documents/*')
  @Allow('read')
  @Header('content-type', 'application/json')
  document(
    @Param('index') index: string,
    @Param('*') id: string,
    @Query() query: unknown,
    @HttpCaller() caller: Caller,
  ): Promise<string> {
    return this.indexes.document(index, id, caller, parseReadParameters(query));
  }
}
