import { sleep, type Clock } from '../clock.js';
import { messageOf, StoreError } from '../errors.js';
import { LABEL_BYTES, readLabel, unlessCorrupt, type Label } from './envelope.js';
import type { ObjectStore } from './object-store.js';

const DIGITS = 16;
const NAME = /^\d{16}$/;
const PUT_ATTEMPTS = 4;
const FIRST_RETRY_MS = 50;

const nameOf = (number: number): string => String(number).padStart(DIGITS, '0');

/** A folder of objects numbered from 1, for which writers race: the catalogue, a log, an index's manifests. */
export class NumberedObjects {
  constructor(
    private readonly objects: ObjectStore,
    private readonly folder: string,
    private readonly clock: Clock,
  ) {}

  keyOf(number: number): string {
    return this.folder + nameOf(number);
  }

  get(number: number): Promise<Uint8Array | undefined> {
    return this.objects.get(this.keyOf(number));
  }

  async label(number: number): Promise<Label | undefined> {
    const bytes = await this.objects.get(this.keyOf(number), LABEL_BYTES);
    return bytes && readLabel(bytes, this.keyOf(number));
  }

  /** The highest number in use, or `known` if none is higher. */
  async highest(known: number): Promise<number> {
    return (await this.#numbersAfter(known)).at(-1) ?? known;
  }

  /**
   * Whether `number` now holds this sealed object. That is not yet a win: the number may have been used and collected
   * long ago, which only a later look at the boundary can tell.
   */
  async claim(number: number, sealed: readonly Uint8Array[]): Promise<boolean> {
    const key = this.keyOf(number);
    const { token } = readLabel(sealed[0]!, key);
    for (let attempt = 1; ; attempt++) {
      try {
        // What is in the way may be this very object, from a put that timed out here or inside the store's client.
        if (await this.objects.create(key, sealed)) return true;
        return (await this.label(number).catch(unlessCorrupt))?.token === token;
      } catch (error) {
        if (error instanceof StoreError) throw error;
        if (attempt === PUT_ATTEMPTS) {
          const message = `The store ${this.objects.url} did not take ${key}: ${messageOf(error)}`;
          throw new StoreError('unavailable', message, { cause: error });
        }
        await sleep(this.clock, FIRST_RETRY_MS * 2 ** (attempt - 1));
      }
    }
  }

  async deleteBelow(boundary: number, spared: readonly number[] = []): Promise<void> {
    const doomed = (await this.#numbersAfter(0)).filter((number) => number < boundary && !spared.includes(number));
    await this.objects.delete(doomed.map((number) => this.keyOf(number)));
  }

  async #numbersAfter(number: number): Promise<number[]> {
    return (await this.objects.list(this.folder, nameOf(number))).filter((name) => NAME.test(name)).map(Number);
  }
}
