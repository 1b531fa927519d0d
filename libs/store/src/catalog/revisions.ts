import { Schema, type SchemaDefinition } from '@skerry/engine';
import type { Clock } from '../clock.js';
import { CATALOG } from '../layout.js';
import { corrupt, seal, unseal } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import type { IndexEntry } from './index-entry.js';

export interface Revision {
  readonly number: number;
  readonly indexes: readonly IndexEntry[];
}

export type StoredEntry = Omit<IndexEntry, 'schema'> & { schema: SchemaDefinition };

/**
 * The catalogue's history, of which only the highest revision counts. That one is never deleted, so a number that a
 * stalled writer creates again is never the highest: the listing is the catalogue's own boundary.
 */
export class Revisions {
  /** The newest that this process has seen. */
  current: Revision = { number: 0, indexes: [] };
  readonly #objects: NumberedObjects;
  #lastUpdate: Promise<unknown> = Promise.resolve();

  constructor(
    objects: ObjectStore,
    private readonly clock: Clock,
  ) {
    this.#objects = new NumberedObjects(objects, CATALOG, clock);
  }

  /** At least as new as any revision made before this call. One request when nothing has changed. */
  async latest(): Promise<Revision> {
    let number = await this.#objects.highest(this.current.number);
    while (number > this.current.number) {
      const bytes = await this.#objects.get(number);
      const highest = await this.#objects.highest(number);
      if (highest === number) this.#adopt({ number, indexes: this.#decode(bytes, number) });
      number = highest;
    }
    return this.current;
  }

  /** `change` runs until it has nothing left to change, so it must be idempotent. It gives undefined for no change. */
  update(change: (indexes: readonly IndexEntry[]) => readonly IndexEntry[] | undefined): Promise<Revision> {
    // One at a time, so that this process does not race itself.
    const update = this.#lastUpdate.then(async () => {
      for (;;) {
        const base = await this.latest();
        const indexes = change(base.indexes);
        if (!indexes) return base;
        const next = { number: base.number + 1, indexes };
        const claimed = await this.#objects.claim(next.number, seal('catalog', { token: this.clock.token() }, indexes));
        if (claimed && (await this.#objects.highest(next.number)) === next.number) {
          this.#adopt(next);
          return next;
        }
      }
    });
    this.#lastUpdate = update.catch(() => undefined);
    return update;
  }

  /** Spares the one before the newest, from which a damaged catalogue can be repaired. */
  deleteSuperseded(): Promise<void> {
    return this.#objects.deleteBelow(this.current.number - 1);
  }

  #adopt(revision: Revision): void {
    if (revision.number > this.current.number) this.current = revision;
  }

  #decode(bytes: Uint8Array | undefined, number: number): IndexEntry[] {
    const key = this.#objects.keyOf(number);
    if (!bytes) throw corrupt(key, 'it is listed but missing');
    const schemas = new Map(this.current.indexes.map(({ uid, schema }) => [uid, schema]));
    return unseal<StoredEntry[]>('catalog', bytes, key).value.map((entry) => {
      const known = schemas.get(entry.uid);
      const unchanged = known && JSON.stringify(known) === JSON.stringify(entry.schema);
      return { ...entry, schema: unchanged ? known : new Schema(entry.schema) };
    });
  }
}
