// DBpedia Lookup: https://github.com/dbpedia/dbpedia-lookup
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type GivenSettings, UserError } from '@skerry/service/startup';
import type { FastifyInstance } from 'fastify';
import type { AddRoutes, Handler, StandInContext } from '../stand-in.js';
import { builtInPage, ownPage } from './home/page.js';
import { addIndexRoutes } from './indexing/routes.js';
import { addSearchRoutes } from './search/routes.js';
import { type ConfigLimits, readServerConfig, type ServerConfig } from './server-config.js';

/** Below `indexPath`, so that a Lucene index that is there stays as it is. */
const DATA_FOLDER = 'skerry';

export interface LookupOptions {
  /** Absolute, as the others are. */
  readonly configPath: string;
  readonly home?: string;
  /** What relative paths start from. */
  readonly cwd: string;
  readonly index: string;
  readonly settings: ConfigLimits & Pick<GivenSettings, 'data'>;
}

function addReadRoutes(app: FastifyInstance, context: StandInContext, index: string, config: ServerConfig): void {
  for (const warning of config.warnings) context.log.warn(warning);
  addSearchRoutes(app, context, index, config);
}

/** The routes for `serve` and for searchers. */
export async function lookupReadRoutes({ configPath, cwd, index, settings }: LookupOptions): Promise<AddRoutes> {
  const config = await readServerConfig(configPath, cwd, settings);
  return (app, context) => addReadRoutes(app, context, index, config);
}

async function holdsOnlyLuceneIndex(indexPath: string): Promise<boolean> {
  const names = await readdir(indexPath).catch((): string[] => []);
  return names.some((name) => name.startsWith('segments_')) && !names.includes(DATA_FOLDER);
}

/** The whole server, and where it keeps its data. */
export async function lookupServer(options: LookupOptions): Promise<{ data: string; addRoutes: AddRoutes }> {
  const { configPath, home, cwd, index, settings } = options;
  const config = await readServerConfig(configPath, cwd, settings);
  const { indexPath } = config;
  const data = settings.data ?? (indexPath && join(indexPath, DATA_FOLDER));
  if (!data) throw new UserError(`In ${configPath}: "indexPath" is missing.`);
  const isSwitching = settings.data === undefined && (await holdsOnlyLuceneIndex(indexPath!));
  const own = home === undefined ? undefined : await ownPage(home);

  const addRoutes: AddRoutes = (app, context) => {
    const { log, writes, alone } = context;
    if (isSwitching)
      log.warn(`The Lucene index in ${indexPath} is not read. Send your configs to /api/index/run again.`);
    if (home !== undefined && !own) log.warn(`${home} has no index.html, so the built-in page is served.`);
    addReadRoutes(app, context, index, config);
    addIndexRoutes(app, { ...context, writes: writes!, index, config, cwd });

    const { headers, body } = own ?? builtInPage(config, context.settings.rawHighlights);
    const sendPage: Handler = (_request, reply) => void reply.headers(headers).send(body);
    alone?.home(sendPage);
    app.get('/index.html', { config: { access: 'public' } }, sendPage);
  };
  return { data, addRoutes };
}
