import { listCommits } from '@skerry/engine';
import { z } from 'zod';
import { openSnapshot } from '../indices/choose-view.js';
import { stateFileName } from '../indices/state-files.js';
import { command } from '../protocol/command.js';
import { flag, indexName, object } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';

export const createSnapshot = command({
  summary: 'Pins the last commit, so that its files can be copied and searched until it is released',
  parameters: object({
    indexName,
    openSearcher: flag(false).describe('Opens it for searching now, and not at its first search'),
  }),
  run(request, { host }) {
    const index = host.indices.get(request.indexName);
    return index.turn(async () => {
      const { writer, folder } = index;
      const last = (await listCommits(folder.documents)).at(-1);
      if (!last) throw refusal('createSnapshot > indexName', `index "${index.name}" has no commits; call commit first`);
      const number = Math.max(-1, ...last.snapshots.map((id) => Number(id.split(':')[1]))) + 1;
      const id = `${last.generation}:${number}:${folder.states.generation}`;
      const { files } = await writer.engine.createSnapshot(id);
      if (request.openSearcher) await openSnapshot(index, id, 'createSnapshot');
      return { id, index: files, taxonomy: [], state: [stateFileName(folder.states.generation)] };
    });
  },
});

export const releaseSnapshot = command({
  summary: 'Lets go of a snapshot',
  parameters: object({ indexName, id: z.string() }),
  run({ indexName: name, id }, { host }) {
    const index = host.indices.get(name);
    return index.turn(async () => {
      const { writer, folder, started } = index;
      if (!(await folder.snapshots()).includes(id))
        throw refusal('releaseSnapshot > id', `unrecognized snapshot ${shown(id)}`);
      started.views.dropSnapshot(id);
      await writer.engine.releaseSnapshot(id);
      await folder.removeOldStates();
      return {};
    });
  },
});
