import { Inject, Injectable } from '@nestjs/common';
import { parseSearchRequest, type SearchHit, type SearchInput, type SearchRequest } from '@skerry/api';
import { GrpcRoutes, SETTINGS, type Settings } from '@skerry/service';
import { readMethod } from '../read-method.js';
import { SearchService } from './search.service.js';

interface FieldNames {
  readonly names?: string[];
}

/** A `SearchRequest` or an `ExportRequest`. The fields not named here are spelled as in REST. */
interface SearchMessage extends Omit<SearchInput, 'return' | 'highlight'> {
  readonly index?: string;
  readonly returnFields?: FieldNames;
  readonly highlight?: FieldNames;
}

function parseMessage({
  index = '',
  returnFields,
  highlight,
  cursor,
  ...rest
}: SearchMessage): [string, SearchRequest] {
  const request = parseSearchRequest({
    ...rest,
    return: returnFields && (returnFields.names ?? []),
    highlight: highlight && (highlight.names ?? true),
    cursor: cursor || undefined,
  });
  return [index, request];
}

function hitMessage({ document, highlights = {}, ...hit }: SearchHit<string>): object {
  return {
    ...hit,
    documentJson: document,
    highlights: Object.entries(highlights).map(([field, snippets]) => ({ field, snippets })),
  };
}

@Injectable()
export class SearchGrpc {
  constructor(
    @Inject(SearchService) searches: SearchService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(readMethod('Search', settings), async (message: SearchMessage, caller) => {
      const response = await searches.search(...parseMessage(message), caller);
      return { ...response, hits: response.hits.map(hitMessage) };
    });
    routes.serverStream(readMethod('Export', settings), (message: SearchMessage, send, caller) =>
      searches.export(...parseMessage(message), caller, (hit, generation) =>
        send({ generation, hit: hitMessage(hit) }),
      ),
    );
  }
}
