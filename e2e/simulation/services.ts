import 'reflect-metadata';
import { JobQueue } from '@skerry/queue';
import { LOGGER, Metrics, SETTINGS, type Settings } from '@skerry/service';
import { type ObjectStore, Store, systemClock } from '@skerry/store';
import { buildSegments } from '../../services/indexer/dist/batches/build-segments.js';
import { findMatches } from '../../services/indexer/dist/batches/find-matches.js';
import { resolveVersions } from '../../services/indexer/dist/commit/resolve-versions.js';
import { Indexer } from '../../services/indexer/dist/indexer.js';
import { mergeFiles } from '../../services/indexer/dist/merge/merge-files.js';
import { BatchChecker } from '../../services/ingest/dist/documents/batch-checker.js';
import { checkBatch } from '../../services/ingest/dist/documents/check-batch.js';
import { LogModule } from '../../services/ingest/dist/log/log.module.js';
import { Replicas } from '../../services/searcher/dist/replica/replicas.js';
import findDamage from '../../services/searcher/dist/replica/verify-worker.js';
import type { World } from './world.js';

export type Role = 'ingest' | 'indexer' | 'searcher';

/** Gives a process's one instance of a class, made as Nest would make it. */
export type Get = <T>(token: abstract new (...parts: never[]) => T) => T;

export interface Surroundings {
  readonly world: World;
  readonly objects: ObjectStore;
  readonly queue: JobQueue;
  readonly directory: string;
  readonly settings: Settings;
  readonly warn: (error: unknown) => void;
}

const nothing = () => {};
const series = () => ({ inc: nothing, observe: nothing, set: nothing });
const NO_METRICS = { counter: series, gauge: series, histogram: series };

function injector(given: Map<unknown, unknown>): Get {
  const factories = Reflect.getMetadata('providers', LogModule);
  const make = (token) => {
    const factory = factories.find(({ provide }) => provide === token);
    if (factory) return factory.useFactory(...factory.inject.map(get));
    const parameters = Reflect.getMetadata('self:paramtypes', token) ?? [];
    return new token(...parameters.toSorted((a, b) => a.index - b.index).map(({ param }) => get(param)));
  };
  const get = (token) => given.get(token) ?? given.set(token, make(token)).get(token);
  return get;
}

/** Starts a service's own classes, as built. What they would give to a thread is an event that takes a random time. */
export async function startService(role: Role, surroundings: Surroundings): Promise<Get> {
  const { world, objects, queue, directory, settings, warn } = surroundings;
  const { random } = world;
  const token = () => random.list(4, 4, () => random.integer(2 ** 28, 2 ** 32 - 1).toString(16)).join('');
  // The probe of the store is left out, and has tests of its own.
  const store = await Store.open(objects, {
    directory,
    clock: { ...systemClock, token },
    readOnly: true,
    batchMs: settings.batchMs,
  });
  const log = { warn: ({ err }) => warn(err), info: nothing, debug: nothing };
  const onThread =
    (work, longestMs = 30) =>
    (task) =>
      world.wait(random.integer(1, longestMs)).then(() => work(task));
  const check = (batch, schema) => onThread(checkBatch, 3)({ batch, schema: schema.toJSON(), limits: settings });
  const get = injector(
    new Map<unknown, unknown>([
      [Store, store],
      [JobQueue, queue],
      [SETTINGS, settings],
      [LOGGER, log],
      [Metrics, NO_METRICS],
      [BatchChecker, { threads: 1, check }],
    ]),
  );

  if (role === 'indexer') {
    const work = {
      build: onThread(buildSegments),
      resolve: onThread(resolveVersions),
      match: onThread(findMatches),
      merge: onThread(mergeFiles, 300),
    };
    const extractor = { extract: async ({ bytes }) => ({ ok: true, text: Buffer.from(bytes).toString() }) };
    new Indexer({ store, queue, work, extractor, log, keepGenerationsMs: settings.keepGenerationsMs }).start(settings);
  }
  if (role === 'searcher') {
    const replicas = get(Replicas);
    replicas.verifier.pool = { run: onThread(findDamage, 3) };
    replicas.onApplicationBootstrap();
  }
  return get;
}
