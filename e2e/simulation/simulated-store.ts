import { readFileSync, writeFileSync } from 'node:fs';
import { type ObjectStore, StoreError } from '@skerry/store';
import type { Network } from './network.js';

export type Contents = Map<string, Uint8Array>;

interface Watcher {
  created(key: string, bytes: Uint8Array): void;
  deleting(key: string): void;
}

const unavailable = () => new StoreError('unavailable', 'The store did not answer.');

export function namesIn(contents: Contents, folder: string, after = ''): string[] {
  const names = new Set<string>();
  for (const key of contents.keys()) {
    if (key.startsWith(folder)) names.add(key.slice(folder.length, key.indexOf('/', folder.length) + 1 || undefined));
  }
  return [...names].filter((name) => name > after).sort();
}

/** A bucket at the far end of the network. */
export class SimulatedStore implements ObjectStore {
  readonly url = 'simulated://store';

  constructor(
    readonly contents: Contents,
    private readonly network: Pick<Network, 'call'>,
    private readonly watcher?: Watcher,
  ) {}

  create(key: string, parts: readonly Uint8Array[]): Promise<boolean> {
    const bytes = Buffer.concat(parts);
    return this.network.call(`create ${key}`, true, () => this.#create(key, bytes), unavailable);
  }

  async upload(key: string, path: string): Promise<void> {
    await this.create(key, [readFileSync(path)]);
  }

  get(key: string, length?: number): Promise<Uint8Array | undefined> {
    const read = () => (this.contents.has(key) ? Buffer.from(this.contents.get(key)!.subarray(0, length)) : undefined);
    return this.network.call(`get ${key}`, false, read, unavailable);
  }

  async download(key: string, path: string): Promise<boolean> {
    const bytes = await this.get(key);
    if (bytes) writeFileSync(path, bytes);
    return bytes !== undefined;
  }

  list(folder: string, after?: string): Promise<string[]> {
    return this.network.call(`list ${folder}`, false, () => namesIn(this.contents, folder, after), unavailable);
  }

  async delete(keys: readonly string[]): Promise<void> {
    const remove = () => {
      for (const key of keys.filter((key) => this.contents.has(key))) {
        this.watcher?.deleting(key);
        this.contents.delete(key);
      }
    };
    if (keys.length > 0) await this.network.call(`delete ${keys.join(' ')}`, true, remove, unavailable);
  }

  #create(key: string, bytes: Uint8Array): boolean {
    if (this.contents.has(key)) return false;
    this.contents.set(key, bytes);
    this.watcher?.created(key, bytes);
    return true;
  }
}
