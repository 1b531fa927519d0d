import { ApiError } from '@skerry/api';
import { UserError } from '@skerry/service/startup';
import { answerErrors } from '../refusals.js';
import { requesterOf } from '../requester.js';
import { type AddRoutes, READ } from '../stand-in.js';
import { lookUp } from './look-up.js';
import type { Root } from './roots.js';

const JSON_TYPE = 'application/json; charset=UTF-8';
const VERSION = 'v1.0.0';

/** They allow nothing by themselves: `Access-Control-Allow-Origin` follows `--allowed-origins`. */
const HEADERS = {
  'access-control-allow-methods': 'POST, GET, OPTIONS, PUT, DELETE',
  'access-control-allow-headers': 'Content-Type, Content-Length, Accept-Encoding, X-CRSF-Token, Authorization',
};

const failure = (message: string) => ({ success: false, message });

/** @param roots Those of the `config.json` that the process follows, if it follows one. */
export function miniTextIndexerRoutes(roots?: readonly Root[]): AddRoutes {
  return (app, { reads, settings, log, alone }) => {
    if (!roots && settings.miniTextIndexerFullPaths) {
      const reason = 'the index does not hold the paths of its folders';
      throw new UserError(`--mini-text-indexer-full-paths works only with "compat mini-text-indexer": ${reason}.`);
    }
    answerErrors(app, log, failure);
    alone?.notFound((_request, reply) => void reply.status(404).send('404 page not found\n'));
    app.addHook('preHandler', (_request, reply, done) => {
      void reply.headers(HEADERS);
      done();
    });
    app.addHook('onSend', (_request, reply, _body, done) => {
      if (String(reply.getHeader('content-type')).startsWith('application/json')) void reply.type(JSON_TYPE);
      done();
    });

    app.get('/version', READ, (_request, reply) => reply.type(JSON_TYPE).send(JSON.stringify(VERSION)));
    for (const path of ['/search', '/getterm']) {
      const exact = path === '/getterm';
      app.options(path, { config: { access: 'public' } }, (_request, reply) => reply.send());
      app.get<{ Querystring: { term?: string | string[] } }>(path, READ, async (request, reply) => {
        const [term] = [request.query.term].flat();
        if (!term) throw new ApiError('invalid-request', 'Please provide a search term');
        const terms = await lookUp({ reads, settings, roots }, term, exact, requesterOf(request));
        if (terms.length === 0) return reply.status(404).send(failure(`Term ${term} not found`));
        return exact ? terms[0] : terms;
      });
    }
  };
}
