import { reindxrRoutes } from '@skerry/compat/reindxr';
import { runStandIn, type StandInRun } from './run-stand-in.js';

/** Plain data, which can be sent to another process. */
export type ReindxrRun = Pick<StandInRun, 'settings' | 'folders'>;

export function runReindxr({ settings, folders }: ReindxrRun, onListening?: StandInRun['onListening']): Promise<void> {
  return runStandIn({
    name: 'reindxr',
    settings,
    folders,
    folderPlans: folders.map((path) => ({ path, id: '' })),
    addRoutes: reindxrRoutes,
    example: `${settings.reindxrUsers ? '/USER' : ''}/snippets/some+words`,
    onListening,
  });
}
