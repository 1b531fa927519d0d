/** A change to a built module, made as it is loaded. */
export interface Rewrite {
  readonly file: string;
  readonly from: string | RegExp;
  readonly to: string;
}

const log = 'libs/store/dist/log/log.js';
const manifests = 'libs/store/dist/manifests/manifests.js';
const versions = 'libs/engine/dist/index/resolve-deletes.js';

/** What the protocol rests on, and how to take each out. A simulation that passed without one would prove nothing of it. */
export const SAFEGUARDS: Record<string, Rewrite> = {
  'log-boundary': { file: log, from: 'sequence >= boundaries.log', to: 'true' },
  'manifest-boundary': { file: manifests, from: 'next.generation < boundaries.manifests', to: 'false' },
  'version-comparison': {
    file: versions,
    from: 'b.version - a.version || a.edit.order - b.edit.order || a.doc - b.doc',
    to: 'b.edit.order - a.edit.order || b.doc - a.doc',
  },
  'delete-version-comparison': { file: versions, from: 'segment.versionOf(doc) <= version', to: 'true' },
  'overtaking-deletes': { file: versions, from: '[...remembered, ...deletes]', to: 'deletes' },
  'deletes-during-merge': { file: 'services/indexer/dist/commit/apply-merge.js', from: 'carried ?', to: 'false ?' },
  'snapshot-holds': { file: 'libs/store/dist/garbage-collector.js', from: '...heldManifests, ', to: '' },
};
