import { Inject, Injectable } from '@nestjs/common';
import { GrpcRoutes, readMethod, SETTINGS, type Settings } from '@skerry/service';
import { hitMessage, parseSearchMessage, responseMessage, type SearchMessage } from './search-messages.js';
import { SearchService } from './search.service.js';

@Injectable()
export class SearchGrpc {
  constructor(
    @Inject(SearchService) searches: SearchService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(readMethod('Search', settings), async (message: SearchMessage, caller) =>
      responseMessage(await searches.search(...parseSearchMessage(message), caller)),
    );
    routes.serverStream(readMethod('Export', settings), (message: SearchMessage, send, caller) =>
      searches.export(...parseSearchMessage(message), caller, (hit, generation) =>
        send({ generation, hit: hitMessage(hit) }),
      ),
    );
  }
}
