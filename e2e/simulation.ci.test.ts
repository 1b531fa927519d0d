import { expect, test } from 'vitest';
import { simulate } from './simulation/command.js';
import { SAFEGUARDS } from './simulation/safeguards.js';

/** Seeds that passed without ever coming to one of these would say nothing about it. */
const MUST_HAPPEN = [
  ...['put', 'delete', 'delete by query', 'file', 'invalid'].map((kind) => `acknowledged: ${kind}`),
  ...['refused', 'answer lost', 'timed out, then took effect', 'repeated', 'slow', 'stalled'].map(
    (how) => `calls: ${how}`,
  ),
  ...['ingest', 'indexer', 'searcher'].map((role) => `processes killed: ${role}`),
  ...['log', 'manifests', 'segments', 'blobs'].map((part) => `collected: ${part}`),
  ...['commits: merges', 'commits: out of order', 'files of deletions', 'indexes deleted', 'errors: upload-expired'],
  ...['jobs: late', 'jobs: repeated', 'notices: lost', 'Redis: down', 'Redis: emptied', 'cached files fetched again'],
  ...['objects made again after their collection', 'stores collected to the last object', 'backups: sound'],
  ...['searches answered', 'snapshots searched in the end'],
];

test('300 seeds pass, and between them meet every fault', { timeout: 600_000 }, async () => {
  const { tally } = await simulate('--first', '41', '--seeds', '300');
  expect(MUST_HAPPEN.filter((event) => !tally[event])).toEqual([]);
});

test.each(Object.keys(SAFEGUARDS))(
  'a seed fails, and is named, without %s',
  { timeout: 600_000 },
  async (safeguard) => {
    const named = new RegExp(`Seed (\\d+) failed[^]*--seed \\1 --without ${safeguard}`);
    await expect(simulate('--seeds', '2000', '--without', safeguard)).rejects.toThrow(named);
  },
);
