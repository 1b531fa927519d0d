import { z } from 'zod';
import { confineHost } from '../../confinement.js';
import { searcherParameter, withView } from '../indices/choose-view.js';
import type { ManagedIndex, Role } from '../indices/managed-index.js';
import { ShardWriter } from '../indices/shard-writer.js';
import { command, type Call, type Command } from '../protocol/command.js';
import { byName, count, indexName, name, object, read } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';

/** A command that takes only an index's name. */
function onIndex(
  summary: string,
  run: (index: ManagedIndex) => object | void | Promise<object | void>,
  access?: Command['access'],
): Command {
  return command({
    summary,
    access,
    parameters: object({ indexName }),
    run: async (request, { host }) => (await run(host.indices.get(request.indexName))) ?? {},
  });
}

export const createIndex = command({
  summary: 'Creates an index, which starts out stopped',
  parameters: object({
    indexName: name,
    rootDir: z.string().optional().describe('A folder that does not exist yet. Default: one in the state directory'),
  }),
  async run({ indexName: index, rootDir }, { host }) {
    await host.indices.create(index, rootDir === undefined ? undefined : await host.confine(rootDir));
    return {};
  },
});

const primaryGen = count().describe('Rises each time that a node becomes the primary');
const ROLES = {
  standalone: object({}),
  primary: object({ primaryGen }),
  replica: object({
    primaryGen,
    primaryAddress: z.string().describe('For a replica: a host that --request-hosts allows'),
    primaryPort: count(1).max(65_535).describe("For a replica: the primary's binary port"),
  }),
};

const startParameters = object({
  indexName,
  mode: z.enum(['standalone', 'primary', 'replica']).default('standalone'),
  ...ROLES.replica.partial().shape,
});

function roleOf(
  { mode, ...given }: Omit<z.output<typeof startParameters>, 'indexName'>,
  { host, name: path }: Call,
): Role {
  if (mode === 'standalone') {
    read(ROLES.standalone, given, path);
    return { mode };
  }
  if (mode === 'primary') return { mode, ...read(ROLES.primary, given, path) };
  const primary = read(ROLES.replica, given, path);
  confineHost(primary.primaryAddress, primary.primaryPort, host.settings.requestHosts ?? []);
  return { mode, ...primary };
}

export const startIndex = command({
  summary: 'Opens an index for writing and searching, or as a replica of another',
  parameters: startParameters,
  run({ indexName: given, ...request }, call) {
    const began = performance.now();
    const index = call.host.indices.get(given);
    const role = roleOf(request, call);
    return index.turn(async () => {
      await index.start(role);
      const { segments, shared } = index.started.views.current;
      return {
        maxDoc: shared.reader.maxDoc,
        numDocs: shared.reader.liveCount,
        segments,
        startTimeMS: performance.now() - began,
      };
    });
  },
});

export const stopIndex = onIndex('Commits an index and closes it', (index) => index.turn(() => index.stop()));

export const deleteIndex = command({
  summary: "Removes an index's files, and frees its name",
  parameters: object({ indexName }),
  async run(request, { host }) {
    await host.indices.delete(request.indexName);
    return {};
  },
});

export const indexStatus = onIndex(
  'Tells whether an index is started',
  ({ isStarted }) => ({ status: isStarted ? 'started' : 'stopped' }),
  'read',
);

export const commit = onIndex('Makes documents, fields, settings and suggesters durable', async (index) => ({
  indexGen: await index.turn(() => index.commit()),
}));

export const rollback = onIndex('Discards all since the last commit, and leaves the index stopped', (index) =>
  index.turn(() => index.rollback()),
);

export const refresh = onIndex('Makes every earlier write visible', async ({ started: { source } }) => {
  const began = performance.now();
  if (source instanceof ShardWriter) await source.refresh();
  return { refreshTimeMS: performance.now() - began };
});

export const writeNRTPoint = onIndex("Publishes a primary's recent writes to its replicas", async (index) => {
  const { role, views } = index.started;
  if (role.mode !== 'primary')
    throw refusal('writeNRTPoint > indexName', `index "${index.name}" was not started as a primary`);
  const didRefresh = await index.writer.refresh();
  return { version: views.current.version, didRefresh };
});

export const stats = onIndex(
  "Describes an index's segments and searcher versions",
  (index) => {
    const shard = { ord: 0, taxonomy: { segments: '', numOrds: 0 } };
    if (!index.isStarted) return { shards: [{ ...shard, state: 'inactive', searchers: {} }] };
    const { current, retained } = index.started.views;
    const searchers = retained.map(({ version, segments, shared, supersededAt = Date.now() }) => {
      const about = { staleAgeSeconds: (Date.now() - supersededAt) / 1000, segments, maxDoc: shared.reader.maxDoc };
      return [version, about] as const;
    });
    const views = { searchers: Object.fromEntries(searchers), currentSearcher: { segments: current.segments } };
    return { shards: [{ ...shard, maxDoc: current.shared.reader.maxDoc, state: 'active', ...views }] };
  },
  'read',
);

export const setCommitUserData = command({
  summary: 'Replaces the strings that the next commit saves',
  parameters: object({ indexName, userData: byName(z.string()) }),
  run({ indexName: index, userData }, { host }) {
    for (const [key, value] of Object.entries(userData))
      read(z.string(), value, `setCommitUserData > userData > ${key}`);
    host.indices.get(index).writer.userData = userData as Record<string, string>;
    return {};
  },
});

export const getCommitUserData = command({
  summary: 'Gives the strings that the next commit saves, or those of the commit before a version or a snapshot',
  access: 'read',
  parameters: object({ indexName, searcher: searcherParameter }),
  run({ indexName: given, searcher }, call) {
    const index = call.host.indices.get(given);
    const { source } = index.started;
    const isPast = (searcher?.version ?? searcher?.snapshot) !== undefined;
    return withView(index, searcher, call, 'getCommitUserData > searcher', ({ shared }) =>
      source instanceof ShardWriter && !isPast ? source.userData : shared.reader.userData,
    );
  },
});

export const shutdown = command({
  summary: 'Commits every started index, and exits',
  parameters: object({}),
  run(_, { host }) {
    host.shutDown();
    return {};
  },
});
