import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testServer } from '../../../../tools/test-servers/index.js';
import { objectStoreContract } from '../testing/object-store-contract.js';
import { newStoreUrl, openS3, refusal, S3Proxy, type Fault } from '../testing/s3-proxy.js';
import { temporaryDirectory } from '../testing/temporary-directory.js';
import { s3OptionsFrom } from './s3-client.js';
import { PART_BYTES } from './s3-multipart.js';

const server = (await testServer('s3'))!;
const bytes = [Buffer.from('bytes')];
const hashOf = (content: Uint8Array) => createHash('sha256').update(content).digest('hex');

async function throughProxy(options = {}) {
  const proxy = await S3Proxy.to(server);
  return { proxy, store: await openS3(proxy.server, newStoreUrl(), options) };
}

async function fileOf(content: Uint8Array) {
  const path = join(temporaryDirectory(), 'file');
  await writeFile(path, content);
  return path;
}

test('a custom endpoint needs no region, and AWS does', () => {
  const endpoint = 'http://127.0.0.1:9000';
  expect(s3OptionsFrom({ AWS_ENDPOINT_URL: endpoint, AWS_REGION: '' })).toEqual({ endpoint, region: 'us-east-1' });
  expect(s3OptionsFrom({ AWS_ENDPOINT_URL_S3: '' })).toEqual({ endpoint: undefined, region: undefined });
});

describe.runIf(server)('S3Store', () => {
  objectStoreContract(() => openS3(server));

  test.each(['s3://', 's3://key:secret@bucket/x', 's3://host:9000/bucket', 's3://b/../x'])(
    'refuses %s',
    async (url) => {
      await expect(openS3(server, url)).rejects.toThrow("An S3 store's URL must look like s3://bucket/prefix.");
    },
  );

  test('makes a missing bucket, also when several processes start at once', async () => {
    const url = `s3://skerry-${randomUUID()}`;
    const stores = await Promise.all([url, `${url}/`, url].map((spelling) => openS3(server, spelling)));
    expect(stores.map((store) => store.url)).toEqual([url, url, url]);
    await stores[0].create('k', bytes);
    expect(await stores[1].list('')).toEqual(['k']);
  });

  test('keeps to its prefix, whatever is in it', async () => {
    const url = `${newStoreUrl()}/año 1+1&%2F`;
    const [store, neighbour] = [await openS3(server, url), await openS3(server, `${url}-2`)];
    await store.create('a/k', bytes);
    await store.create('a/l', bytes);
    await store.delete(['a/l']);
    expect([await store.list('a/'), await neighbour.list('')]).toEqual([['k'], []]);
  });

  test('names the cause when it cannot be opened', async () => {
    const credentials = { ...server.credentials, secretAccessKey: 'wrong' };
    await expect(openS3({ ...server, credentials })).rejects.toThrow(/could not be opened: SignatureDoesNotMatch/);
    const proxy = await S3Proxy.to(server);
    proxy.inject(/^PUT/, async () => refusal(403, 'AccessDenied'));
    const opening = openS3(proxy.server, `s3://skerry-${randomUUID()}`);
    await expect(opening).rejects.toThrow(/could not create its missing bucket: AccessDenied \(HTTP 403\)/);
  });

  test('lists and deletes more than a page', async () => {
    const store = await openS3(server);
    const names = Array.from({ length: 1003 }, (_, n) => String(n).padStart(4, '0'));
    const remaining = names.values();
    const createRemaining = async () => {
      for (const name of remaining) await store.create(`f/${name}`, []);
    };
    await Promise.all(Array.from({ length: 8 }, createRemaining));
    expect(await store.list('f/', '0000')).toEqual(names.slice(1));
    await store.delete(names.map((name) => `f/${name}`));
    expect(await store.list('f/')).toEqual([]);
  });

  test('sends an MD5 with a delete, and fails if a key is refused', async () => {
    const { proxy, store } = await throughProxy();
    const body = '<DeleteResult><Error><Key>k</Key><Code>AccessDenied</Code></Error></DeleteResult>';
    proxy.inject(/^POST/, async () => ({ status: 200, body }));
    await expect(store.delete(['k'])).rejects.toThrow('AccessDenied for k');
    expect(proxy.requests.at(-1)!.headers['content-md5']).toMatch(/^[\w+/]{22}==$/);
  });

  test('uploads a large file in parts, and sends a failed part again', async () => {
    const { proxy, store } = await throughProxy();
    const content = randomBytes(2 * PART_BYTES + 1);
    const path = await fileOf(content);
    proxy.inject(/partNumber=2/, async () => refusal(500, 'InternalError'));
    await store.upload('s/big.seg', path);
    expect(proxy.count(/partNumber=/)).toBe(4);
    await store.download('s/big.seg', `${path}.copy`);
    expect(hashOf(await readFile(`${path}.copy`))).toBe(hashOf(content));
  });

  test('aborts an upload that fails, and later one that it could not abort', async () => {
    const { proxy, store } = await throughProxy();
    const path = await fileOf(new Uint8Array(PART_BYTES + 1));
    proxy.inject(/partNumber=1/, async () => refusal(403, 'AccessDenied'), 3);
    await expect(store.upload('s/aborted.seg', path)).rejects.toMatchObject({ code: 'unavailable' });
    proxy.inject(/^DELETE/, async () => refusal(403, 'AccessDenied'), 2);
    for (const name of ['old', 'new'])
      await expect(store.upload(`s/${name}.seg`, path)).rejects.toThrow('AccessDenied');

    const unfinished = async () => {
      const names: string[] = [];
      await store.abortUploads('s/', (name) => (names.push(name), name === 'old.seg'));
      return names;
    };
    expect(await unfinished()).toEqual(['new.seg', 'old.seg']);
    expect(await unfinished()).toEqual(['new.seg']);
  });

  test.each([
    [409, 'ConditionalRequestConflict'],
    [503, 'SlowDown'],
  ])('does not take a %i for a lost race', async (status, code) => {
    const { proxy, store } = await throughProxy();
    proxy.inject(/^PUT/, async () => refusal(status, code), 2);
    expect(await store.create('k', bytes)).toBe(true);
    expect(proxy.count(/^PUT/)).toBe(3);
  });

  test.each(['breaks off', 'stalls'])('reads again when a body %s', async (how) => {
    const { proxy, store } = await throughProxy({ idleTimeoutMs: 1000 });
    await store.create('k', bytes);
    const half: Fault = async (forward, response) => {
      const { status, headers, body } = await forward();
      response.writeHead(status, headers).write(body.slice(0, 2), () => how === 'breaks off' && response.destroy());
    };
    proxy.inject(/^GET/, half);
    expect(Buffer.from((await store.get('k'))!).toString()).toBe('bytes');
    proxy.inject(/^GET/, half);
    const path = await fileOf(Buffer.from('what was here before'));
    await store.download('k', path);
    expect(await readFile(path, 'utf8')).toBe('bytes');
  });

  test('is unavailable, and not empty, when its bucket has gone or it keeps failing', async () => {
    const { proxy, store } = await throughProxy();
    proxy.inject(/^GET/, async () => refusal(404, 'NoSuchBucket'));
    await expect(store.get('k')).rejects.toMatchObject({ code: 'unavailable' });
    proxy.inject(/^GET/, async (_, response) => void response.destroy(), Infinity);
    await expect(store.list('f/')).rejects.toMatchObject({ code: 'unavailable' });
  });
});
