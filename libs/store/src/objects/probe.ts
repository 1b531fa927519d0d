import type { Clock } from '../clock.js';
import { messageOf, StoreError } from '../errors.js';
import { PROBES, uploadName } from '../layout.js';
import type { ObjectStore } from './object-store.js';

const RACERS = 8;
const ROUNDS = 2;

/** Refuses a store whose create-only put is not one: on it, two writers would both be told that their write is safe. */
export async function probe(objects: ObjectStore, clock: Clock): Promise<void> {
  let fault: string | undefined;
  try {
    for (let round = 0; round < ROUNDS && fault === undefined; round++) {
      const name = uploadName(clock.now(), clock.token(), 'probe');
      fault = await race(objects, name);
      await objects.delete([PROBES + name]);
    }
  } catch (error) {
    if (error instanceof StoreError) throw error;
    const message = `The store ${objects.url} cannot be written: ${messageOf(error)}`;
    throw new StoreError('unavailable', message, { cause: error });
  }
  if (fault !== undefined) {
    const need = 'skerry needs create-only puts (If-None-Match) and consistent listings';
    throw new StoreError('unsafe-store', `The store ${objects.url} would lose writes: ${fault}. ${need}.`);
  }
}

async function race(objects: ObjectStore, name: string): Promise<string | undefined> {
  const key = PROBES + name;
  const won = await Promise.all(
    Array.from({ length: RACERS }, (_, racer) => objects.create(key, [Uint8Array.of(racer)])),
  );
  const winners = won.filter(Boolean).length;
  if (winners !== 1) return `${winners} of ${RACERS} racing writers created the same object`;
  if (await objects.create(key, [Uint8Array.of(RACERS)])) return 'it let an object be overwritten';
  if ((await objects.get(key))?.[0] !== won.indexOf(true)) return "it did not keep the winning writer's bytes";
  if (!(await objects.list(PROBES)).includes(name)) return 'a new object was missing from its listing';
  return undefined;
}
