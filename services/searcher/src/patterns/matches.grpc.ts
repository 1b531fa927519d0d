import { Inject, Injectable } from '@nestjs/common';
import { parseMatchesParameters } from '@skerry/api';
import { GrpcRoutes, readMethod, SETTINGS, type Settings } from '@skerry/service';
import { MatchesService } from './matches.service.js';

/** The other fields are spelled as REST's parameters are. */
interface Message {
  readonly index?: string;
  readonly limit?: number;
  readonly cursor?: string;
}

@Injectable()
export class MatchesGrpc {
  constructor(
    @Inject(MatchesService) matches: MatchesService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(readMethod('FindMatches', settings), ({ index = '', limit, cursor, ...term }: Message, caller) =>
      matches.find(
        index,
        parseMatchesParameters({ ...term, limit: limit?.toString(), cursor: cursor || undefined }),
        caller,
      ),
    );
  }
}
