import { createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import {
  CreateBucketCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  paginateListObjectsV2,
  PutObjectCommand,
  type BucketLocationConstraint,
  type S3Client,
} from '@aws-sdk/client-s3';
import { StoreError, systemCode } from '../errors.js';
import type { ObjectStore } from './object-store.js';
import {
  createS3Client,
  DEFAULT_REGION,
  describeFailure,
  hasName,
  statusOf,
  withContentMd5,
  type S3Options,
} from './s3-client.js';
import { abortUploads, PART_BYTES, uploadInParts } from './s3-multipart.js';

const KEYS_PER_DELETE = 1000;
// For the two failures that the SDK does not retry.
const BROKEN_BODY_ATTEMPTS = 6;
/** About ten seconds: a conflict lasts as long as another's call does, which may be the put of a large batch. */
const CONFLICT_ATTEMPTS = 10;
const FIRST_RETRY_MS = 20;

const CONFLICT = 409;
const PRECONDITION_FAILED = 412;
const RANGE_NOT_SATISFIABLE = 416;

/** An object store below a prefix of an S3 bucket. A call that fails after its retries is `unavailable`. */
export class S3Store implements ObjectStore {
  private constructor(
    readonly url: string,
    private readonly client: S3Client,
    private readonly bucket: string,
    private readonly prefix: string,
    private readonly wait: (ms: number) => Promise<unknown>,
  ) {}

  /** Opens `s3://bucket/prefix`, and makes the bucket if there is none, unless it `mustExist`. It calls `wait` between attempts. */
  static async open(
    url: string,
    options: S3Options,
    { mustExist = false, wait = (ms: number) => delay(ms) } = {},
  ): Promise<S3Store> {
    const [, bucket, path = ''] = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/i.exec(url) ?? [];
    const folders = path.split('/').filter((name) => name !== '');
    if (bucket === undefined || folders.some((name) => /^\.\.?$/.test(name))) {
      const credentials = 'The endpoint and the credentials come from the AWS_ variables.';
      throw new StoreError('unavailable', `An S3 store's URL must look like s3://bucket/prefix. ${credentials}`);
    }
    const prefix = folders.map((name) => `${name}/`).join('');
    const store = new S3Store(['s3:/', bucket, ...folders].join('/'), createS3Client(options), bucket, prefix, wait);
    if (!mustExist) await store.#ensureBucket(options.endpoint === undefined);
    return store;
  }

  /** Always one put, however large, because some stores ignore the condition on a multipart upload. */
  create(key: string, parts: readonly Uint8Array[]): Promise<boolean> {
    const put = { ...this.#object(key), Body: Buffer.concat(parts), IfNoneMatch: '*' };
    const attempt = async (): Promise<boolean> => {
      try {
        await this.client.send(new PutObjectCommand(put));
        return true;
      } catch (error) {
        if (statusOf(error) === PRECONDITION_FAILED) return false;
        throw error;
      }
    };
    // A conflict means that another call on the key was in flight, which may yet fail: the key is not known to be taken.
    return this.#call(`write ${key}`, attempt, isConflict);
  }

  async upload(key: string, path: string): Promise<void> {
    const file = await open(path);
    try {
      const { size } = await file.stat();
      await this.#call(`write ${key}`, async () => {
        if (size > PART_BYTES) await uploadInParts(this.client, this.#object(key), file, size);
        else await this.client.send(new PutObjectCommand({ ...this.#object(key), Body: await file.readFile() }));
      });
    } finally {
      await file.close();
    }
  }

  get(key: string, length?: number): Promise<Uint8Array | undefined> {
    return this.#call(`read ${key}`, () => this.#get(key, length), brokeOff);
  }

  download(key: string, path: string): Promise<boolean> {
    const attempt = async (): Promise<boolean> => {
      const body = await this.#body(key);
      if (body) await pipeline(body, createWriteStream(path));
      return body !== undefined;
    };
    return this.#call(`download ${key}`, attempt, brokeOff);
  }

  list(folder: string, after = ''): Promise<string[]> {
    const Prefix = this.prefix + folder;
    const request = { Bucket: this.bucket, Prefix, Delimiter: '/', StartAfter: after ? Prefix + after : undefined };
    return this.#call(`list ${folder || 'its objects'}`, async () => {
      const names = new Set<string>();
      for await (const page of paginateListObjectsV2({ client: this.client }, request)) {
        for (const { Key = '' } of page.Contents ?? []) names.add(Key.slice(Prefix.length));
        for (const { Prefix: subfolder = '' } of page.CommonPrefixes ?? []) names.add(subfolder.slice(Prefix.length));
      }
      return [...names].filter((name) => name > after).sort();
    });
  }

  async delete(keys: readonly string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += KEYS_PER_DELETE) {
      const Objects = keys.slice(start, start + KEYS_PER_DELETE).map((key) => ({ Key: this.prefix + key }));
      await this.#call('delete objects', async () => {
        const command = new DeleteObjectsCommand({ Bucket: this.bucket, Delete: { Objects, Quiet: true } });
        // The answer is 200 even when every key was refused.
        const { Errors = [] } = await this.client.send(withContentMd5(command));
        const refused = Errors.find(({ Code }) => Code !== 'NoSuchKey');
        if (refused) throw new Error(`${refused.Code} for ${refused.Key}`);
      });
    }
  }

  abortUploads(folder: string, isAbandoned: (name: string) => boolean): Promise<void> {
    const scope = { Bucket: this.bucket, Prefix: this.prefix + folder };
    return this.#call('abort unfinished uploads', () =>
      abortUploads(this.client, scope, (key) => isAbandoned(key.slice(key.lastIndexOf('/') + 1))),
    );
  }

  /** A listing, unlike HeadBucket, is allowed by a policy for one prefix, and its refusal says why. */
  async #ensureBucket(isAws: boolean): Promise<void> {
    const Bucket = this.bucket;
    const exists = (): Promise<boolean> =>
      this.#call('be opened', async () => {
        try {
          await this.client.send(new ListObjectsV2Command({ Bucket, Prefix: this.prefix, MaxKeys: 1 }));
          return true;
        } catch (error) {
          if (hasName(error, 'NoSuchBucket')) return false;
          throw error;
        }
      });
    if (await exists()) return;
    const LocationConstraint = (await this.client.config.region()) as BucketLocationConstraint;
    const CreateBucketConfiguration =
      isAws && String(LocationConstraint) !== DEFAULT_REGION ? { LocationConstraint } : undefined;
    const create = async (): Promise<void> => {
      try {
        await this.client.send(new CreateBucketCommand({ Bucket, CreateBucketConfiguration }));
      } catch (error) {
        // All of a cluster's processes may start at once, and stores word the losers' refusal in many ways.
        if (!(await exists())) throw error;
      }
    };
    await this.#call('create its missing bucket', create, isConflict);
  }

  async #get(key: string, length?: number): Promise<Uint8Array | undefined> {
    try {
      const body = await this.#body(key, length === undefined ? undefined : `bytes=0-${length - 1}`);
      return body && joined((await body.toArray()) as Buffer[]);
    } catch (error) {
      // An empty object has no first byte.
      if (statusOf(error) === RANGE_NOT_SATISFIABLE) return new Uint8Array();
      throw error;
    }
  }

  async #body(key: string, Range?: string): Promise<Readable | undefined> {
    try {
      return (await this.client.send(new GetObjectCommand({ ...this.#object(key), Range }))).Body as Readable;
    } catch (error) {
      // Not any 404: a bucket that has gone must not look like a log with nothing new in it.
      if (hasName(error, 'NoSuchKey')) return undefined;
      throw error;
    }
  }

  #object(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + key };
  }

  async #call<T>(what: string, attempt: () => Promise<T>, isPassing?: (error: unknown) => boolean): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (error instanceof StoreError) throw error;
        const attempts = isConflict(error) ? CONFLICT_ATTEMPTS : BROKEN_BODY_ATTEMPTS;
        if (tries >= attempts || !isPassing?.(error)) {
          const message = `The store ${this.url} could not ${what}: ${describeFailure(error)}.`;
          throw new StoreError('unavailable', message, { cause: error });
        }
      }
      await this.wait(FIRST_RETRY_MS * 2 ** (tries - 1) * (0.5 + Math.random()));
    }
  }
}

function isConflict(error: unknown): boolean {
  return statusOf(error) === CONFLICT;
}

/** The SDK marks the errors that it has already retried, and has let go of a request by the time its body is read. */
function brokeOff(error: unknown): boolean {
  if (!(error instanceof Error) || '$metadata' in error) return false;
  return error.name === 'TimeoutError' || systemCode(error) === 'ECONNRESET';
}

/** Not `Buffer.concat`, whose small results share their memory with other buffers. */
function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, end);
    end += chunk.length;
  }
  return bytes;
}
