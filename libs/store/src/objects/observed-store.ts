import type { ObjectStore } from './object-store.js';

export const STORE_OPERATIONS = ['create', 'upload', 'get', 'download', 'list', 'delete'] as const;

export interface FinishedCall {
  readonly operation: (typeof STORE_OPERATIONS)[number];
  readonly seconds: number;
  /** A missing object and a lost race are answers, not failures. */
  readonly failed: boolean;
}

/** A store that reports each call, for metrics. */
export class ObservedStore implements ObjectStore {
  onCall: (call: FinishedCall) => void = () => undefined;
  readonly url: string;
  readonly pathOf: ObjectStore['pathOf'];
  readonly abortUploads: ObjectStore['abortUploads'];

  constructor(private readonly objects: ObjectStore) {
    this.url = objects.url;
    this.pathOf = objects.pathOf?.bind(objects);
    this.abortUploads = objects.abortUploads?.bind(objects);
  }

  create(key: string, parts: readonly Uint8Array[]): Promise<boolean> {
    return this.#observe('create', () => this.objects.create(key, parts));
  }

  upload(key: string, path: string): Promise<void> {
    return this.#observe('upload', () => this.objects.upload(key, path));
  }

  get(key: string, length?: number): Promise<Uint8Array | undefined> {
    return this.#observe('get', () => this.objects.get(key, length));
  }

  download(key: string, path: string): Promise<boolean> {
    return this.#observe('download', () => this.objects.download(key, path));
  }

  list(folder: string, after?: string): Promise<string[]> {
    return this.#observe('list', () => this.objects.list(folder, after));
  }

  async delete(keys: readonly string[]): Promise<void> {
    if (keys.length > 0) await this.#observe('delete', () => this.objects.delete(keys));
  }

  async #observe<T>(operation: FinishedCall['operation'], call: () => Promise<T>): Promise<T> {
    const began = performance.now();
    let failed = true;
    try {
      const result = await call();
      failed = false;
      return result;
    } finally {
      this.onCall({ operation, failed, seconds: (performance.now() - began) / 1000 });
    }
  }
}
