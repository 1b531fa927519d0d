import type { IncomingMessage } from 'node:http';
import { type Caller, callerOf, contentTypeOf, readBytes, utf8Body } from '@skerry/service';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { READ, type StandInContext } from '../../stand-in.js';
import { ignoreMissingIndex } from '../missing-index.js';
import type { ServerConfig } from '../server-config.js';
import { Template } from '../template/template.js';
import { readSearch, type Search } from './parameters.js';
import { resultsXml } from './results-xml.js';
import { countResult, type Result, resultOf, resultsJson } from './results.js';
import { translate } from './translate.js';

/** Those of the URL come first, and so win over those of a form. */
async function parametersOf(request: IncomingMessage, maxBytes: number): Promise<URLSearchParams> {
  const [, inUrl = ''] = /\?(.*)/s.exec(request.url ?? '') ?? [];
  const isForm = request.method === 'POST' && contentTypeOf(request)?.essence === 'application/x-www-form-urlencoded';
  const inForm = isForm ? (await readBytes(utf8Body(request), maxBytes)).toString() : '';
  return new URLSearchParams(`&${inUrl}&${inForm}`);
}

export function addSearchRoutes(
  app: FastifyInstance,
  { settings, reads }: StandInContext,
  index: string,
  config: ServerConfig,
): void {
  const template = config.stylesheet ? new Template(config.stylesheet, settings.searchTimeoutMs) : undefined;
  app.addHook('onClose', async () => template?.close());

  async function find(search: Search, caller: Caller) {
    const request = translate(search, config.formula, await reads.schema(index));
    return request && reads.search(index, request, caller);
  }

  async function resultsOf(search: Search, caller: Caller): Promise<Result[]> {
    if (search.fields.length === 0) return [];
    const found = await find(search, caller).catch(ignoreMissingIndex);
    if (search.maxResults > 0) return found?.hits.map(resultOf) ?? [];
    return [countResult(found?.total ?? 0)].filter(({ score }) => score >= search.minScore);
  }

  async function handler(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const search = readSearch(await parametersOf(request.raw, settings.maxRequestBytes), config, settings.maxLimit);
    const results = await resultsOf(search, callerOf(request));
    if (search.format !== 'XML') {
      return reply.type('application/json; charset=utf-8').send(resultsJson(results, search, settings.rawHighlights));
    }
    const xml = resultsXml(results);
    const body = (await template?.apply(xml)) ?? xml;
    return reply.type('application/xml; charset=utf-8').send(body);
  }

  for (const url of ['/api/search', '/api/search/*']) app.route({ ...READ, method: ['GET', 'POST'], url, handler });
  app.post('/api/search/refresh', READ, async (_request, reply) => {
    await reads.refresh(index).catch(ignoreMissingIndex);
    return reply.send();
  });
}
