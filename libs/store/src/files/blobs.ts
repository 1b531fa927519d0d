import { createHash } from 'node:crypto';
import type { Catalog } from '../catalog/catalog.js';
import type { Clock } from '../clock.js';
import { indexFolder, uploadName } from '../layout.js';
import { corrupt, seal, unseal } from '../objects/envelope.js';
import type { ObjectStore } from '../objects/object-store.js';

/**
 * Files' bytes on their way from ingest to an indexer. Equal files do not share a blob: with a name made from the hash,
 * garbage collection could delete one just as another file came to need it.
 */
export class Blobs {
  readonly #folder: string;

  constructor(
    private readonly objects: ObjectStore,
    private readonly catalog: Catalog,
    private readonly uid: string,
    private readonly clock: Clock,
  ) {
    this.#folder = indexFolder(uid, 'blobs');
  }

  async put(bytes: Uint8Array): Promise<{ blob: string; sha256: string }> {
    const token = this.clock.token();
    const time = Math.max(this.clock.now(), this.catalog.cachedByUid(this.uid)?.boundaries.blobs ?? 0);
    const blob = uploadName(time, token, 'blob');
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    await this.objects.create(this.#folder + blob, seal('blob', { token }, {}, [bytes]));
    return { blob, sha256 };
  }

  async get(blob: string): Promise<Uint8Array> {
    const bytes = await this.getUnlessLost(blob);
    if (!bytes) throw corrupt(this.#folder + blob, 'a repair has given it up');
    return bytes;
  }

  /** Undefined for one that a repair has given up. */
  async getUnlessLost(blob: string): Promise<Uint8Array | undefined> {
    const bytes = await this.objects.get(this.#folder + blob);
    if (!bytes) throw corrupt(this.#folder + blob, 'it is missing');
    const { value, payload } = unseal<{ lost?: true }>('blob', bytes, this.#folder + blob);
    return value.lost ? undefined : payload;
  }

  /** For a damaged blob. Between the two steps it is missing, which is damage of the same kind. */
  async giveUp(blob: string): Promise<void> {
    await this.delete([blob]);
    await this.objects.create(this.#folder + blob, seal('blob', { token: this.clock.token() }, { lost: true }));
  }

  list(): Promise<string[]> {
    return this.objects.list(this.#folder);
  }

  delete(blobs: readonly string[]): Promise<void> {
    return this.objects.delete(blobs.map((blob) => this.#folder + blob));
  }
}
