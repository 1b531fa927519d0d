import type { AddRoutes } from '@skerry/compat';
import {
  DBPEDIA_LOOKUP_SETTINGS,
  MARKUP_SETTINGS,
  REQUEST_SETTINGS,
  resolvePath,
  type Settings,
  STAND_IN_SETTINGS,
  UserError,
} from '@skerry/service/startup';
import type { Command } from 'commander';
import { userDirectory } from '../installation.js';
import { runStandIn } from './run-stand-in.js';
import { SERVICE_GROUPS, StandInCommand } from './stand-in-command.js';

const NAME = 'dbpedia-lookup';

const OWN_SETTINGS = {
  dbpediaLookupIndex: { ...STAND_IN_SETTINGS.dbpediaLookupIndex, help: 'the index to fill and search' },
  ...REQUEST_SETTINGS,
  ...MARKUP_SETTINGS,
  ...DBPEDIA_LOOKUP_SETTINGS,
};

export function addDbpediaLookup(compat: Command): void {
  const command = new StandInCommand(NAME, {
    defaults: { port: '8082', dbpediaLookupIndex: 'lookup' },
    groups: { 'Indexing and searching:': OWN_SETTINGS, ...SERVICE_GROUPS },
    shortFlags: { port: '-p' },
    configFlag: '--settings',
  });
  command
    .copyInheritedSettings(compat)
    .helpOption('--help')
    .summary('index RDF, and find its resources by their labels')
    .description('Stands in for DBpedia Lookup: /api/search, /api/index/run and /api/index/clear.')
    .requiredOption('-c, --config <file>', "DBpedia Lookup's YAML file")
    .option('-h, --home <dir>', "serve this folder's index.html in place of the built-in search page")
    .action(async ({ config, home }: { config: string; home?: string }) => {
      const settings = await command.settings();
      const cwd = userDirectory();
      const { lookupServer } = await import('@skerry/compat/dbpedia-lookup');
      const { data, addRoutes } = await lookupServer({
        configPath: resolvePath(cwd, config),
        home: home && resolvePath(cwd, home),
        cwd,
        index: settings.dbpediaLookupIndex!,
        settings,
      });
      const example = '/api/search?query=berlin';
      await runStandIn({ name: 'DBpedia Lookup', settings: { ...settings, data }, folders: [], addRoutes, example });
    });
  compat.addCommand(command);
}

/** Its search routes, where they are switched on. */
export async function lookupRoutes(settings: Settings): Promise<AddRoutes> {
  const { dbpediaLookupIndex: index, dbpediaLookupConfig: configPath } = settings;
  if (index === undefined) throw new UserError('--dbpedia-lookup-config needs --dbpedia-lookup-index.');
  if (configPath === undefined) throw new UserError('--dbpedia-lookup-index needs --dbpedia-lookup-config.');
  const { lookupReadRoutes } = await import('@skerry/compat/dbpedia-lookup');
  return lookupReadRoutes({ configPath, cwd: userDirectory(), index, settings });
}
