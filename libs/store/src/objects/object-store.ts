/**
 * Immutable objects under keys such as `a/b/c`: the least that S3 and a local folder can both promise.
 * An object is never seen in part, and every call sees what finished before it began.
 * A call that fails may still take effect, even later.
 */
export interface ObjectStore {
  /** Where the store is, for messages. */
  readonly url: string;
  /** Durably stores the joined parts, unless the key is taken. Of racing callers, exactly one gets `true`. */
  create(key: string, parts: readonly Uint8Array[]): Promise<boolean>;
  /** Durably stores a local file, which must never change again, under a key that no one else uses. */
  upload(key: string, path: string): Promise<void>;
  /** The object, or at most its first `length` bytes. The caller owns the memory. */
  get(key: string, length?: number): Promise<Uint8Array | undefined>;
  /** Copies the object to a local file. False if there is no such object. */
  download(key: string, path: string): Promise<boolean>;
  /** The sorted names directly below a folder (`a/b/`) that follow `after`. A subfolder's name ends in `/`. */
  list(folder: string, after?: string): Promise<string[]>;
  /** Keys that do not exist are passed over. */
  delete(keys: readonly string[]): Promise<void>;
  /** Where this machine can read the object without copying it, for a store that has such a place. */
  pathOf?(key: string): string;
  /** For a store that keeps the parts of unfinished uploads: drops them, at any depth below a folder. */
  abortUploads?(folder: string, isAbandoned: (name: string) => boolean): Promise<void>;
}

export async function deleteFolder(objects: ObjectStore, folder: string): Promise<void> {
  const keys = (await objects.list(folder)).map((name) => folder + name);
  for (const subfolder of keys.filter((key) => key.endsWith('/'))) await deleteFolder(objects, subfolder);
  await objects.delete(keys.filter((key) => !key.endsWith('/')));
}
