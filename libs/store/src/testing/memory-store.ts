import { readFileSync, writeFileSync } from 'node:fs';
import type { ObjectStore } from '../objects/object-store.js';

export interface StoreCall {
  readonly method: 'create' | 'upload' | 'get' | 'download' | 'list' | 'delete';
  readonly key: string;
}

/** Stands between a caller and the store: it may wait or throw, before or after it runs the call. */
export type Intercept = (call: StoreCall, run: () => unknown) => unknown;

/** A store that cannot be read in place, and whose calls a test can watch, stall and fail. */
export class MemoryStore implements ObjectStore {
  readonly url = 'memory://test';
  calls: StoreCall[] = [];
  intercept: Intercept = (_, run) => run();

  /** Stores with the same contents are one store, as two processes see it. */
  constructor(readonly contents = new Map<string, Uint8Array>()) {}

  /** Holds the next such call back, until `resume`. */
  stall(method: StoreCall['method'], part: string): { reached: Promise<void>; resume: () => void } {
    let resume = () => {};
    const resumed = new Promise<void>((resolve) => (resume = resolve));
    const reached = new Promise<void>((resolve) => this.once(method, part, (_, run) => (resolve(), resumed.then(run))));
    return { reached, resume };
  }

  /** Intercepts the next call of this method on a key that holds `part`. */
  once(method: StoreCall['method'], part: string, intercept: Intercept): void {
    const usual = this.intercept;
    this.intercept = (call, run) => {
      if (call.method !== method || !call.key.includes(part)) return usual(call, run);
      this.intercept = usual;
      return intercept(call, run);
    };
  }

  keysWith(part: string): string[] {
    return [...this.contents.keys()].filter((key) => key.includes(part)).sort();
  }

  create(key: string, parts: readonly Uint8Array[]): Promise<boolean> {
    const bytes = Buffer.concat(parts);
    return this.#call('create', key, () => !this.contents.has(key) && Boolean(this.contents.set(key, bytes)));
  }

  upload(key: string, path: string): Promise<void> {
    const bytes = readFileSync(path);
    return this.#call('upload', key, () => void this.contents.set(key, bytes));
  }

  get(key: string, length?: number): Promise<Uint8Array | undefined> {
    return this.#call('get', key, () => {
      const bytes = this.contents.get(key);
      return bytes && new Uint8Array(bytes.subarray(0, length));
    });
  }

  download(key: string, path: string): Promise<boolean> {
    return this.#call('download', key, () => {
      const bytes = this.contents.get(key);
      if (bytes) writeFileSync(path, bytes);
      return bytes !== undefined;
    });
  }

  list(folder: string, after = ''): Promise<string[]> {
    return this.#call('list', folder, () => {
      const below = [...this.contents.keys()].filter((key) => key.startsWith(folder));
      const names = below.map((key) => key.slice(folder.length).replace(/\/.*/, '/'));
      return [...new Set(names)].filter((name) => name > after).sort();
    });
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (const key of keys) await this.#call('delete', key, () => this.contents.delete(key));
  }

  async #call<T>(method: StoreCall['method'], key: string, run: () => T): Promise<T> {
    this.calls.push({ method, key });
    return (await this.intercept({ method, key }, run)) as T;
  }
}
