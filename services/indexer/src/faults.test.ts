import { setImmediate } from 'node:timers/promises';
import { isStoreError, LEDGER, type Manifest } from '@skerry/store';
import type { Intercept } from '@skerry/store/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cluster, deleting, documentsIn, putting } from './testing/test-process.js';

const SEEDS = Number(process.env.SEEDS ?? 8);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const WRITES = 40;
const SHARDS = 2;
const STALL_COLLECTIONS = 15;

/** Whole numbers below a bound. */
function randomSource(seed: number): (bound: number) => number {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_011 });
  let next = 0;
  return (bound) => numbers[next++ % numbers.length] % bound;
}

/**
 * Two writers and three indexers on a store that delays calls, fails them before or after they take effect, and stalls
 * them while the clock jumps past garbage collection.
 */
test.each(Array.from({ length: SEEDS }, (_, n) => FIRST_SEED + n))(
  'faults lose and double nothing: seed %d',
  async (seed) => {
    const random = randomSource(seed);
    const { start, clock } = cluster({ shards: SHARDS });
    const [writers, indexers] = [
      [await start(), await start()],
      [await start(), await start(), await start()],
    ];
    const [collector, reader] = [await start(), await start()];
    const turns = async (count: number) => {
      for (; count > 0; count--) await setImmediate();
    };
    let writing = true;
    let collections = 0;
    const misbehave: Intercept = async ({ method }, run) => {
      const stalledUntil = collections + (method === 'create' && random(8) === 0 ? STALL_COLLECTIONS : 0);
      while (writing && collections < stalledUntil) await turns(1);
      await turns(random(4));
      if (random(30) === 0) throw new Error('injected');
      const result = run();
      await turns(random(4));
      if (random(30) === 0) throw new Error('injected');
      return result;
    };
    for (const { objects } of [...writers, ...indexers]) objects.intercept = misbehave;

    /** The last acknowledged write of each id. */
    const model = new Map<string, { sequence: number; n?: number | string }>();
    let highest = 0;
    let written = 0;
    const write = async (writer: (typeof writers)[0], first: number) => {
      for (let turn = first; turn < first + WRITES / 2; turn++) {
        // From a moving window, so that the writes that race for an id are also its last.
        const ids = [`d${written + random(3)}`, `d${written++ + random(3)}`];
        const n = [undefined, undefined, 'not a number', turn, turn, turn][random(6)];
        const entry = n === undefined ? deleting(...ids) : putting(...ids.map((id) => ({ id, n })));
        // As a client does: a write whose fate is unknown is sent until it is acknowledged.
        let sequence = 0;
        while (sequence === 0) sequence = await writer.append(entry).catch(() => 0);
        for (const id of ids) if (sequence > (model.get(id)?.sequence ?? 0)) model.set(id, { sequence, n });
        highest = Math.max(highest, sequence);
        await turns(random(120));
      }
    };
    const index = async (indexer: (typeof indexers)[0]) => {
      while (writing) {
        const { watermark } = reader.index.manifests.current;
        const sequence = Math.max(1, Math.min(highest, watermark + random(5)));
        const job = random(5) > 0 ? highest > 0 && indexer.build(sequence) : indexer.merge(random(SHARDS + 1) + LEDGER);
        await Promise.all([job, turns(1)]).catch(() => undefined);
        if (random(20) === 0) await indexer.indexer.collectGarbage().catch(() => undefined);
      }
    };
    const generations = new Map<number, Manifest>();
    const watch = async () => {
      while (writing) {
        await turns(40);
        if (random(2) === 0) clock.advanceMinutes(random(8));
        await collector.indexer.collectGarbage();
        collections++;
        const latest = await reader.index.manifests.latest();
        const files = await reader.index.files.list();
        const older = await collector.index.manifests.at(random(latest.generation + 1)).catch((error) => {
          if (!isStoreError(error, 'generation-gone')) throw error;
        });
        for (const manifest of [latest, older ?? latest, ...indexers.map((one) => one.index.manifests.current)]) {
          expect(generations.get(manifest.generation) ?? manifest).toEqual(manifest);
          generations.set(manifest.generation, manifest);
        }
        expect(files).toEqual(expect.arrayContaining([...latest.segments, ...latest.ledger].map(({ name }) => name)));
      }
    };
    const allWritten = Promise.all(writers.map((writer, n) => write(writer, n * WRITES))).finally(
      () => (writing = false),
    );
    await Promise.all([allWritten, watch(), ...indexers.map(index)]);

    for (const { sequence } of await collector.index.log.unapplied(await collector.index.manifests.latest())) {
      await collector.build(sequence);
    }
    await collector.indexer.collectGarbage();
    const fresh = await start();
    const manifest = await fresh.index.manifests.latest();
    const expected = [...model].map(([id, { n }]) => ({ id, n })).sort((a, b) => (a.id < b.id ? -1 : 1));
    expect(manifest.watermark).toBeGreaterThanOrEqual(highest);
    expect(await documentsIn(fresh.index, manifest)).toEqual(expected.filter(({ n }) => typeof n === 'number'));
    const failed = expected.filter(({ n }) => typeof n === 'string');
    expect((await fresh.failures()).map(({ id }) => id)).toEqual(failed.map(({ id }) => id));
  },
);
