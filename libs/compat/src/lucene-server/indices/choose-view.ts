import { IndexReader } from '@skerry/engine';
import { z } from 'zod';
import { Fields } from '../fields/fields.js';
import type { Call } from '../protocol/command.js';
import { count, object } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';
import { stateGenerationOf } from './index-folder.js';
import type { ManagedIndex } from './managed-index.js';
import { ShardWriter } from './shard-writer.js';
import type { View } from './view.js';

export const searcherParameter = object({
  indexGen: count().optional().describe('Waits until this write is visible'),
  version: count().optional().describe('The view of an earlier searchState.searcher'),
  snapshot: z.string().optional().describe("The view of a snapshot's id"),
})
  .refine((choice) => Object.keys(choice).length <= 1, 'give only one of indexGen, version and snapshot')
  .optional()
  .describe('The point in time to look at. Default: the current one');

/** In the index's turn. */
export async function openSnapshot(index: ManagedIndex, id: string, path: string): Promise<void> {
  const { views } = index.started;
  if (views.ofSnapshot(id)) return;
  const { folder } = index;
  if (!(await folder.snapshots()).includes(id)) throw refusal(path, `unrecognized snapshot ${shown(id)}`);
  const fields = Fields.NONE.register((await folder.states.read(stateGenerationOf(id))).fields, path);
  await views.addSnapshot(id, await IndexReader.open(folder.documents, { commit: id }), fields);
}

/** Runs `use` on the view that a request chose, which stays open meanwhile. */
export async function withView<T>(
  index: ManagedIndex,
  { indexGen = 0, version, snapshot }: z.output<typeof searcherParameter> = {},
  { host, signal }: Call,
  path: string,
  use: (view: View) => T | Promise<T>,
): Promise<T> {
  const { views, source } = index.started;
  async function waitFor(what: string, isThere: () => boolean, timeoutMs: number, setting: string): Promise<void> {
    if (await views.until(isThere, timeoutMs, signal)) return;
    throw refusal(
      path,
      `${what} did not arrive within ${timeoutMs} ms (${setting}); the newest version is ${views.current.version}`,
    );
  }
  const { searchTimeoutMs, waitTimeoutMs } = host.settings;

  if (snapshot !== undefined && !views.ofSnapshot(snapshot))
    await index.turn(() => openSnapshot(index, snapshot, path));
  if (version !== undefined && !views.withVersion(version)) {
    await waitFor(`version ${version}`, () => views.current.version >= version, searchTimeoutMs, '--search-timeout-ms');
  }
  if (indexGen > views.current.indexGen) {
    const isVisible = () => views.current.indexGen >= indexGen;
    if (!(source instanceof ShardWriter)) {
      await waitFor(`indexGen ${indexGen}`, isVisible, searchTimeoutMs, '--search-timeout-ms');
    } else if (indexGen > source.indexGen) {
      throw refusal(path, `indexGen ${indexGen} was never returned by this index; the last was ${source.indexGen}`);
    } else {
      source.refreshSoon();
      await waitFor(`indexGen ${indexGen}`, isVisible, waitTimeoutMs, '--wait-timeout-ms');
    }
  }

  let view: View | undefined;
  if (snapshot !== undefined) view = views.ofSnapshot(snapshot);
  else view = version === undefined ? views.current : views.withVersion(version);
  if (!view) throw refusal(path, 'This searcher has expired; search again without "version"');
  return view.shared.use(() => use(view));
}
